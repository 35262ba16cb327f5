import { TIME_UNITS, spanOf, type Span } from '../demo/time.js';
import type { TimeNotice } from '../overlay/cues.js';
import { alterClock, inRange } from '../seed/clock/clock.js';
import { parseInstant } from '../seed/clock/instant.js';
import { Zone } from '../seed/clock/zone.js';
import { StepError } from '../steps/engine/errors.js';
import { counted } from '../support/wording.js';

type Unit = keyof Span;

/** The least count at which a unit is the one to tell a length of time in. */
const TOLD_FROM: [Unit, number][] = [
  ['y', 2],
  ['mo', 2],
  ['d', 0.95],
  ['h', 1],
  ['m', 1],
];

function roughly(ms: number): Span {
  const count = (unit: Unit): number => Math.abs(ms) / 1000 / TIME_UNITS[unit].seconds;
  const [unit = 's'] = TOLD_FROM.find(([it, least]) => count(it) >= least) ?? [];
  return { [unit]: Math.round(count(unit)) };
}

function noticeOf(span: Span, back: boolean): TimeNotice {
  const parts = (Object.keys(TIME_UNITS) as Unit[]).flatMap((unit) =>
    span[unit] ? counted(Math.abs(span[unit]), TIME_UNITS[unit].name) : [],
  );
  return { text: `${parts.join(' ') || 'A moment'} ${back ? 'earlier' : 'later'}`, back };
}

/** Where a `clock` step leads from a time, and what the viewer is told. Days keep the time of day. */
export function timeAfter(
  from: number,
  move: string,
  timezone: string,
): { time: number; notice: TimeNotice } {
  const span = spanOf(move);
  const { y: Y, mo: M, w = 0, d = 0, h, m, s } = span ?? {};
  try {
    const time = span
      ? alterClock(from, { Y, M, D: 7 * w + d, h, m, s }, new Zone(timezone))
      : parseInstant(move, timezone).getTime();
    return { time: inRange(time), notice: noticeOf(span ?? roughly(time - from), time < from) };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new StepError('STEP_FAILED', `${move} leads outside the years 1 to 9999.`);
  }
}
