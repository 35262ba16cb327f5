import { expect, test } from 'vitest';
import { timeAfter } from './time-move.js';

const from = Date.parse('2026-03-20T09:00:00Z');

test.each([
  // Berlin's clocks go forward on the 29th, and it is still ten in the morning there.
  ['+14d', '2026-04-03T08:00:00Z', '14 days later'],
  ['+1w', '2026-03-27T09:00:00Z', '1 week later'],
  ['-1h30m', '2026-03-20T07:30:00Z', '1 hour 30 minutes earlier'],
  ['2026-03-23T10:20', '2026-03-23T09:20:00Z', '3 days later'],
  ['2020-01-01T00:00:00Z', '2020-01-01T00:00:00Z', '6 years earlier'],
])('clock: %s', (move, time, text) => {
  expect(timeAfter(from, move, 'Europe/Berlin')).toMatchObject({
    time: Date.parse(time),
    notice: { text },
  });
});

test('a move out of the calendar is refused', () => {
  expect(() => timeAfter(from, '+999999999y', 'UTC')).toThrow('outside the years 1 to 9999');
});
