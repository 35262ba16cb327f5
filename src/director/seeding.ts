import { existsSync } from 'node:fs';
import path from 'node:path';
import { AppClock } from '../project/clock/app-clock.js';
import { listSeeds } from '../project/seeds.js';
import type { SeedResult } from '../seed/run.js';
import { credentialsIn } from '../support/mask-rows.js';
import { realNow } from '../support/offset-file.js';
import type { Source } from '../support/problems.js';
import { rememberSeeded, type Seeded } from './casts.js';
import type { Runtime } from './runtime.js';

export interface SeedRequest {
  source: Source;
  /** The saved seed's name, if its rows are to last: its cast is then remembered. */
  lastsAs?: string;
  /** With `app.clock`, a running app goes on from where this seed starts. */
  setsClock?: boolean;
  earlier?: Seeded;
  now?: string | Date;
  timezone?: string;
  dryRun?: boolean;
  onProgress?(fraction: number): void;
  signal?: AbortSignal;
}

/** Runs a script on the project's database, with the project's commands and time zone. */
export async function seedProject(
  runtime: Runtime,
  { lastsAs, setsClock, ...request }: SeedRequest,
): Promise<SeedResult> {
  const { config, commandDirs, dir, seedsDir } = runtime.project;
  const file = path.resolve(dir, request.source.file);
  // A script that has no file yet would be saved among the seeds.
  const isSaved = path.extname(file) !== '' && existsSync(file);
  const [{ runSeed }, database] = await Promise.all([import('../seed/run.js'), runtime.database()]);
  const result = await runSeed({
    ...request,
    now: request.now ?? new Date(realNow()),
    database,
    timezone: request.timezone ?? config.timezone,
    commands: commandDirs,
    locale: config.locale,
    folders: { project: dir, script: isSaved ? path.dirname(file) : seedsDir },
    signal: runtime.signal(request.signal),
  });
  for (const token of credentialsIn(result.cast)) runtime.secrets.tokens.add(token);
  if (request.dryRun) return result;
  const { project } = runtime;
  const offset = request.now === undefined ? 0 : result.startedAt.getTime() - realNow();
  if (lastsAs !== undefined) await rememberSeeded(project, lastsAs, { ...result, offset });
  // Not the runtime's own clock, which goes back as the runtime closes.
  if (setsClock && config.app?.clock && project.baseUrl)
    await new AppClock(project, project.baseUrl).set(offset);
  return result;
}

/** The tables, commands, saved seeds and language, or one table in full. */
export async function describeSeeding(runtime: Runtime, table?: string): Promise<string> {
  if (!runtime.project.database) {
    return 'This project has no database, so there is nothing to seed. Use the data that the app has, or make some in the setup, by its pages or a request step. For seeds, the user must pass --database-url, or set database.url or database.embedded in the config.';
  }
  const { describeDatabase } = await import('../seed/describe.js');
  const seeds = (await listSeeds(runtime.project)).map((seed) => seed.name);
  const { commandDirs: commands, config } = runtime.project;
  return describeDatabase(await runtime.database(), {
    table,
    commands,
    seeds,
    locale: config.locale,
  });
}
