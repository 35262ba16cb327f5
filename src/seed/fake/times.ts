import { DAY_MS } from '../clock/zone.js';
import { ending, having, rangeOf, type Blank } from './blank.js';

const HOUR_MS = 3_600_000;
const BIRTH = having('birth|birthday|birthdate|born|dob');
const START = having('starts?|started|begins?|from|check_?in|opens?|since');
const END = having('ends?|ended|finish|finished|to|until|check_?out|closes?');
const DEADLINE = having('due|deadline|expires?|expiry|expiration|exptime|renews?|next|scheduled');
const BORN = [Date.UTC(1960, 0, 1), Date.UTC(2003, 0, 1)] as const;

/** The clock's time; after refusals, one further and further before it. */
export function startTime({ time, attempt, random }: Blank): number {
  return attempt === 0 ? time : time - random.int(1, 2 ** Math.min(attempt, 14)) * DAY_MS;
}

function usualTime(blank: Blank, step: number): number {
  const { name, random, time } = blank;
  if (BIRTH.test(name))
    return BORN[0] + random.int(0, (BORN[1] - BORN[0]) / DAY_MS) * DAY_MS + DAY_MS / 2;
  if (DEADLINE.test(name)) return time + random.int(7, 30 + 10 * blank.attempt) * DAY_MS;
  if (!END.test(name)) return startTime(blank);
  return (
    (Date.parse(blank.sibling(START) ?? '') || time) +
    random.int(1, step === DAY_MS ? 14 : 3) * step
  );
}

/** For a timestamp or a date. */
export function inventTime(blank: Blank): number {
  const step = blank.column.family === 'date' ? DAY_MS : HOUR_MS;
  const [least, most] = rangeOf(blank, Date.parse, step);
  const time = usualTime(blank, step);
  if (time < least) return Math.min(most, least + blank.random.int(1, 3) * step);
  return time > most ? Math.max(least, most - blank.random.int(1, 3) * step) : time;
}

export function inventTimeOfDay({ name, random, attempt }: Blank): string {
  const [from, to] = END.test(name) || ending('close').test(name) ? [14, 18] : [8, 12];
  const hour = attempt > 5 ? random.int(0, 23) : random.int(from, to);
  return `${String(hour).padStart(2, '0')}:${random.of(['00', '30'])}`;
}
