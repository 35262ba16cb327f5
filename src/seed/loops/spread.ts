import { DAY_MS, type Zone } from '../clock/zone.js';
import type { Random } from '../values/random.js';

const HOUR_MS = 3_600_000;
/** How busy each hour of the day is: a morning peak, a dip for lunch, a tail into the evening. */
const HOURS = [
  3, 2, 1, 1, 1, 2, 5, 12, 26, 44, 54, 50, 32, 38, 50, 48, 40, 30, 22, 19, 18, 14, 9, 5,
];
/** From Sunday. */
const WEEKDAYS = [0.35, 1, 1.1, 1.05, 1, 0.85, 0.4];
const WORK = { from: 9, to: 18 };
/** A longer span is cut into days, and each of those into hours only where a pass falls in it. */
type Stretch = { from: number; to: number; weight: number };

function busyness(wall: number, workdays: boolean): number {
  const date = new Date(wall);
  const [day, hour] = [date.getUTCDay(), date.getUTCHours()];
  if (workdays && (day % 6 === 0 || hour < WORK.from || hour >= WORK.to)) return 0;
  return (WEEKDAYS[day] ?? 0) * (HOURS[hour] ?? 0);
}

/** Cuts wall-clock time at the multiples of `unit`, and leaves out what has no activity. */
function cut(
  from: number,
  to: number,
  unit: number,
  weigh: (from: number, to: number) => number,
): Stretch[] {
  const stretches: Stretch[] = [];
  for (let at = from, next; at < to; at = next) {
    next = Math.min(to, (Math.floor(at / unit) + 1) * unit);
    const weight = weigh(at, next);
    if (weight > 0) stretches.push({ from: at, to: next, weight });
  }
  return stretches;
}

const totalOf = (stretches: Stretch[]): number => stretches.reduce((sum, s) => sum + s.weight, 0);

/** For rising shares from 0 to 1: the stretch that each falls in, and its share of that. */
function walker(stretches: Stretch[]): (share: number) => [Stretch, number] {
  const total = totalOf(stretches);
  let [index, before] = [0, 0];
  return (share) => {
    for (; ; index++) {
      const stretch = stretches[index] as Stretch;
      const inside = (share * total - before) / stretch.weight;
      if (inside < 1 || index === stretches.length - 1)
        return [stretch, Math.min(inside, 1 - 1e-9)];
      before += stretch.weight;
    }
  };
}

/** Rising shares from 0 to 1, with busy spells, lulls, and a slow growth. */
function unevenShares(count: number, random: Random): number[] {
  const spells = Math.min(40, Math.ceil(count / 4));
  const spellAt = walker(
    cut(0, spells, 1, (at) => (0.8 + (0.4 * at) / spells) * (0.45 + 1.6 * random.next() ** 2)),
  );
  const even = Float64Array.from({ length: count }, () => random.next()).sort();
  return Array.from(even, (share) => {
    const [{ from }, inside] = spellAt(share);
    return (from + inside) / spells;
  });
}

export interface Spread {
  from: number;
  to: number;
  workdays: boolean;
  /** The first pass comes as early as it can, so that no row of another loop is older. */
  startsAtOnce: boolean;
}

/**
 * The times of a loop's passes, in order. Their shares of the span do not depend on the day; the
 * rhythm of days and weeks then turns shares into times.
 * @throws RangeError, with a message for the script's author.
 */
export function spreadTimes(count: number, spread: Spread, zone: Zone, random: Random): number[] {
  const { from, to, workdays } = spread;
  if (count === 0) return [];
  const hoursOf = (start: number, end: number): Stretch[] =>
    cut(start, end, HOUR_MS, (at, next) => busyness(at, workdays) * (next - at));
  const wholeDays = new Map<number, number>();
  const weighDay = (start: number, end: number): number => {
    const weekday = end - start === DAY_MS ? (start / DAY_MS) % 7 : start;
    if (!wholeDays.has(weekday)) wholeDays.set(weekday, totalOf(hoursOf(start, end)));
    return wholeDays.get(weekday) ?? 0;
  };
  // The wall clock can end before it starts, in the hour that daylight saving repeats.
  const start = zone.toWall(from);
  const days = cut(start, Math.max(start + 1, zone.toWall(to)), DAY_MS, weighDay);
  if (days.length === 0) {
    throw new RangeError('this span has no working hours: Monday to Friday, 09:00 to 18:00.');
  }
  const shares = unevenShares(count, random);
  if (spread.startsAtOnce) shares[0] = 0;
  const dayAt = walker(days);
  let today: { day: Stretch; hourAt: ReturnType<typeof walker> } | undefined;
  let latest = from;
  return shares.map((share) => {
    const [day, ofDay] = dayAt(share);
    if (today?.day !== day) today = { day, hourAt: walker(hoursOf(day.from, day.to)) };
    const [hour, ofHour] = today.hourAt(ofDay);
    const wall = Math.floor((hour.from + ofHour * (hour.to - hour.from)) / 1000) * 1000;
    return (latest = Math.min(to, Math.max(latest, zone.fromWall(wall))));
  });
}
