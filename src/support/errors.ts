import { formatProblem, type Problem } from './problems.js';

/**
 * Every error code, with the CLI's exit code: 2 for a wrong call or an invalid file, 1 for a
 * failure while running. Each has a heading in docs/errors.md.
 */
export const EXIT_CODES = {
  USAGE: 2,
  NOT_FOUND: 2,
  ALREADY_EXISTS: 2,
  FILE_UNREADABLE: 2,
  LIMIT_EXCEEDED: 2,
  CONFIG_INVALID: 2,
  DEMO_INVALID: 2,
  LOCK_INVALID: 2,
  SEED_INVALID: 2,
  IMPORT_INVALID: 2,
  DATABASE_REFUSED: 2,
  DATABASE_UNAVAILABLE: 1,
  SEED_FAILED: 1,
  QUERY_FAILED: 1,
  CHECKPOINT_WAITING: 1,
  CHECKPOINT_REFUSED: 1,
  RESTORE_FAILED: 1,
  SANDBOX_LOST: 1,
  APP_UNAVAILABLE: 1,
  RESET_FAILED: 1,
  CLOCK_UNAVAILABLE: 1,
  BROWSER_UNAVAILABLE: 1,
  BROWSER_CLOSED: 1,
  TARGET_MISSING: 1,
  TARGET_AMBIGUOUS: 1,
  TARGET_BLOCKED: 1,
  EXPECT_FAILED: 1,
  OUT_OF_BOUNDS: 1,
  VALUE_MISSING: 1,
  STEP_FAILED: 1,
  FFMPEG_UNAVAILABLE: 1,
  RECORDING_FAILED: 1,
  VOICE_FAILED: 1,
  WRITE_FAILED: 1,
  SETUP_FAILED: 1,
  CANCELLED: 1,
} as const;

export type ErrorCode = keyof typeof EXIT_CODES;

/** A failure that the user or the agent can act on. Its message is complete and ready to print. */
export class ShowrunnerError extends Error {
  override readonly name: string = 'ShowrunnerError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }

  get exitCode(): 1 | 2 {
    return EXIT_CODES[this.code];
  }

  /** Whether going on to the next demo would be unwanted, or would write over data still to restore. */
  get endsEveryRun(): boolean {
    return /^(CANCELLED|CHECKPOINT_|RESTORE_|SANDBOX_)/.test(this.code);
  }
}

const MOST_SHOWN = 50;

/** One or more problems at known places in a file; the message shows each with a caret. */
export class LocatedError extends ShowrunnerError {
  constructor(
    code: ErrorCode,
    readonly problems: readonly Problem[],
    options?: ErrorOptions & { footer?: string },
  ) {
    const lines = problems.slice(0, MOST_SHOWN).map(formatProblem);
    if (problems.length > MOST_SHOWN) lines.push(`And ${problems.length - MOST_SHOWN} more.`);
    if (options?.footer) lines.push(options.footer);
    super(code, lines.join('\n'), options);
  }
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as ENOENT. */
export function systemCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** Why a signal has aborted: the error that it was given, else a plain cancellation. */
export function reasonToStop(signal: AbortSignal | undefined): ShowrunnerError {
  const reason: unknown = signal?.reason;
  return reason instanceof ShowrunnerError
    ? reason
    : new ShowrunnerError('CANCELLED', 'Cancelled.');
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw reasonToStop(signal);
}
