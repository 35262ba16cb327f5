import { expect, test } from 'vitest';
import type { Demo } from './demo.js';
import { parseDemo } from './parse.js';
import { rewriteDemo } from './rewrite.js';

const text = `# For the launch page.
version: 1
title: Old # shown in the library
steps:
  # The opening
  - subtitle: Hello # keep it short
  - fill: { target: &code { label: Code }, text: 007 }

  # The finale
  - click: *code
  - type:
      target: title # the big field
      text: Hi
# The end
`;

function edited(change: (demo: Demo) => void): string {
  const source = { file: 'd.yaml', text };
  const { demo } = parseDemo(source);
  change(demo);
  const result = rewriteDemo(source, demo);
  expect(parseDemo({ file: 'd.yaml', text: result }).demo).toEqual(demo);
  for (const comment of text.match(/# .*/g) ?? []) expect(result).toContain(comment);
  return result;
}

test('an unchanged demo keeps its text', () => expect(edited(() => {})).toBe(text));

test('a reworded step keeps its comments, and its neighbours their spelling', () => {
  const result = edited((demo) => (demo.steps[0] = { kind: 'subtitle', text: 'Step 1: hi' }));
  expect(result).toContain('  # The opening\n  - subtitle: "Step 1: hi" # keep it short\n');
  expect(result).toContain('text: 007 }');
});

test.each([0, 1, 2, 3])('comments outlive step %i', (index) => {
  expect(edited((demo) => demo.steps.splice(index, 1))).not.toBe(text);
});

test('new keys and steps find their place', () => {
  const result = edited((demo) => {
    Object.assign(demo, { title: 'New', seed: 'blog', setup: [{ kind: 'goto', url: '/login' }] });
    demo.steps.push({ kind: 'subtitle', text: null }, { kind: 'subtitle', text: 'null' });
  });
  expect(result).toContain(
    'title: New # shown in the library\nseed: blog\nsetup:\n  - goto: /login',
  );
});
