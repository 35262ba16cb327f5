import { LocatedError } from '../../support/errors.js';
import { problemAt, type Problem, type Source } from '../../support/problems.js';
import { SEED_LIMITS } from './limits.js';
import type { Span } from './syntax.js';

export const NOTHING_WRITTEN = 'Nothing was written.';

/** Collects what is wrong with a script, so that it can all be shown at once. */
export class Diagnostics {
  readonly warnings: Problem[] = [];
  private readonly errors: Problem[] = [];
  /** A mistake in a macro or a constant is met at every use. */
  private readonly seen = new Set<string>();

  constructor(readonly source: Source) {}

  get failed(): boolean {
    return this.errors.length > 0;
  }

  get isFull(): boolean {
    return this.errors.length >= SEED_LIMITS.problems;
  }

  error(at: Span, message: string): undefined {
    this.add(this.errors, at, message);
  }

  warn(at: Span, message: string): void {
    this.add(this.warnings, at, message);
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

  private add(list: Problem[], at: Span, message: string): void {
    const key = `${at.start}:${message}`;
    if (list.length >= SEED_LIMITS.problems || this.seen.has(key)) return;
    this.seen.add(key);
    list.push(problemAt(this.source, at.start, at.end, message));
  }
}
