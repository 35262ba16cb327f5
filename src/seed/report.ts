import { maskRow } from '../support/mask-rows.js';
import { counted, jsonValue, shorten, valueText } from '../support/wording.js';
import type { SeedResult } from './run.js';
import { commandCount, loopText, type TimelineEntry } from './runner/timeline.js';

const TIMELINE_ENDS = 100;
const SUBJECT_LENGTH = 60;
const CAST_VALUE_LENGTH = 80;
const MOST_LOOPS = 20;
const CAST_LENGTH = 6000;

function describeEntry(
  { command, symbol, subject, uses, rows, loop }: TimelineEntry,
  width: number,
): string {
  const details = [
    loop && loopText(loop),
    symbol,
    subject && `"${shorten(subject.replace(/[\s\p{Cc}]+/gu, ' ').trim(), SUBJECT_LENGTH)}"`,
    uses.length > 0 && `with ${uses.join(', ')}`,
    rows !== undefined && `(${counted(rows, 'row')})`,
  ];
  return `${command.padEnd(width)}  ${details.filter(Boolean).join(' ')}`.trimEnd();
}

/** The wall-clock date and time of an instant. */
function wallClock(timeZone: string): (time: Date) => { day: string; time: string } {
  const format = new Intl.DateTimeFormat('en', {
    timeZone,
    weekday: 'short',
    year: 'numeric',
    month: '2-digit',
    day: '2-digit',
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
    hourCycle: 'h23',
  });
  return (time) => {
    const parts = Object.fromEntries(format.formatToParts(time).map((p) => [p.type, p.value]));
    const { weekday, year, month, day, hour, minute, second } = parts;
    return { day: `${weekday} ${year}-${month}-${day}`, time: `${hour}:${minute}:${second}` };
  };
}

/** One sentence on what ran, and where it left the clock. */
function formatSummary({ timeline, now, timezone, dryRun }: SeedResult): string {
  const { day, time } = wallClock(timezone)(now);
  const ran = `${counted(commandCount(timeline), 'command')}. The clock ended at ${day} ${time} ${timezone}.`;
  return dryRun ? `Dry run of ${ran} Nothing was written.` : `Ran ${ran}`;
}

/** What happened when, day by day, then the summary. A long timeline loses its middle. */
export function formatTimeline(result: SeedResult): string {
  const { timeline } = result;
  const hidden = Math.max(0, timeline.length - 2 * TIMELINE_ENDS);
  const entries = timeline.toSpliced(TIMELINE_ENDS, hidden);
  const width = Math.max(0, ...entries.map(({ command }) => command.length));
  const wall = wallClock(result.timezone);
  const lines: string[] = [];
  let today: string | undefined;
  for (const [index, entry] of entries.entries()) {
    if (hidden > 0 && index === TIMELINE_ENDS) lines.push(`  … ${counted(hidden, 'more command')}`);
    const { day, time } = wall(entry.time);
    if (day !== today) lines.push((today = day));
    const last = entry.loop && wall(entry.loop.until).day;
    const until = last && last !== day ? `, until ${last}` : '';
    lines.push(`  ${time}  ${describeEntry(entry, width)}${until}`);
  }
  return [...lines, formatSummary(result)].join('\n');
}

function memberText(value: unknown): string {
  const short = (item: unknown): string =>
    typeof item === 'string'
      ? JSON.stringify(shorten(item, CAST_VALUE_LENGTH))
      : shorten(valueText(item), CAST_VALUE_LENGTH);
  if (value === null || typeof value !== 'object' || Array.isArray(value) || value instanceof Date)
    return short(value);
  const columns = Object.entries(value).filter(([, item]) => item !== null);
  return `{${columns.map(([name, item]) => `${name}: ${short(item)}`).join(', ')}}`;
}

function bindingCounts(timeline: TimelineEntry[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { symbol, loop } of timeline) {
    const bound = loop?.symbols ?? (symbol === undefined ? {} : { [symbol]: 1 });
    for (const [name, count] of Object.entries(bound))
      counts.set(name, (counts.get(name) ?? 0) + count);
  }
  return counts;
}

/** A line per cast member, without its nulls, for as many as an agent can use; one per loop; the summary. */
export function formatCast(result: SeedResult): string {
  const { cast, tables } = result;
  const symbols = Object.keys(cast);
  const lines: string[] = [];
  const loops = result.timeline.flatMap(({ line, loop }) => (loop ? [{ line, ...loop }] : []));
  const bindings = bindingCounts(result.timeline);
  let room = CAST_LENGTH;
  for (const symbol of symbols) {
    const count = bindings.get(symbol) ?? 0;
    const notes = [
      Object.hasOwn(tables, symbol) && tables[symbol],
      count > 1 && `the last of ${count}`,
    ];
    const table = notes.some(Boolean) ? ` (${notes.filter(Boolean).join(', ')})` : '';
    const line = shorten(`${symbol}${table} ${memberText(maskRow(cast[symbol]))}`, CAST_LENGTH / 4);
    if ((room -= line.length) < 0) break;
    lines.push(line);
  }
  const rest = symbols.slice(lines.length);
  if (rest.length > 0)
    lines.push(shorten(`And ${rest.length} more: ${rest.join(', ')}`, CAST_LENGTH / 6));
  if (symbols.length === 0) lines.push('The cast is empty: no command has "as:".');
  for (const loop of loops.slice(0, MOST_LOOPS))
    lines.push(`Line ${loop.line}, ${loopText(loop)}.`);
  if (loops.length > MOST_LOOPS)
    lines.push(`And ${counted(loops.length - MOST_LOOPS, 'more loop')}.`);
  return [...lines, formatSummary(result)].join('\n');
}

/** What `showrunner seed --json` prints, as plain data. */
export function seedJson({ now, cast }: SeedResult): unknown {
  return JSON.parse(JSON.stringify({ now, cast }, jsonValue));
}
