import { messageOf } from '../../support/errors.js';
import { alterClock } from '../clock/clock.js';
import type { Item, Loop, Written } from '../language/expand.js';
import type { LoopHead } from '../language/syntax.js';
import { meaningOf, reportUnbound } from '../runner/cast.js';
import type { Planning } from '../runner/planning.js';
import type { Member } from '../runner/member.js';
import { numberNow } from '../values/columns.js';
import { mix, Random } from '../values/random.js';
import { Settler } from '../values/settle.js';
import { spreadTimes } from './spread.js';

const DAY_SECONDS = 86_400;

/** What a loop goes through, this time that it is reached. */
export interface Passes {
  count: number;
  /** What the loop's name stands for in a pass. */
  member(index: number): Member;
  /** Under `over`: when each pass starts, and then where the clock is left. */
  times?(): number[];
}

function repeat(
  { count: written, name = '', over }: Extract<LoopHead<Written>, { kind: 'repeat' }>,
  seed: number,
  planning: Planning,
): Passes | undefined {
  const { zone, time: from, diagnostics } = planning;
  const given = new Settler(planning, seed).settle(written, seed);
  if (!given) return undefined;
  const count = numberNow(meaningOf(given, planning));
  if (!(count >= 0 && Math.floor(count) === count)) {
    return diagnostics.error(written, 'repeat takes a whole number of 0 or more.');
  }
  const member = (index: number): Member => ({
    symbol: name,
    counter: index + 1,
    value: index + 1,
  });
  if (!over) return { count, member };
  const { seconds, workdays } = over;
  // Whole days keep the time of day, as in alter_clock, so that -90 days and 90d come out even.
  const by = { D: Math.floor(seconds / DAY_SECONDS), s: Math.round(seconds % DAY_SECONDS) };
  const to = alterClock(from, by, zone);
  const spread = { from, to, workdays, startsAtOnce: count > 1 && !diagnostics.pass };
  const times = (): number[] => [...spreadTimes(count, spread, zone, new Random(mix(seed, 0))), to];
  return { count, member, times };
}

function columnsInValue(value: Written, symbol: string): string[] {
  if (value.kind === 'column') return value.symbol === symbol ? [value.column] : [];
  let parts: Written[] = [];
  if (value.kind === 'template') parts = value.parts;
  else if (value.kind === 'between') parts = [value.low, value.high];
  else if (value.kind === 'pick') parts = value.choices.map((choice) => choice.value);
  return parts.flatMap((part) => columnsInValue(part, symbol));
}

/** The columns of a symbol that some statements read. */
function columnsIn(items: Item[], symbol: string): string[] {
  return items.flatMap((item) => {
    if ('args' in item) return item.args.flatMap(({ value }) => columnsInValue(value, symbol));
    const own = item.head?.kind === 'repeat' ? columnsInValue(item.head.count, symbol) : [];
    return item.head?.name === symbol ? own : [...own, ...columnsIn(item.body, symbol)];
  });
}

const rowsByLoop = new WeakMap<Loop, Member[]>();

function rowsOf(loop: Loop, name: string, file: Written, planning: Planning): Member[] | undefined {
  const read = file.kind === 'string' ? planning.files.get(file.text) : undefined;
  const rows = rowsByLoop.get(loop) ?? read?.(name, columnsIn(loop.body, name));
  if (rows) rowsByLoop.set(loop, rows);
  if (rows?.length === 0)
    planning.diagnostics.warn(file, 'this file has no rows below its header.');
  return rows;
}

/** Undefined once an error has been reported. */
export function passesOf(loop: Loop, seed: number, planning: Planning): Passes | undefined {
  const { head } = loop;
  if (!head) return undefined;
  try {
    if (head.kind === 'repeat') return repeat(head, seed, planning);
    const members =
      head.kind === 'csv'
        ? rowsOf(loop, head.name, head.file, planning)
        : (planning.history.of(head.symbol)?.members ?? reportUnbound(head, head.symbol, planning));
    // The count is taken now, since the loop may bind the symbol again.
    return members && { count: members.length, member: (index) => members[index] as Member };
  } catch (error) {
    return planning.diagnostics.error(head.kind === 'csv' ? head.file : loop, messageOf(error));
  }
}
