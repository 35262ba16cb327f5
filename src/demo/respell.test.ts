import { expect, test } from 'vitest';
import { respelled } from './respell.js';

const title = { label: 'Title' };

test.each([
  [{ expect: { role: 'heading', name: 'Plans' } }, { target: { role: 'heading', name: 'Plans' } }],
  [{ expect: { ref: 'e4', text: 'Paid' } }, { target: { ref: 'e4' }, text: 'Paid' }],
  [{ fill: { ...title, value: 'Hi' } }, { target: title, text: 'Hi' }],
  [{ select: { ...title, option: 'A' } }, { target: title, option: 'A' }],
  [{ select: { target: title, label: 'A' } }, { target: title, option: 'A' }],
  [{ goto: { url: '/posts' } }, '/posts'],
])('%j gets its one meaning', (step, value) => {
  expect(Object.values(respelled(step) as object)).toEqual([value]);
});

test.each([
  { click: { text: 'OK' } },
  { fill: { target: title, text: 'a', value: 'b' } },
  { click: { target: title, role: 'button' } },
  { fill: { ...title, txet: 'a' } },
  'click',
])('%j stays as it is', (step) => {
  expect(respelled(step)).toBe(step);
});
