import { expect, it } from 'vitest';
import { isRespelling, likenessOf, type Likeness } from './wording.js';

it.each<[string, string, Likeness]>([
  ['Sign in', 'Log In', 'same'],
  ['Inbox (3)', 'Inbox (12)', 'same'],
  ['Save changes', 'Update', 'reworded'],
  ['Save', 'Save profile', 'reworded'],
  ['Save', 'Save search', 'related'],
  ['Search drafts', 'Find a draft', 'related'],
  ['Save', 'Save draft', 'opposed'],
  ['Add new task', 'Add', 'shortened'],
  ['Plan A', 'Plan B', 'related'],
  ['C++', 'C#', 'related'],
  ['Celsius to Fahrenheit', 'Fahrenheit to Celsius', 'related'],
  ['Title', 'Headline', 'unrelated'],
  ['Publish', 'Unpublish', 'opposed'],
  ['Publish', 'Save', 'opposed'],
  ['Save', 'Save and publish', 'opposed'],
  ['Delete', 'Delete all', 'opposed'],
  ['Submit', 'Cancel', 'opposed'],
  ['Billing address', 'Shipping address', 'opposed'],
])('"%s" to "%s" is %s', (before, after, likeness) => {
  expect(likenessOf(before, after, ['profile'])).toBe(likeness);
});

it.each([
  ['save-btn', 'saveButton', true],
  ['btn-save', 'save_button', true],
  ['E-mail address:', 'Email', true],
  ['search-input', 'search-btn', false],
  ['row-1', 'row-2', false],
  ['post', 'posts', false],
  ['Delete', 'Remove', false],
  ['×', '+', false],
])('"%s" and "%s" are spellings of one name: %s', (a, b, is) => {
  expect(isRespelling(a, b)).toBe(is);
});
