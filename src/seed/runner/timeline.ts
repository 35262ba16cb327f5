import { lineAt, type Source } from '../../support/problems.js';
import { shorten } from '../../support/wording.js';
import type { Span } from '../language/syntax.js';
import type { Call } from './call.js';
import type { Step } from './step.js';

/** What a loop came to, with all the loops inside it. */
export interface LoopSummary {
  passes: number;
  /** The time of its last command. */
  until: Date;
  /** How often each command ran. */
  commands: Record<string, number>;
  /** How often each symbol was bound. */
  symbols: Record<string, number>;
}

/** One command that ran, or one loop. Changes of the clock show only in the times. */
export interface TimelineEntry {
  time: Date;
  line: number;
  command: string;
  symbol?: string;
  /** A text from its arguments by which a person would know it. */
  subject?: string;
  /** The cast members among its arguments. */
  uses: string[];
  /** How many rows a delete or an `sql` command touched. */
  rows?: number;
  /** Then `command` is `repeat` or `each`. */
  loop?: LoopSummary;
}

const NAMING = /^(name|title|subject|username|query)$/i;
const SECRET = /pass|secret|token|digest|hash|key/i;

function subjectOf({ args }: Call): string | undefined {
  const { value } =
    args.find(({ key, value }) => value.kind === 'string' && NAMING.test(key)) ??
    args.find(({ key, value }) => value.kind === 'string' && !SECRET.test(key)) ??
    {};
  return value?.kind === 'string' ? value.text : undefined;
}

function usesOf({ args }: Call, cast: Record<string, unknown>): string[] {
  return args.flatMap(({ value }) =>
    value.kind === 'symbol' && value.name in cast ? value.name : [],
  );
}

export function timelineOf(
  source: Source,
  steps: Step[],
  counts: Map<Step, number>,
  cast: Record<string, unknown>,
): TimelineEntry[] {
  const entries: TimelineEntry[] = [];
  let open: { loop: Span; summary: LoopSummary } | undefined;
  for (const step of steps) {
    const { call } = step;
    const time = new Date(step.time);
    let { pass } = call;
    while (pass?.outer) pass = pass.outer;
    if (!pass) {
      entries.push({
        time,
        line: lineAt(source, (call.macroUse ?? call).start),
        command: call.name,
        symbol: call.symbol,
        subject: subjectOf(call),
        uses: usesOf(call, cast),
        rows: counts.get(step),
      });
      continue;
    }
    if (open?.loop !== pass.loop) {
      const { start, end } = pass.loop;
      const summary = { passes: pass.count, until: time, commands: {}, symbols: {} };
      open = { loop: pass.loop, summary };
      const command = source.text.slice(start, end);
      entries.push({ time, line: lineAt(source, start), command, uses: [], loop: summary });
    }
    open.summary.until = time;
    tally(open.summary.commands, call.name);
    if (call.symbol !== undefined) tally(open.summary.symbols, call.symbol);
  }
  return entries;
}

function tally(counts: Record<string, number>, name: string): void {
  counts[name] = (Object.hasOwn(counts, name) ? (counts[name] as number) : 0) + 1;
}

/** How many commands ran, those in loops too. */
export function commandCount(timeline: TimelineEntry[]): number {
  const counts = timeline.flatMap(({ loop }) => (loop ? Object.values(loop.commands) : 1));
  return counts.reduce((sum, count) => sum + count, 0);
}

/** As in `200 passes: 200 fake_customer, 512 add_contact`. */
export function loopText({ passes, commands }: LoopSummary): string {
  const ran = Object.entries(commands).map(
    ([name, count]) => `${count.toLocaleString('en')} ${name}`,
  );
  return shorten(
    `${passes.toLocaleString('en')} ${passes === 1 ? 'pass' : 'passes'}: ${ran.join(', ')}`,
    300,
  );
}
