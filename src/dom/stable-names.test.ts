import { expect, test } from 'vitest';
import { holdsToken, isStableClass, isStableName } from './stable-names.js';

const words = (text: string) => text.split(/\s+/);

test('names that a person chose are stable', () => {
  const chosen = words('save id_username new-post firstName id_password1 submitBtn main__title');
  expect(chosen.filter((name) => !isStableName(name))).toEqual([]);
});

test('names that a framework, a hash or a row id made are not', () => {
  const generated =
    words(`:r1: «r2» _r_3_ radix-trigger ember412 mui-7 post-17 input3 field1 v-0 css-1x2y3z
    sc-bdVaJa Button_root__3fD9a xKqPzd V1StGXR8_Z5jdHi6B 3f2b8c1e-77aa-4c1d-9e55-0b1f phx-GBxyz btn-a8f3c el-qzxvbn`);
  expect(generated.filter(isStableName)).toEqual([]);
});

test('a class for a look or a state is not stable', () => {
  expect(
    words('card is-open active flex mt-auto text-sm tab--selected').filter(isStableClass),
  ).toEqual(['card']);
});

test('a token is a long run of hex digits, not a word or a small number', () => {
  expect(words('row-3f2b8c1e 1772445600000 post-17 defaced-facade').filter(holdsToken)).toEqual([
    'row-3f2b8c1e',
    '1772445600000',
  ]);
});
