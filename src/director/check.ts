import { readDemo } from '../project/demos.js';
import type { Entry } from '../project/collection.js';
import { LocatedError, ShowrunnerError, type ErrorCode } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { formatWarning, type Problem } from '../support/problems.js';
import type { Lease } from './lease.js';
import type { Replay } from './heal.js';
import type { Evidence } from './replay.js';

export interface CheckOptions {
  /** Mend broken targets where the repair is certain. */
  heal?: boolean;
  /** Approve what each step does now: write the lock file, and hold no step against the old one. */
  update?: boolean;
  /** Fail on a warning. */
  strict?: boolean;
  /** `false` keeps no trace for a failure, which saves time. */
  trace?: boolean;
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

export type CheckWarning = Pick<Problem, 'file' | 'line' | 'column' | 'message'>;

export interface CheckResult {
  name: string;
  file: string;
  /** `invalid`: the demo, its seed or the call is wrong, so it did not run. */
  status: 'passed' | 'healed' | 'failed' | 'invalid';
  durationMs: number;
  error?: CheckError;
  /** What healing changed in the file, as a unified diff. */
  diff?: string;
  /** The lock file, if this check has changed it. */
  lock?: string;
  /** What was amiss but failed no step. */
  warnings?: CheckWarning[];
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
  // It starts while the rest is loaded, unless the database has to go first. Its failure is
  // reported when the stage asks for it.
  if (!project.database?.embedded) lease.runtime.browser(true).catch(() => {});
  const [{ nobody }, { heal, verify }, { DemoFailure, replay }] = await Promise.all([
    import('../browser/nobody.js'),
    import('./heal.js'),
    import('./replay.js'),
  ]);
  const file = shownPath(project.dir, entry.file);
  // A repair is proved by a second run, which says the same again.
  const warnings = new Map<string, CheckWarning>();
  const warn = (problem: Problem): void => {
    const { file, line, column, message } = problem;
    const key = `${line} ${message}`;
    if (!warnings.has(key)) lease.runtime.notice(formatWarning(problem));
    warnings.set(key, { file, line, column, message });
  };
  const result = (
    outcome: Pick<CheckResult, 'status' | 'error' | 'diff' | 'lock'>,
  ): CheckResult => ({
    name: entry.name,
    file,
    durationMs: Math.round(performance.now() - started),
    ...outcome,
    ...(warnings.size > 0 && { warnings: [...warnings.values()] }),
  });
  try {
    const demo = await readDemo(project, entry);
    const { signal, onStep, update, strict } = options;
    const run: Replay = (text, hooks) =>
      replay(lease, text, {
        ...hooks,
        signal,
        onStep,
        strict,
        onWarning: warn,
        audience: nobody(),
        headless: true,
        trace: options.trace ?? true,
      });
    const checking = { runtime: lease.runtime, file: demo, replay: run, update, strict, warn };
    const written = await (options.heal ? heal : verify)(checking);
    return result({ status: written.diff ? 'healed' : 'passed', ...written });
  } catch (error) {
    if (!(error instanceof ShowrunnerError) || error.endsEveryRun) throw error;
    const status = error.exitCode === 2 ? 'invalid' : 'failed';
    const evidence = error instanceof DemoFailure ? error.evidence : {};
    return result({ status, error: { ...describeError(error, file), ...evidence } });
  }
}
