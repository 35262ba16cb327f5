import { setTimeout as sleep } from 'node:timers/promises';
import type { Sql, TransactionSql } from 'postgres';
import { systemCode, throwIfCancelled } from '../support/errors.js';
import { appSearchPath } from '../database/database.js';
import type { Database } from '../database/open.js';

export type Transaction = TransactionSql;

/** A database and a client of it. A sandbox keeps one, because a new session starts cold. */
export interface Connection {
  database: Database;
  client: Sql;
}

export interface Patience {
  /** How long to wait, over all attempts, for connections that are in the way. */
  patienceMs?: number;
  signal?: AbortSignal;
}

const PATIENCE_MS = 10_000;

/**
 * The first waits end before Postgres looks for a deadlock (after one second, by default), so we
 * give way and the app loses nothing. Only a longer wait makes autovacuum, or a busy app, yield.
 */
const SHORT_WAITS = { attempts: 10, ms: 200 };
const LONG_WAIT_MS = 2500;

export const LOCK_TIMEOUT = '55P03';
export const NO_PRIVILEGE = '42501';
const DEADLOCK = '40P01';

/** These decide how a value is printed, so that equal rows give equal text for any role. */
const OUTPUT_SETTINGS = {
  search_path: 'pg_catalog',
  timezone: 'UTC',
  datestyle: 'ISO',
  intervalstyle: 'postgres',
  extra_float_digits: '3',
  bytea_output: 'hex',
};

const SETTINGS = {
  ...OUTPUT_SETTINGS,
  lc_monetary: 'C',
  xmloption: 'content',
  array_nulls: 'on',
  standard_conforming_strings: 'on',
  quote_all_identifiers: 'off',
  // A policy that would hide rows raises an error instead.
  row_security: 'off',
  statement_timeout: '0',
  idle_in_transaction_session_timeout: '0',
  // The checkpoint is removed after a restore, so the commit must survive a crash.
  synchronous_commit: 'local',
  // Rows are read in the order they are stored in.
  synchronize_seqscans: 'off',
  max_parallel_workers_per_gather: '0',
  jit: 'off',
};

/** Keeps the URL's search path for the moments that need it. */
const APP_PATH = 'showrunner.search_path';

/** Thrown by work that met another connection's change and can simply start again. */
export class Disturbed extends Error {}

/**
 * Runs `work` in one transaction, and again from the start if it met a lock. Every setting is local:
 * all clients of the embedded database share one session.
 */
export async function inTransaction<T>(
  client: Sql,
  isolation: 'repeatable read' | 'read committed',
  { patienceMs = PATIENCE_MS, signal }: Patience,
  work: (sql: Transaction) => Promise<T>,
): Promise<T> {
  let waited = 0;
  for (let attempt = 0; ; attempt++) {
    throwIfCancelled(signal);
    const wait = attempt < SHORT_WAITS.attempts ? SHORT_WAITS.ms : LONG_WAIT_MS;
    let started: number | undefined;
    try {
      return (await client.begin(`isolation level ${isolation} read write`, async (sql) => {
        started = Date.now();
        await runAll(sql, [
          ...setLocal({ ...SETTINGS, lock_timeout: `${wait}` }),
          appSearchPath(client, APP_PATH),
        ]);
        return work(sql);
      })) as T;
    } catch (cause) {
      // The embedded database times out a BEGIN that is in line, but only after a long wait.
      if (started === undefined) throw cause;
      const code = systemCode(cause);
      if (!(cause instanceof Disturbed) && code !== LOCK_TIMEOUT && code !== DEADLOCK) throw cause;
      waited += Math.min(wait, Date.now() - started);
      if (waited >= patienceMs) throw new Error(await whoIsInTheWay(client), { cause });
      // Lets through whoever queued behind our locks.
      await sleep(50);
    }
  }
}

/** For writing: the schema's own checks, functions and views count on the app's settings. */
export async function useAppSettings(sql: Transaction): Promise<void> {
  await runAll(sql, [
    ...Object.keys(OUTPUT_SETTINGS).map((name) => `set local ${name} to default`),
    `select set_config('search_path', path, true) from current_setting('${APP_PATH}', true) path where path <> ''`,
  ]);
}

export async function runAll(sql: Transaction, statements: string[]): Promise<void> {
  if (statements.length > 0) await sql.unsafe(statements.join(';\n'));
}

/** Whether `statement` ran. An error with one of the codes `unless` leaves the transaction as it was. */
export async function tryStatement(
  sql: Transaction,
  statement: string,
  ...unless: string[]
): Promise<boolean> {
  try {
    await sql.savepoint((inner) => inner.unsafe(statement));
    return true;
  } catch (error) {
    if (unless.includes(systemCode(error) ?? '')) return false;
    throw error;
  }
}

const SELECTS_AT_ONCE = 100;

/** The answers to many queries for one value each, in few round trips. */
export async function selectEach<T>(sql: Transaction, queries: string[]): Promise<T[]> {
  const values: T[] = [];
  for (let start = 0; start < queries.length; start += SELECTS_AT_ONCE) {
    const columns = queries.slice(start, start + SELECTS_AT_ONCE).map((query) => `(${query})`);
    const [row] = await sql.unsafe(`select ${columns.join(', ')}`).values();
    values.push(...(row as T[]));
  }
  return values;
}

function setLocal(settings: Record<string, string>): string[] {
  return Object.entries(settings).map(([name, value]) => `set local ${name} = '${value}'`);
}

async function whoIsInTheWay(client: Sql): Promise<string> {
  const holders = await client.unsafe<{ holder: string }[]>(`
    select format('process %s (%s) holds %s', a.pid,
        concat_ws(', ', nullif(a.application_name, ''), 'role ' || a.usename, a.state),
        string_agg(distinct c.oid::regclass::text, ', ')) as holder
    from pg_locks l
    join pg_stat_activity a on a.pid = l.pid and a.datid = l.database
    join pg_class c on c.oid = l.relation and c.relkind in ('r', 'm', 'S')
    where l.granted and a.datname = current_database() and a.pid <> pg_backend_pid()
      and c.relnamespace <> 'pg_catalog'::regnamespace
    group by a.pid, a.application_name, a.usename, a.state, a.xact_start
    order by a.xact_start limit 3`);
  const who = holders.length > 0 ? `: ${holders.map(({ holder }) => holder).join('; ')}` : '';
  return `another connection has a transaction open${who}. End that transaction, or stop the app`;
}
