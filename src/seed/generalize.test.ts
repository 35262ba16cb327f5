import { expect, test } from 'vitest';
import { generalize } from './generalize.js';

const UUID = '0b9f6c1e-52d7-4c0e-9a53-7d1f0e6a2b44';
const origins = {
  env: {
    DEMO_TOKEN: 'tok_12345678',
    DEMO_MODE: 'true',
    DEMO_URL: 'http://localhost:1',
    OTHER: 'not-a-demo-secret',
  },
  seed: {
    cast: {
      ines: { id: 1, email: 'ines@example.com', name: 'Inês Costa' },
      launch: { id: 1, author_id: 1, slug: 'we-launched', status: 'published', org_id: UUID },
      recap: { id: 2, author_id: 1, slug: 'recap', status: 'draft', title: 'Inês Costa' },
      org: { id: UUID },
      big: { id: 48213 },
    },
    tables: { ines: 'auth_user', launch: 'posts', recap: 'posts', org: 'orgs', big: 'invoices' },
  },
};

test.each([
  ['/posts/1/edit', '/posts/${seed.launch.id}/edit'],
  ['/admin/auth/user/1/change/', '/admin/auth/user/${seed.ines.id}/change/'],
  ['/users/1/posts/2', '/users/${seed.ines.id}/posts/${seed.recap.id}'],
  ['/search?post_id=2&page=2', '/search?post_id=${seed.recap.id}&page=2'],
  ['/read/we-launched', '/read/${seed.launch.slug}'],
  [`/o/${UUID}`, '/o/${seed.org.id}'],
  ['/billing/48213', '/billing/${seed.big.id}'],
])('%s is saved as %s', (url, saved) => {
  expect(generalize({ kind: 'goto', url }, origins).url).toBe(saved);
});

test.each([
  '/things/1',
  '/orders/2',
  '/posts/12',
  '/posts?status=draft',
  '/v1/posts',
  'http://localhost:1/',
])('%s could mean something else, and stays', (url) =>
  expect(generalize({ kind: 'goto', url }, origins).url).toBe(url),
);

test('targets and typed text', () => {
  const typed = (text: string) => generalize({ kind: 'fill', target: 'post-2', text }, origins);
  expect(typed('ines@example.com')).toEqual({
    kind: 'fill',
    target: 'post-${seed.recap.id}',
    text: '${seed.ines.email}',
  });
  expect(typed('Bearer tok_12345678').text).toBe('Bearer ${env.DEMO_TOKEN}');
  for (const text of ['Inês Costa', 'published', 'true', '48213', 'not-a-demo-secret']) {
    expect(typed(text).text).toBe(text);
  }
  expect(generalize('li.post:nth-child(2)', origins, 'target')).toBe('li.post:nth-child(2)');
});
