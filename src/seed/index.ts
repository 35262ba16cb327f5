import type { SeedOptions as AllOptions, SeedResult } from './run.js';

export { defineCommand, type CommandContext, type SeedCommand } from './commands/define.js';
export {
  createWithTimestamps,
  updateWithTimestamps,
  withTimestamps,
  withUpdatedAt,
} from './commands/timestamps.js';
export { parseSeed } from './language/parse.js';
export type { TimelineEntry } from './runner/timeline.js';
export type { SeedResult };
export type SeedOptions = Omit<AllOptions, 'source' | 'database' | 'folders'>;

/**
 * Checks a .dgen script against the database, then runs it in one transaction.
 * @throws LocatedError, with the lines at fault in `problems`. Nothing has been written then.
 * @example
 * const { cast } = await runSeed({
 *   script: 'add_user {as: ines name: "Inês"}',
 *   databaseUrl: 'postgres://localhost/app',
 * });
 */
export async function runSeed(options: SeedOptions): Promise<SeedResult> {
  // A config file imports this module too, and should not pay for a database driver.
  return (await import('./run.js')).runSeed(options);
}
