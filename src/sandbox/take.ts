import type { FileHandle } from 'node:fs/promises';
import { ShowrunnerError } from '../support/errors.js';
import { ofKind, oidArray, readRelations, type Relation } from './catalog.js';
import { startCheckpoint } from './file.js';
import { liftRowSecurity } from './guards.js';
import { readIdentity } from './identity.js';
import { TableLocks } from './locks.js';
import { readHorizon, readMarks, type Marks } from './marks.js';
import { Refusal } from './refusal.js';
import { requireRights } from './rights.js';
import { copyOut } from './rows.js';
import { describeSchema } from './schema.js';
import { readSequences } from './sequences.js';
import {
  Disturbed,
  inTransaction,
  type Connection,
  type Patience,
  type Transaction,
} from './transaction.js';

export interface Limits {
  /** Of the rows as text. */
  megabytes: number;
  rows: number;
}

/** A restore holds the changed tables in memory. */
const LIMITS: Limits = { megabytes: 256, rows: 5_000_000 };

export interface TakeOptions extends Patience {
  limits?: Limits;
}

/** Writes all data as of one instant to `handle`, while the app goes on reading and writing. */
export function takeCheckpoint(
  { database, client }: Connection,
  handle: FileHandle,
  options: TakeOptions,
): Promise<Marks> {
  const locks = new TableLocks();
  let stopped: Error | undefined;
  // A rollback would first wait for the rest of the table that is being sent, however large.
  const stop = (reason: Error): never => {
    stopped = reason;
    void client.end({ timeout: 0 });
    throw reason;
  };
  return inTransaction(client, 'repeatable read', options, async (sql) => {
    const takenAt = new Date().toISOString();
    const identity = await readIdentity(sql, database);
    const relations = await readRelations(sql);
    await requireRights(sql, relations);
    await locks.take(sql, relations, 'access share');
    const forceRowSecurity = await liftRowSecurity(sql, relations);

    const tables = ofKind(relations, 'table', 'view').filter((table) => table.populated);
    const writer = await startCheckpoint(handle);
    const metered = meter(options, stop);
    for (const table of tables) {
      await writer.addTable(table.name, metered(table, copyOut(sql, table)));
    }
    const horizon = await readHorizon(sql);
    const byName = await readMarks(sql, tables, horizon);
    await requireSameFiles(sql, tables);
    await forceRowSecurity();

    await writer.finish({
      takenAt,
      database: { ...identity, label: database.label },
      schema: await describeSchema(sql),
      // Sequences ignore snapshots. Read after the rows, they are past every id that was saved.
      sequences: await readSequences(sql, ofKind(relations, 'sequence')),
    });
    return { horizon, byName };
  }).catch((error: unknown) => {
    throw stopped ?? error;
  });
}

/** A table that was truncated or rewritten between our snapshot and our lock looks empty to us. */
async function requireSameFiles(sql: Transaction, tables: Relation[]): Promise<void> {
  const replaced = await sql.unsafe(`
    select 1 from pg_class where oid = any(${oidArray(tables)})
      and relfilenode is distinct from pg_relation_filenode(oid)`);
  if (replaced.length > 0) throw new Disturbed();
}

const LINE_BREAK = 0x0a;

/** Passes rows on until all tables together are past a limit, or the run is cancelled. */
function meter({ limits = LIMITS, signal }: TakeOptions, stop: (reason: Error) => never) {
  let [bytes, rows] = [0, 0];
  return async function* (table: Relation, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      if (signal?.aborted) stop(new ShowrunnerError('CANCELLED', 'Cancelled.'));
      bytes += chunk.length;
      for (let at = -1; (at = chunk.indexOf(LINE_BREAK, at + 1)) >= 0;) rows++;
      if (bytes > limits.megabytes * 2 ** 20 || rows > limits.rows) {
        stop(
          new Refusal(
            `a checkpoint holds at most ${limits.megabytes} MB and ${limits.rows.toLocaleString('en')} rows, and the data passes that in ${table.name}. Use a smaller database for demos, or run without the sandbox`,
          ),
        );
      }
      yield chunk;
    }
  };
}
