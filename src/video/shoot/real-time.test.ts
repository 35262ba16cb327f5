import { expect, test } from 'vitest';
import { SelfMotion } from './real-time.js';

const LINE = { x: 328, y: 122, width: 944, height: 16 };

test.each([
  [2, undefined],
  [8, LINE],
])('scans that go round %d pictures', (states, found) => {
  const motion = new SelfMotion();
  for (let scan = 0; scan < 40; scan++)
    motion.note(scan * 33, [LINE], Buffer.from([scan % states]));
  expect(motion.found).toEqual(found);
});
