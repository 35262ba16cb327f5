import { tmpdir } from 'node:os';
import { expect, it } from 'vitest';
import { followClock } from './clock.js';

it('does not ring an alarm that is months away at once', async () => {
  const [now, timer] = [Date.now, setTimeout];
  followClock(tmpdir());
  const set = setTimeout;
  [Date.now, globalThis.setTimeout] = [now, timer];
  let rang = false;
  const alarm = set(() => (rang = true), 200 * 86_400_000);
  await new Promise((resolve) => set(resolve, 20));
  clearTimeout(alarm);
  expect(rang).toBe(false);
});
