import { ShowrunnerError } from '../support/errors.js';
import { reserve, type Database } from './database.js';
import { serverAt } from './postgres-server.js';

export type { Database, Lock, LockOptions } from './database.js';

export interface DatabaseOptions {
  /** A Postgres server. It wins over `embedded`. */
  url?: string;
  embedded?: boolean;
  /** The absolute path of the embedded database's migrations. */
  migrations?: string;
  allowRemote?: boolean;
  /** The embedded database lives below this folder. */
  stateDir?: string;
}

/** Answers once the database does. Close it when done. */
export async function openDatabase(options: DatabaseOptions): Promise<Database> {
  const { url, embedded, stateDir } = options;
  if (url) {
    const database = serverAt(url, options);
    const { client } = await reserve(database);
    await client.end({ timeout: 0 });
    return database;
  }
  if (embedded && stateDir) {
    const { openEmbedded } = await import('./embedded/join.js');
    return openEmbedded(stateDir, options.migrations);
  }
  throw new ShowrunnerError(
    'USAGE',
    'No database is set. Pass --database-url, or set database.url or database.embedded in showrunner.config.ts.',
  );
}
