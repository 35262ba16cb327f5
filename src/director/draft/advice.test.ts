import { expect, test } from 'vitest';
import { parseDemo } from '../../demo/parse.js';
import { adviceOn } from './advice.js';

const advice = (...steps: string[]) =>
  adviceOn(
    parseDemo({ file: 'a', text: `steps:\n${steps.map((step) => `  - ${step}\n`).join('')}` }).demo,
  );

test('a narrated demo with steady targets and an expect draws none', () => {
  expect(
    advice('subtitle: A', 'wait: 9000', 'subtitle: B', 'click: save', 'expect: {text: Saved}'),
  ).toEqual([]);
});

test('a demo that runs well past a minute is told to hurry', () => {
  const beats = Array.from({ length: 9 }, () => ['subtitle: A', 'wait: 8000']).flat();
  expect(advice(...beats, 'expect: {text: Saved}')).toEqual([expect.stringMatching(/speed: 3/)]);
});

test('fragile targets, long silences and a missing expect are each noted', () => {
  expect(
    advice(
      'subtitle: A',
      'click: ul > li > a',
      'wait: 12000',
      'click: {text: Go, within: {css: tr, nth: 1}}',
    ),
  ).toEqual([
    expect.stringMatching(/^Step 2 has a fragile target/),
    expect.stringMatching(/^Step 4 has a fragile target/),
    expect.stringMatching(/^Steps 2 to 4 run for about 1\d s without narration/),
    expect.stringMatching(/^No step is an expect/),
  ]);
});
