import { LocatedError } from '../../support/errors.js';
import { lineAt, problemAt, type Problem, type Source } from '../../support/problems.js';
import { SEED_LIMITS } from './limits.js';
import type { Span } from './syntax.js';

export const NOTHING_WRITTEN = 'Nothing was written.';

/** One time through a loop. */
export interface Pass {
  loop: Span;
  /** From 1. */
  number: number;
  /** How many passes the loop makes. */
  count: number;
  /** What the pass is about, where it is a row of a file: `products.csv:7`. */
  origin?: string;
  /** Tells this pass from every other of its loop, for what is drawn at random. */
  seed: number;
  outer?: Pass;
}

/** As in ` (pass 3 of the loop on line 7)`; outside loops, nothing. */
export function passText(source: Source, innermost: Pass | undefined): string {
  const parts: string[] = [];
  for (let pass = innermost; pass; pass = pass.outer) {
    const origin = pass.origin === undefined ? '' : `, for ${pass.origin}`;
    parts.push(
      `pass ${pass.number} of the loop on line ${lineAt(source, pass.loop.start)}${origin}`,
    );
  }
  return parts.length > 0 ? ` (${parts.join(', in ')})` : '';
}

/** Collects what is wrong with a script, so that it can all be shown at once. */
export class Diagnostics {
  readonly warnings: Problem[] = [];
  /** While a loop is checked, the pass that errors are met in. */
  pass: Pass | undefined;
  private readonly errors: Problem[] = [];
  /** A mistake in a macro or a constant is met at every use. */
  private readonly seen = new Set<string>();

  constructor(readonly source: Source) {}

  get failed(): boolean {
    return this.errors.length > 0;
  }

  get errorCount(): number {
    return this.errors.length;
  }

  get isFull(): boolean {
    return this.errors.length >= SEED_LIMITS.problems;
  }

  error(at: Span, message: string): undefined {
    this.add(this.errors, at, message + passText(this.source, this.pass), message);
  }

  /** Warns once for each place and topic, however often a loop comes by. */
  warn(at: Span, message: string, topic = message): void {
    this.add(this.warnings, at, message, topic);
  }

  /** Gives up on a script that is past one of the limits. */
  refuse(at: Span, message: string): never {
    throw new LocatedError('LIMIT_EXCEEDED', [problemAt(this.source, at.start, at.end, message)]);
  }

  throwIfFailed(footer?: string): void {
    if (!this.failed) return;
    const problems = this.errors.toSorted((a, b) => a.line - b.line || a.column - b.column);
    throw new LocatedError('SEED_INVALID', problems, { footer });
  }

  private add(list: Problem[], at: Span, message: string, topic: string): void {
    const key = `${at.start}:${topic}`;
    if (list.length >= SEED_LIMITS.problems || this.seen.has(key)) return;
    this.seen.add(key);
    list.push(problemAt(this.source, at.start, at.end, message));
  }
}
