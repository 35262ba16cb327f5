import { createHash } from 'node:crypto';
import { ShowrunnerError, throwIfCancelled } from '../support/errors.js';
import { connectTo, type Database, type Lock, type LockOptions } from './database.js';
import { isLocalUrl, labelOf } from './url.js';

/** The first half of every advisory lock that Showrunner takes: "Show" in ASCII. */
const LOCK_SPACE = 0x53686f77;

/** The two integers that name an advisory lock. */
export function lockKey(name: string): [number, number] {
  return [LOCK_SPACE, createHash('sha256').update(name).digest().readUInt32BE() >>> 1];
}

async function takeLock(url: string, name: string, options: LockOptions): Promise<Lock> {
  throwIfCancelled(options.signal);
  const [space, key] = lockKey(name);
  const lost = new AbortController();
  let isHeld = false;
  const sql = connectTo(url, { onclose: () => isHeld && lost.abort() });
  try {
    // A pooler in transaction mode keeps a session for one client only while a transaction is open.
    await sql`begin isolation level read committed`;
    const [first] = await sql`select pg_try_advisory_lock(${space}, ${key}) as held`;
    await sql`select set_config(name, '0', true) from pg_settings
      where name in ('statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout', 'transaction_timeout')`;
    if (!first?.held) {
      options.onWait?.();
      await sql`select pg_advisory_lock(${space}, ${key})`.signal(options.signal);
    }
  } catch (error) {
    await sql.end({ timeout: 0 });
    throwIfCancelled(options.signal);
    throw error;
  }
  isHeld = true;
  return {
    lost: lost.signal,
    async release() {
      isHeld = false;
      // Ending the connection frees the lock too, but only a moment after it returns.
      await sql.unsafe('select pg_advisory_unlock_all(); rollback').catch(() => {});
      await sql.end();
    },
    async wanted() {
      const waiters = await sql`select from pg_locks
        where locktype = 'advisory' and classid = ${space} and objid = ${key} and not granted
          and database = (select oid from pg_database where datname = current_database())`;
      return waiters.length > 0;
    },
  };
}

/** A server that may be used. Nothing is sent to it yet. */
export function serverAt(url: string, { allowRemote }: { allowRemote?: boolean }): Database {
  const label = labelOf(url);
  if (!allowRemote && !isLocalUrl(url)) {
    throw new ShowrunnerError(
      'DATABASE_REFUSED',
      `Refusing to use ${label}: it is not on this machine, and seeds write and delete rows. If it is meant for demos, set database.allowRemote in showrunner.config.ts.`,
    );
  }
  return {
    url,
    label,
    embedded: false,
    connect: (options) => connectTo(url, options),
    lock: (name, options = {}) => takeLock(url, name, options),
    close: () => Promise.resolve(),
  };
}
