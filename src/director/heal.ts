import type { Demo } from '../demo/demo.js';
import { inline } from '../demo/yaml/write.js';
import { approve, redactorAfter } from '../heal/approve.js';
import { Collector } from '../heal/collector.js';
import { lockFileOf, readLock, readLockToReplace } from '../heal/lock-file.js';
import { emptyLock, entryAt, type Lock } from '../heal/lock.js';
import type { DemoFile } from '../project/demos.js';
import { LocatedError, ShowrunnerError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import type { Problem } from '../support/problems.js';
import { DemoFailure } from './replay.js';
import type { Runtime } from './runtime.js';
import type { Healer, Repair } from '../heal/healer.js';
import { idleBlurs, warningsAfter, type Pass } from '../heal/warnings.js';
import type { Hooks } from '../heal/hooks.js';

/** Runs a demo from its seed to its last step, against a lock. */
export type Replay = (file: DemoFile, hooks: Hooks & { lock: Lock }) => Promise<void>;

/** One demo's check. */
export interface Checking {
  runtime: Runtime;
  file: DemoFile;
  replay: Replay;
  /** Approves whatever the steps do now, in place of holding them against the lock file. */
  update?: boolean;
  strict?: boolean;
  warn(problem: Problem): void;
}

/** What a check has written. */
export interface Written {
  /** The change to the demo, as a unified diff. */
  diff?: string;
  /** The lock file's path, if it has changed. */
  lock?: string;
}

function lockFor({ runtime, file, update }: Checking): Promise<Lock> {
  return (update ? readLockToReplace : readLock)(runtime.project, file, file.demo);
}

async function play(
  { runtime, replay, update }: Checking,
  file: DemoFile,
  lock: Lock,
  run: { hooks: Hooks; collector: Collector; performed: Demo },
): Promise<Pass> {
  const { hooks, collector, performed } = run;
  await replay(file, { ...hooks, lock: update ? emptyLock() : lock });
  const redactor = redactorAfter(performed, collector, runtime.secrets);
  return { file, performed, collector, lock, redactor };
}

function playAsWritten(checking: Checking, file: DemoFile, lock: Lock): Promise<Pass> {
  const collector = new Collector();
  return play(checking, file, lock, { hooks: collector.hooks, collector, performed: file.demo });
}

function warnAfter({ warn, strict, update }: Checking, pass: Pass, repairs: Repair[] = []): void {
  const warnings = warningsAfter(pass, repairs);
  if (strict && !update && warnings.length > 0) throw new LocatedError('STEP_FAILED', warnings);
  warnings.forEach(warn);
}

async function lockUp({ runtime }: Checking, pass: Pass, file = pass.file): Promise<Written> {
  const isChanged = await approve(file, pass);
  return isChanged ? { lock: shownPath(runtime.project.dir, lockFileOf(file)) } : {};
}

/** Replays a demo as it is written. Only with `update` does it write the lock file. */
export async function verify(checking: Checking): Promise<Written> {
  const pass = await playAsWritten(checking, checking.file, await lockFor(checking));
  warnAfter(checking, pass);
  return checking.update ? lockUp(checking, pass) : {};
}

function unwritten(file: DemoFile, repairs: Repair[]): string {
  const lines = repairs.map(
    ({ at, target, mended }) =>
      `\n  line ${file.problem(at, '').line}: ${inline(target)} -> ${inline(mended)}`,
  );
  return `Nothing was changed. The run had ${lines.length > 1 ? 'these repairs' : 'this repair'} in place:${lines.join('')}`;
}

/** A repair would turn a red build green, and the next video would show what the blur was to hide. */
function brokenBlur(pass: Pass): Problem | undefined {
  const blur = idleBlurs(pass).find(({ at }) => entryAt(pass.lock, at)?.hides !== false);
  const message =
    'not healed: this blur matches nothing, and the page has changed, so what it hid may be in plain view. Correct its target by hand.';
  return blur && pass.file.problem(blur.at, message);
}

/**
 * Replays a demo, and mends the broken targets whose elements are certain. The demo and its lock
 * file change only once the whole demo has passed with them.
 */
export async function heal(checking: Checking): Promise<Written> {
  const { runtime, file } = checking;
  const { project, secrets } = runtime;
  const [{ Healer }, { patchFor }, lock] = await Promise.all([
    import('../heal/healer.js'),
    import('../heal/patch.js'),
    lockFor(checking),
  ]);
  let repairs: Repair[] = [];
  const run = (healer: Healer): Promise<Pass> => {
    repairs = healer.repairs;
    return play(checking, file, lock, healer);
  };
  try {
    const first = new Healer(file.demo, lock);
    let pass = await run(first).catch((error: unknown) => {
      if (!(error instanceof DemoFailure) || first.strays.length === 0) throw error;
      if (!project.startsClean) {
        runtime.notice(
          `No sandbox: ${file.name} runs a second time to try a repair, so the app gets its writes twice.`,
        );
      }
      return run(new Healer(file.demo, lock, [...first.repairs, ...first.strays]));
    });
    if (repairs.length === 0) {
      warnAfter(checking, pass);
      return await lockUp(checking, pass);
    }
    const blur = brokenBlur(pass);
    if (blur) throw new LocatedError('TARGET_MISSING', [blur]);
    const patch = patchFor(file, repairs);
    // Where a run costs the app nothing, the new text is also proved as any later check will run it.
    if (project.startsClean) pass = await playAsWritten(checking, patch.file, lock);
    warnAfter(checking, { ...pass, file: patch.file }, repairs);
    await patch.apply();
    return { diff: patch.diff, ...(await lockUp(checking, pass, patch.file)) };
  } catch (error) {
    if (error instanceof ShowrunnerError && repairs.length > 0)
      error.message += `\n${secrets.redact(unwritten(file, repairs))}`;
    throw error;
  }
}
