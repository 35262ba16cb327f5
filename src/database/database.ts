import postgres, { type ReservedSql, type Sql } from 'postgres';
import { ShowrunnerError, messageOf, systemCode } from '../support/errors.js';
import { driverUrl, searchPathOf } from './url.js';

export interface LockOptions {
  signal?: AbortSignal;
  /** Called once, if someone else holds the lock. */
  onWait?: () => void;
}

export interface Lock {
  /** Aborts if the connection that holds the lock ends before `release`. */
  readonly lost: AbortSignal;
  release(): Promise<void>;
  /** Whether someone is waiting for this lock. */
  wanted(): Promise<boolean>;
}

interface ConnectOptions {
  /** Only for a client of one transaction: a pooler may give the next one another session. */
  prepare?: boolean;
  onclose?: () => void;
}

/** A Postgres server, or the project's embedded database. */
export interface Database {
  /** For the app. It may hold a password: print `label` instead. */
  readonly url: string;
  readonly label: string;
  readonly embedded: boolean;
  /** A new client with one connection. The caller ends it. */
  connect(options?: Pick<ConnectOptions, 'prepare'>): Sql;
  /** Takes turns with every process that uses this database. A killed holder lets go. */
  lock(name: string, options?: LockOptions): Promise<Lock>;
  /** Only the embedded database, which ignores cancel requests: restarts it if a query hangs. */
  interrupt?(): Promise<void>;
  close(): Promise<void>;
}

const searchPaths = new WeakMap<Sql, string | undefined>();

/**
 * SQL that makes `setting` the URL's search path until the transaction ends, if the URL has one.
 * It is not sent on connecting, since PgBouncer refuses that or drops it.
 */
export function appSearchPath(client: Sql, setting = 'search_path'): string {
  const path = searchPaths.get(client)?.replace(/['\\]/g, '$&$&');
  return path ? `select set_config('${setting}', E'${path}', true)` : '';
}

export function connectTo(url: string, { prepare = false, onclose }: ConnectOptions = {}): Sql {
  const client = postgres(driverUrl(url), {
    max: 1,
    prepare,
    // A lock lives as long as its connection.
    max_lifetime: null,
    idle_timeout: 0,
    connect_timeout: 10,
    // Otherwise the first enum in a result has the driver open a second connection, and wait for it.
    eager_types: true,
    connection: { application_name: 'showrunner' },
    onnotice() {},
    onclose,
  });
  searchPaths.set(client, searchPathOf(url));
  return client;
}

/** A new client and its one connection, once that is up, for one transaction. The caller ends the client. */
export async function reserve(database: Database): Promise<{ client: Sql; sql: ReservedSql }> {
  let client: Sql | undefined;
  try {
    client = database.connect({ prepare: true });
    return { client, sql: await client.reserve() };
  } catch (error) {
    await client?.end({ timeout: 0 });
    const reason = (messageOf(error) || systemCode(error) || 'no answer').replace(/\.$/, '');
    let advice = database.embedded
      ? 'Try again.'
      : 'Check that Postgres is running and that the URL is right.';
    if (reason.includes('unsupported startup parameter')) {
      advice =
        "That is a pooler such as PgBouncer. Take the option out of the URL, or use Postgres's direct port, usually 5432.";
    } else if (reason.includes('unrecognized configuration parameter')) {
      advice = 'Take that option out of the URL.';
    }
    throw new ShowrunnerError(
      'DATABASE_UNAVAILABLE',
      `Cannot connect to ${database.label}: ${reason}. ${advice}`,
    );
  }
}
