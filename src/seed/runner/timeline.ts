import { lineAt, type Source } from '../../support/problems.js';
import type { Call } from '../language/expand.js';
import type { Step } from './step.js';

/** One command that ran. Changes of the clock show only in the times. */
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
  return steps.map((step) => ({
    time: new Date(step.time),
    line: lineAt(source, (step.call.macroUse ?? step.call).start),
    command: step.call.name,
    symbol: step.call.symbol,
    subject: subjectOf(step.call),
    uses: usesOf(step.call, cast),
    rows: counts.get(step),
  }));
}
