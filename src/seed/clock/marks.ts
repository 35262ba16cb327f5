import type { Parameters } from '../../database/values.js';
import { CURRENT_TIME } from '../schema/conventions.js';
import { defaultAt, type Moment } from '../tables/times.js';

/** A column that holds a time, as the query in `real-times.ts` describes it. */
export interface TimeColumn {
  id: string;
  /** With its precision, as a cast names it. */
  type: string;
  /** Decimal places of a second; null for a date. */
  precision: number | null;
  default: string | null;
}

export interface Marking extends Moment {
  /** The server's time when the command began. */
  began: string;
  /** No time that the script writes has the fraction of a second that `now()` has. */
  isFractionOwn: boolean;
  /** Whether a value that is only the real second, or only the real day, can be trusted to come from `now()`. */
  trusts: { seconds: boolean; days: boolean };
}

const microsOf = (time: string): string => `extract(microseconds from ${time})::bigint % 1000000`;

/** SQL for the clock's time in place of a value that came from the real one, and null for any other value. */
export function clockValue(
  column: TimeColumn,
  marking: Marking,
  parameters: Parameters,
): string | undefined {
  const { id, type, precision } = column;
  const time = (): string =>
    `${parameters.bind(new Date(marking.time).toISOString())}::timestamptz`;
  const trusted = precision === null ? marking.trusts.days : marking.trusts.seconds;
  const cases: string[] = [];
  if (precision !== null && (precision >= 3 || trusted))
    cases.push(`${id} = now()::${type} then ${time()}`);
  if (trusted && (column.default ?? '').search(CURRENT_TIME) >= 0) {
    const timed = defaultAt(column.default ?? '', marking, parameters);
    cases.push(`${id} = (${column.default})::${type} then (${timed})::${type}`);
  }
  if (precision === 6) {
    // As in now() + interval '14 days'.
    if (marking.isFractionOwn)
      cases.push(`${microsOf(id)} = ${microsOf('now()')} then ${id} + (${time()} - now())`);
    // From clock_timestamp(). The script's own times are whole milliseconds.
    const meanwhile = `between ${parameters.bind(marking.began)}::timestamptz and clock_timestamp()`;
    cases.push(`${id} ${meanwhile} and ${microsOf(id)} % 1000 <> 0 then ${time()}`);
  }
  return cases.length > 0 ? `(case when ${cases.join(' when ')} end)::${type}` : undefined;
}

/** Gives the clock's time to the fields of a command's answer that hold the real `now`. */
export function retimeFields(row: Record<string, unknown>, now: number, time: number): void {
  for (const [key, value] of Object.entries(row)) {
    const text = typeof value === 'string' && /^\d{4}-\d\d-\d\d[T ]\d/.test(value) ? value : '';
    const given =
      value instanceof Date
        ? value.getTime()
        : Date.parse(
            /:\d\d(\.\d+)?$/.test(text) && !/[+-]\d\d:\d\d$/.test(text) ? `${text}Z` : text,
          );
    if (Math.abs(given - now) <= 1)
      Reflect.set(row, key, text ? new Date(time).toISOString() : new Date(time));
  }
}
