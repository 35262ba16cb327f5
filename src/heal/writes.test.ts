import { expect, it } from 'vitest';
import type { Demo } from '../demo/demo.js';
import { Secrets } from '../support/secrets.js';
import { Redactor } from './redact.js';
import { routeOf, timeless } from './steady.js';
import { mayBeRead, writeOf } from './writes.js';

const demo = { setup: [], steps: [] } as unknown as Demo;
const redactor = new Redactor(demo, { cast: {}, env: {}, secrets: new Secrets() });

it.each([
  ['/graphql', { query: '{ posts { id } }' }, undefined],
  ['/graphql', { query: 'query Posts { posts { id } }' }, undefined],
  [
    '/graphql',
    [{ query: '{ me }' }, { query: 'mutation AddPost { add }' }],
    'POST /graphql AddPost',
  ],
  ['/db/', { method: 'model.party.party.search_read', params: [] }, undefined],
  [
    '/db/',
    { method: 'model.party.party.create', params: [] },
    'POST /db/ model.party.party.create',
  ],
  ['/api/search', { query: 'boots' }, undefined],
  ['/api/telemetry', {}, undefined],
  ['/db/bus', {}, undefined],
  ['/polls', {}, 'POST /polls'],
  ['/bus/stops', {}, 'POST /bus/stops'],
  ['/api/v2/lists/17/items', { method: 'card' }, 'POST /api/v2/lists/*/items'],
])('tells whether POST %s with %j writes', (path, body, write) => {
  const call = { method: 'POST', url: `http://app${path}`, body: JSON.stringify(body) };
  expect(writeOf({ ...call, kind: 'call' }, redactor)).toBe(write);
});

it.each([
  ['/orders/2026-03-02/edit?key=1#top', '/orders/*/edit'],
  ['/u/ann@example.com/xKqWbTzP', '/u/*/*'],
  ['/index.php/Special:UserLogin', '/index.php/Special:UserLogin'],
  ['/#/posts/7?tab=a', '/#/posts/*'],
  ['/blog/zebra-plan/comments', '/blog/*/comments'],
])('makes a route of %s', (path, route) => {
  expect(routeOf(`http://app${path}`, ['Zebra plan for 2027'])).toBe(route);
});

it('takes times out of a text, and nothing else', () => {
  const times = [
    '3 minutes ago',
    'an hour ago',
    'Mon, 2 March 2026',
    'Mar 2',
    '2026-03-02',
    '9:41 am',
    'yesterday',
  ];
  expect(new Set(times.map((time) => timeless(`Edited ${time}`))).size).toBe(1);
  for (const text of ['Today', 'May I come in', 'Sign in a member', 'Market 2'])
    expect(timeless(text)).toBe(text);
});

it('takes a call for a likely read only where its address serves many and its name tells of no change', () => {
  const reads = ['POST /api.php', 'POST /erp/ model.menu.resources'];
  const writes = [
    'POST /posts',
    'POST /erp/ model.party.write',
    'DELETE /api',
    'POST /api (500)',
    'POST /graphql Like',
  ];
  expect([...reads, ...writes].filter(mayBeRead)).toEqual(reads);
});
