import { expect, test } from 'vitest';
import { Polls, keyOf } from './polls.js';

/** Makes a request at `start` that ends at `end`, and says whether it was waited for. */
function ask(polls: Polls, start: number, end?: number, key = 'GET /items'): boolean {
  const { sighting, awaited } = polls.see(key, start);
  sighting.ended = end;
  return awaited;
}

test('a request that keeps coming back is a poll, also after later actions', () => {
  const polls = new Polls();
  expect([1000, 2000, 3000].map((at) => ask(polls, at, at + 200))).toEqual([true, true, false]);
  polls.acted(3500);
  expect(ask(polls, 4000, 4200)).toBe(false);
});

test('what is polled is still waited for right after an action or a write', () => {
  const polls = new Polls();
  for (const at of [1000, 2000, 3000]) ask(polls, at, at + 200);
  polls.acted(3500);
  expect(ask(polls, 3510, 3600)).toBe(true);
  polls.wrote(3700);
  expect(ask(polls, 3710, 3800)).toBe(true);
});

test('the same request after each action is no poll, nor is a batch', () => {
  const polls = new Polls();
  for (const at of [1000, 2000, 3000, 4000]) {
    polls.acted(at);
    expect([300, 301, 302, 303].map((delay) => ask(polls, at + delay))).not.toContain(false);
  }
});

test('a long poll is never waited for again, even when an action releases it or the page reloads', () => {
  const polls = new Polls();
  const { sighting } = polls.see('GET /items', 1000);
  polls.acting(9000);
  sighting.ended = 9010;
  polls.wrote(9011);
  polls.acted(9012);
  expect(ask(polls, 9015)).toBe(false);
  polls.navigated(9500);
  expect(ask(polls, 9510)).toBe(false);
});

test('a slow request that the next action repeats is no long poll', () => {
  const polls = new Polls();
  ask(polls, 1000, 4000);
  polls.acting(4020);
  polls.acted(4025);
  expect(ask(polls, 4030)).toBe(true);
});

test('a new page waits for the first answer of a poll', () => {
  const polls = new Polls();
  for (const at of [1000, 2000, 3000]) ask(polls, at, at + 200);
  polls.navigated(3500);
  expect(ask(polls, 3900)).toBe(true);
});

test('cursors and cache busters do not tell requests apart, but paths and words do', () => {
  const key = (url: string, body: string | null = null) => keyOf('POST', url, body);
  expect(key('/feed?since=17&_=a8f3')).toBe(key('/feed?since=18&_=9bc1'));
  expect(key('/posts/1')).not.toBe(key('/posts/2'));
  expect(key('/graphql', '{ posts }')).not.toBe(key('/graphql', '{ users }'));
});
