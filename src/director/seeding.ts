import { listSeeds } from '../project/seeds.js';
import type { SeedResult } from '../seed/run.js';
import type { Source } from '../support/problems.js';
import { rememberCast } from './casts.js';
import type { Studio } from './runtime.js';

export interface SeedRequest {
  source: Source;
  /** The saved seed's name, if its rows are to last: its cast is then remembered. */
  lastsAs?: string;
  now?: string | Date;
  timezone?: string;
  dryRun?: boolean;
  signal?: AbortSignal;
}

/** Runs a script on the project's database, with the project's commands and time zone. */
export async function seedProject(
  studio: Studio,
  { lastsAs, ...request }: SeedRequest,
): Promise<SeedResult> {
  const { config, commandDirs } = studio.project;
  const [{ runSeed }, database] = await Promise.all([import('../seed/run.js'), studio.database()]);
  const result = await runSeed({
    ...request,
    database,
    timezone: request.timezone ?? config.timezone,
    commands: commandDirs,
    signal: studio.signal(request.signal),
  });
  if (lastsAs !== undefined && !request.dryRun)
    await rememberCast(studio.project, lastsAs, result.cast);
  return result;
}

/** The tables, commands, saved seeds and language, or one table in full. */
export async function describeSeeding(studio: Studio, table?: string): Promise<string> {
  const { describeDatabase } = await import('../seed/describe.js');
  const seeds = (await listSeeds(studio.project)).map((seed) => seed.name);
  const commands = studio.project.commandDirs;
  return describeDatabase(await studio.database(), { table, commands, seeds });
}
