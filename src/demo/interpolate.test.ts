import { expect, test } from 'vitest';
import { Secrets } from '../support/secrets.js';
import { escapeText, interpolate, referencesIn } from './interpolate.js';

const values = () => ({
  cast: { ines: { id: 7, bio: '${env.DEMO_KEY} $&', prefs: { theme: 'dark' } } },
  env: { DEMO_KEY: 's3 cret', HOME: '/home' },
  secrets: new Secrets(),
});

test.each([
  ['/users/${seed.ines.id}', '/users/7'],
  ['${seed.ines.prefs.theme}', 'dark'],
  ['${seed.ines.bio}', '${env.DEMO_KEY} $&'],
  ['$${seed.ines.id}', '${seed.ines.id}'],
  ['${env.HOME} ${price} $5', '${env.HOME} ${price} $5'],
])('%s', (text, expected) => expect(interpolate(text, values())).toBe(expected));

test('a variable that was read is a secret from then on, in any spelling', () => {
  const given = values();
  expect(interpolate({ text: ['${env.DEMO_KEY}'] }, given)).toEqual({ text: ['s3 cret'] });
  expect(given.secrets.redact('s3 cret ?q=s3+cret s3%20cret')).not.toContain('cret');
});

test.each([
  ['${seed.inez.id}', 'Did you mean "ines"?'],
  ['${seed.ines.constructor}', 'has no "constructor"'],
  ['${env.DEMO_NONE}', 'DEMO_NONE is not set'],
])('%s is an error', (text, cause) => expect(() => interpolate(text, values())).toThrow(cause));

test('escaped text comes back unchanged, and refers to nothing', () => {
  const text = '${seed.ines.id} $${x} ${env.DEMO_KEY}';
  expect(interpolate(escapeText(text), values())).toBe(text);
  expect(referencesIn(escapeText(text))).toEqual({ variables: [], symbols: [] });
});
