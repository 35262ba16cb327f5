import { DAY_MS, type Zone } from '../clock/zone.js';
import { readInstant } from '../clock/instant.js';
import type { Plain } from '../runner/member.js';
import type { Random } from './random.js';

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d+))?$/;
const DATE = /^\d{4}-\d\d-\d\d$/;
const TIME_OF_DAY = /^([01]?\d|2[0-3]):([0-5]\d)$/;
const BACKWARDS = 'between takes the lower value first.';

/** The digits of a value that is a number, or a text that reads as one. */
export function digitsOf(value: Plain): string | undefined {
  if (value.kind !== 'number' && value.kind !== 'string') return undefined;
  const text = value.readAs?.('number') ?? value.text;
  return /\d/.test(text) && DECIMAL.test(text) ? text : undefined;
}

function decimalBetween(ends: string[], random: Random): string {
  const parts = ends.map((end) => DECIMAL.exec(end) ?? []);
  const places = Math.max(...parts.map(([, , , fraction = '']) => fraction.length));
  const [low = 0n, high = 0n] = parts.map(([, sign, whole, fraction = '']) =>
    BigInt(`${sign === '-' ? '-' : ''}0${whole}${fraction.padEnd(places, '0')}`),
  );
  if (high < low) throw new Error(BACKWARDS);
  const drawn = low + random.big(high - low);
  const digits = String(drawn < 0n ? -drawn : drawn).padStart(places + 1, '0');
  const point = digits.length - places;
  return `${drawn < 0n ? '-' : ''}${digits.slice(0, point)}${places > 0 ? '.' : ''}${digits.slice(point)}`;
}

/** A whole number of steps from `low`. */
function stepBetween([low = 0, high = 0]: number[], step: number, random: Random): number {
  if (high < low) throw new Error(BACKWARDS);
  return low + random.int(0, Math.floor((high - low) / step)) * step;
}

function timeOf(value: Plain, zone: Zone): number | undefined {
  if (value.kind !== 'string') return value.kind === 'time' ? value.time : undefined;
  return readInstant(value.readAs?.('date') ?? value.text, zone.name)?.epochMilliseconds;
}

/** A number, a time, a date or a time of day from `low` to `high`. Throws what to tell the author. */
export function between(low: Plain, high: Plain, zone: Zone, random: Random): Plain {
  const ends = [low, high];
  const numbers = ends.map(digitsOf);
  if (numbers.every((digits) => digits !== undefined)) {
    return { kind: 'number', text: decimalBetween(numbers, random) };
  }
  const texts = ends.map((end) => (end.kind === 'string' ? end.text : ''));
  if (texts.every((text) => DATE.test(text) && Date.parse(text))) {
    const day = new Date(stepBetween(texts.map(Date.parse), DAY_MS, random));
    return { kind: 'string', text: day.toISOString().slice(0, 10) };
  }
  if (texts.every((text) => TIME_OF_DAY.test(text))) {
    const times = texts.map((text) => Date.parse(`1970-01-01T${text.padStart(5, '0')}Z`));
    const time = new Date(stepBetween(times, 60_000, random));
    return { kind: 'string', text: time.toISOString().slice(11, 16) };
  }
  const times = ends.map((end) => timeOf(end, zone));
  if (times.every((time) => time !== undefined)) {
    return { kind: 'time', time: stepBetween(times, 1000, random) };
  }
  throw new Error('between takes two numbers, or two times such as now-7d or "2026-03-02".');
}
