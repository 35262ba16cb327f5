import { readDemo } from '../project/demos.js';
import type { Entry } from '../project/collection.js';
import { LocatedError, ShowrunnerError, type ErrorCode } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import type { Lease } from './lease.js';
import type { Replay } from './heal.js';
import { DemoFailure, replay, type Evidence } from './replay.js';

export interface CheckOptions {
  /** Mend broken targets where the repair is certain. */
  heal?: boolean;
  signal?: AbortSignal;
  onStep?(done: number, total: number): void;
}

export interface CheckError extends Evidence {
  code: ErrorCode;
  /** The demo's file, or its seed's. */
  file: string;
  line?: number;
  column?: number;
  /** The cause alone. */
  reason: string;
  /** The place, the cause, the line with its caret and the evidence, ready to print. */
  message: string;
}

export interface CheckResult {
  name: string;
  file: string;
  /** `invalid`: the demo, its seed or the call is wrong, so it did not run. */
  status: 'passed' | 'healed' | 'failed' | 'invalid';
  durationMs: number;
  error?: CheckError;
  /** What healing changed in the file, as a unified diff. */
  diff?: string;
}

function describeError(error: ShowrunnerError, file: string): CheckError {
  const problem = error instanceof LocatedError ? error.problems[0] : undefined;
  return {
    code: error.code,
    file: problem?.file ?? file,
    line: problem?.line,
    column: problem?.column,
    reason: problem?.message ?? error.message,
    message: error.message,
    ...(error instanceof DemoFailure ? error.evidence : {}),
  };
}

/** Replays a demo headlessly with no pacing. A demo that fails is a result, not an exception. */
export async function check(
  lease: Lease,
  entry: Entry,
  options: CheckOptions = {},
): Promise<CheckResult> {
  const { project } = lease.runtime;
  const started = performance.now();
  const file = shownPath(project.dir, entry.file);
  const result = (outcome: Pick<CheckResult, 'status' | 'error' | 'diff'>): CheckResult => ({
    name: entry.name,
    file,
    durationMs: Math.round(performance.now() - started),
    ...outcome,
  });
  try {
    const demo = await readDemo(project, entry);
    const { nobody } = await import('../browser/nobody.js');
    const { heal, replayAndNote } = await import('./heal.js');
    const { signal, onStep } = options;
    const run: Replay = (text, hooks) =>
      replay(lease, text, {
        ...hooks,
        signal,
        onStep,
        audience: nobody(),
        headless: true,
        trace: true,
      });
    const diff = await (options.heal ? heal : replayAndNote)(lease.runtime, demo, run);
    return result(diff ? { status: 'healed', diff } : { status: 'passed' });
  } catch (error) {
    if (!(error instanceof ShowrunnerError) || error.endsEveryRun) throw error;
    const status = error.exitCode === 2 ? 'invalid' : 'failed';
    return result({ status, error: describeError(error, file) });
  }
}
