import { DAY_MS, type Zone } from './zone.js';

export const CLOCK_KEYS = {
  Y: { noun: 'year', min: 1, max: 9999 },
  M: { noun: 'month', min: 1, max: 12 },
  D: { noun: 'day', min: 1, max: 31 },
  h: { noun: 'hour', min: 0, max: 23 },
  m: { noun: 'minute', min: 0, max: 59 },
  s: { noun: 'second', min: 0, max: 59 },
} as const;

export type ClockFields = Partial<Record<keyof typeof CLOCK_KEYS | 'workdays', number>>;

const EARLIEST = Date.parse('0001-01-02T00:00:00Z');
const LATEST = Date.parse('9999-12-31T00:00:00Z');

/** The time, unless four-digit years cannot hold it. */
export function inRange(time: number): number {
  if (time >= EARLIEST && time <= LATEST) return time;
  throw new RangeError('this time is outside the years 1 to 9999.');
}

/** `month` counts from 0, and may run over into other years. */
function daysIn(year: number, month: number): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month + 1, 0);
  return date.getUTCDate();
}

function addMonths(wall: number, months: number): number {
  const date = new Date(wall);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  return date.setUTCFullYear(year, month, Math.min(date.getUTCDate(), daysIn(year, month)));
}

function addWorkdays(wall: number, workdays: number): number {
  const step = Math.sign(workdays) * DAY_MS;
  // At least one day is left to walk, so that a start on a weekend ends on a working day.
  const weeks = Math.max(0, Math.ceil(Math.abs(workdays) / 5) - 1);
  let day = inRange(wall + 7 * weeks * step);
  for (let left = Math.abs(workdays) - 5 * weeks; left > 0;) {
    day += step;
    if (new Date(day).getUTCDay() % 6 !== 0) left--;
  }
  return day;
}

/**
 * Shifts by s, m, h, D, M, Y and workdays, in that order. Days and larger keep the time of day.
 * @throws RangeError, with a message for the script's author.
 */
export function alterClock(time: number, by: ClockFields, zone: Zone): number {
  const { Y = 0, M = 0, D = 0, h = 0, m = 0, s = 0, workdays = 0 } = by;
  const shifted = inRange(time + ((h * 60 + m) * 60 + s) * 1000);
  if (D === 0 && M === 0 && Y === 0 && workdays === 0) return shifted;
  const wall = addMonths(addMonths(zone.toWall(shifted) + D * DAY_MS, M), Y * 12);
  return zone.fromWall(inRange(addWorkdays(wall, workdays)));
}

/**
 * Sets the given fields and keeps the others. A day that is kept clamps to the new month.
 * @throws RangeError, with a message for the script's author.
 */
export function setClock(time: number, to: ClockFields, zone: Zone): number {
  const before = zone.toWall(time);
  const date = new Date(before);
  const year = to.Y ?? date.getUTCFullYear();
  const month = to.M === undefined ? date.getUTCMonth() : to.M - 1;
  const days = daysIn(year, month);
  if (to.D !== undefined && to.D > days) {
    throw new RangeError(`month ${month + 1} of ${year} has only ${days} days.`);
  }
  date.setUTCFullYear(year, month, to.D ?? Math.min(date.getUTCDate(), days));
  date.setUTCHours(to.h ?? date.getUTCHours(), to.m ?? date.getUTCMinutes());
  if (to.s !== undefined) date.setUTCSeconds(to.s, 0);
  const wall = inRange(date.getTime());
  // In the hour that daylight saving repeats, stay on the same side of the change.
  const sameOffset = time + wall - before;
  return zone.toWall(sameOffset) === wall ? sameOffset : zone.fromWall(wall);
}
