import { expect, it } from 'vitest';
import type { Target } from '../demo/target.js';
import { Secrets } from '../support/secrets.js';
import { withPlaceholders } from './placeholders.js';

const cast = { post: { id: 7, title: 'Launch' }, user: { id: 7, email: 'ines@example.com' } };

it.each<[string, Target, Target, Target]>([
  ['keeps a key', 'post-${seed.post.id}', 'entry-7', 'entry-${seed.post.id}'],
  ['leaves other numbers', 'post-${seed.post.id}', 'h17-7', 'h17-${seed.post.id}'],
  [
    'keeps what did not break',
    { text: 'Edit', within: { role: 'row', has_text: '${seed.post.title}' } },
    { text: 'Change', within: { role: 'row', has_text: 'Launch' } },
    { text: 'Change', within: { role: 'row', has_text: '${seed.post.title}' } },
  ],
  [
    'takes a new value from the cast',
    'save',
    { text: 'ines@example.com' },
    { text: '${seed.user.email}' },
  ],
  ["escapes a page's own text", 'save', { text: '${seed.post.id}' }, { text: '$${seed.post.id}' }],
])('%s', (_name, old, found, written) => {
  expect(withPlaceholders(found, old, { cast, env: {}, secrets: new Secrets() })).toEqual(written);
});
