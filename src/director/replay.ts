import { rm } from 'node:fs/promises';
import path from 'node:path';
import type { StepAddress } from '../demo/demo.js';
import type { HeaderName } from '../demo/header.js';
import { referencesIn } from '../demo/interpolate.js';
import { readLock } from '../heal/lock-file.js';
import type { DemoFile } from '../project/demos.js';
import { ensureStateDir } from '../project/project.js';
import { loadSeed } from '../project/seeds.js';
import { LocatedError, ShowrunnerError, throwIfCancelled } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { formatWarning, type Problem, type Source } from '../support/problems.js';
import { howToSet } from '../support/wording.js';
import { writeAtomic } from '../support/write-atomic.js';
import { baseUrlOf } from './addresses.js';
import type { Lease } from './lease.js';
import { Run, RunFailure, type RunOptions } from './run.js';
import { seedProject } from './seeding.js';
import type { Runtime } from './runtime.js';
import { prepare, startUp, type Started } from './start-up.js';

export interface ReplayOptions extends Omit<RunOptions, 'cast' | 'now' | 'heard' | 'onWarning'> {
  /** Default: it is a notice. */
  onWarning?(problem: Problem): void;
  onStep?(done: number, total: number): void;
  /** For a caller that has called `startUp` ahead of its own preparations. */
  started?: Started;
}

export interface Evidence {
  screenshot?: string;
  trace?: string;
}

/** A saved demo failed at a line of its file. */
export class DemoFailure extends LocatedError {
  constructor(
    readonly failure: RunFailure,
    problem: Problem,
    readonly evidence: Evidence,
    footer: string,
  ) {
    super(failure.code, [problem], { cause: failure, footer });
  }

  override get exitCode(): 1 {
    return 1;
  }
}

/** What is known to be missing before anything runs: a variable, a seed, the app's address. */
async function preflight({ project }: Runtime, file: DemoFile): Promise<Source | undefined> {
  const { demo } = file;
  const places = [
    { at: 'start_at' as const, value: demo.startAt },
    ...(['setup', 'steps'] as const).flatMap((section) =>
      demo[section].map((value, index) => ({ at: { section, index }, value })),
    ),
  ];
  const unset = places.flatMap(({ at, value }) =>
    referencesIn(value)
      .variables.filter((name) => process.env[name] === undefined)
      .map((name) => file.problem(at, `the variable ${name} is not set. ${howToSet(name)}`)),
  );
  if (unset.length > 0) throw new LocatedError('VALUE_MISSING', unset);

  const located = async <T>(at: StepAddress | HeaderName, work: () => T): Promise<Awaited<T>> => {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof ShowrunnerError) || !['USAGE', 'NOT_FOUND'].includes(error.code))
        throw error;
      throw new LocatedError(error.code, [file.problem(at, error.message)]);
    }
  };
  const load = async (name: string): Promise<Source> => {
    const seed = await loadSeed(project, name);
    if (project.database) return seed;
    throw new ShowrunnerError(
      'USAGE',
      'a seed needs a database. Pass --database-url, or set database.url in the config.',
    );
  };
  await located('start_at', () => baseUrlOf(project, demo));
  for (const { at, value } of places) {
    if (typeof value === 'object' && value.kind === 'seed' && !value.name.includes('${'))
      await located(at, () => load(value.name));
  }
  const { seed } = demo;
  return seed === undefined ? undefined : located('seed', () => load(seed));
}

async function report(
  { project, secrets }: Runtime,
  file: DemoFile,
  run: Run,
  failure: RunFailure,
  withTrace: boolean,
): Promise<DemoFailure> {
  const base = path.join(ensureStateDir(project, 'reports'), file.name);
  // Evidence is a bonus: a crashed page or a full disk must not hide the failure itself.
  const keep = (
    name: string,
    write: (to: string) => Promise<unknown>,
  ): Promise<string | undefined> =>
    write(base + name).then(
      () => base + name,
      () => undefined,
    );
  const screenshot = await keep('.png', async (to) =>
    writeAtomic(to, await run.stage.screenshot()),
  );
  const trace = withTrace
    ? await keep('.trace.zip', (to) => run.stage.close({ trace: to }))
    : undefined;
  const footer = [
    screenshot && `Screenshot: ${shownPath(project.dir, screenshot)}`,
    trace && `Trace: npx playwright show-trace ${shownPath(project.dir, trace)}`,
  ];
  const problem = file.problem(failure.at, failure.message);
  problem.excerpt = secrets.redact(problem.excerpt);
  return new DemoFailure(
    failure,
    problem,
    { screenshot, trace },
    footer.filter(Boolean).join('\n'),
  );
}

async function perform(
  lease: Lease,
  file: DemoFile,
  run: Run,
  options: ReplayOptions,
): Promise<void> {
  try {
    await run.playThrough(options);
    await run.finish();
  } catch (error) {
    throwIfCancelled(lease.lost);
    if (!(error instanceof RunFailure)) throw error;
    throw await report(lease.runtime, file, run, error, options.trace ?? false);
  }
}

/** Loads ahead what a seed will need. The seed itself reports what is wrong with a command. */
async function loadSeeding({ project }: Runtime): Promise<void> {
  const [{ loadCommands }] = await Promise.all([
    import('../seed/commands/load.js'),
    import('../seed/run.js'),
  ]);
  // A command's imports may connect to a server, which the app has yet to migrate.
  if (project.database?.embedded) await loadCommands(project.commandDirs).catch(() => {});
}

/** Seeds and performs a saved demo for an audience. Play, check and record differ only in that audience. */
export async function replay(lease: Lease, file: DemoFile, options: ReplayOptions): Promise<void> {
  const { runtime } = lease;
  const source = await preflight(runtime, file);
  const lock = options.lock ?? (await readLock(runtime.project, file, file.demo));
  const { onWarning: warn = (problem) => runtime.notice(formatWarning(problem)) } = options;
  const onWarning: RunOptions['onWarning'] = (at, message) => warn(file.problem(at, message));
  const started = options.started ?? startUp(runtime, file.demo, options);
  if (source) await loadSeeding(runtime);
  const now = await prepare(lease, file.demo, { ...options, started });
  const signal = lease.signal(options.signal);
  const lastsAs = lease.isHolding ? undefined : file.demo.seed;
  const seeding =
    source && seedProject(runtime, { source, lastsAs, now, timezone: file.demo.timezone, signal });
  const open = async (): Promise<Run> => {
    const needsCast = referencesIn(file.demo.dismiss).symbols.length > 0;
    const cast = (needsCast && (await seeding)?.cast) || {};
    return Run.open(runtime, file.demo, {
      ...options,
      lock,
      onWarning,
      signal,
      cast,
      heard: lease.heard,
    });
  };
  // The blank page opens while the seed runs.
  const opening = open();
  await Promise.allSettled([seeding, opening]);
  try {
    const seeded = await seeding;
    if (seeded?.timeline.length === 0) seeded.warnings.forEach(warn);
    const stale = path.join(runtime.project.stateDir, 'reports', file.name);
    await Promise.all(['.png', '.trace.zip'].map((ending) => rm(stale + ending, { force: true })));
    const run = await opening;
    if (seeded) run.recast({ cast: seeded.cast, tables: seeded.tables });
    if (now) await run.stage.clock.set(now.getTime());
    await perform(lease, file, run, { ...options, signal });
  } finally {
    await opening.then(
      ({ stage }) => stage.close(),
      () => {},
    );
  }
}
