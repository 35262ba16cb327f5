import type { ISql, Sql } from 'postgres';
import { ShowrunnerError, throwIfCancelled } from '../../support/errors.js';
import { appSearchPath, reserve, type Database } from '../../database/database.js';
import { lockKey } from '../../database/postgres-server.js';
import { STEADY_SETTINGS } from '../../database/values.js';
import { reasonOf } from '../../database/errors.js';

/** Without it, the statement of a killed seed runs on, with its locks. Not every server has it. */
const NOTICE_LOST_CLIENT = `do $$ begin
  perform set_config('client_connection_check_interval', '500', true);
  exception when others then null; end $$`;

async function begin(client: Sql, sql: ISql, database: Database): Promise<void> {
  await sql.unsafe(
    [
      // Whatever the server's default: a seed that waited its turn must see what the other wrote.
      'begin isolation level read committed',
      STEADY_SETTINGS,
      appSearchPath(client),
      'set local jit = off',
      ...(database.embedded ? [] : [NOTICE_LOST_CLIENT]),
      `select pg_advisory_xact_lock(${lockKey('seed').join()})`,
    ].join(';'),
  );
}

/** Rejects once the signal fires. Until then it stays pending. */
function cancellation(signal: AbortSignal | undefined, stop: AbortSignal): Promise<never> {
  return new Promise((_resolve, reject) => {
    const cancel = (): void => reject(new ShowrunnerError('CANCELLED', 'Cancelled.'));
    signal?.addEventListener('abort', cancel, { signal: stop });
  });
}

/** Runs `work` in a transaction of its own, when no other seed is running on the database. */
export async function inSeedTransaction<T>(
  database: Database,
  { dryRun, signal }: { dryRun: boolean; signal?: AbortSignal },
  work: (client: Sql, transaction: ISql) => Promise<T>,
): Promise<T> {
  throwIfCancelled(signal);
  const { client, sql } = await reserve(database);
  const done = new AbortController();
  const cancelled = cancellation(signal, done.signal);

  const run = async (): Promise<T> => {
    throwIfCancelled(signal);
    await begin(client, sql, database);
    return work(client, sql);
  };
  try {
    const result = await Promise.race([run(), cancelled]);
    await sql.unsafe(dryRun ? 'rollback' : 'commit');
    return result;
  } catch (error) {
    // Closing the connection rolls back too, but the locks would outlast this call.
    if (!signal?.aborted) await Promise.race([sql.unsafe('rollback'), cancelled]).catch(() => {});
    if (error instanceof ShowrunnerError) throw error;
    throw new ShowrunnerError('SEED_FAILED', `Cannot seed ${database.label}: ${reasonOf(error)}`, {
      cause: error,
    });
  } finally {
    done.abort();
    await client.end({ timeout: 0 });
    if (signal?.aborted) await database.interrupt?.();
  }
}
