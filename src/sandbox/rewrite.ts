import type { Relation } from './catalog.js';
import { actAsReplica, findGuards, liftGuards, putGuardsBack } from './guards.js';
import type { TableLocks } from './locks.js';
import { copyIn, deleteRows, insertRows, type Difference } from './rows.js';
import {
  LOCK_TIMEOUT,
  NO_PRIVILEGE,
  tryStatement,
  useAppSettings,
  type Transaction,
} from './transaction.js';

export interface Plan {
  locks: TableLocks;
  /**
   * A row that is put back lands at the end of its table, and a page whose query has no ORDER BY
   * would show that. With this, a small table is written again whole, in its saved order.
   */
  keepOrder: boolean;
  embedded: boolean;
}

export const SMALL_TABLE_ROWS = 1000;
/** TRUNCATE makes new files, and holds off reads. It pays only for many rows. */
const WORTH_TRUNCATING = { rows: 10_000, perTable: 500 };
const REFERRED_TO = '0A000';

/**
 * Empties tables and their indexes, which then fill twice as fast as beside deleted rows. Not if
 * that would mean a wait, if another table refers to one, or if a subscriber might miss it.
 */
async function truncate(sql: Transaction, tables: Relation[]): Promise<boolean> {
  const names = tables.map(({ name }) => `only ${name}`).join(', ');
  if ((await sql.unsafe('select from pg_publication limit 1')).length > 0) return false;
  const statements = `lock ${names} in access exclusive mode nowait; truncate ${names}`;
  return tryStatement(sql, statements, LOCK_TIMEOUT, REFERRED_TO, NO_PRIVILEGE);
}

/** Undoes the differences, and lets no trigger, rule or cascade add to that. @returns Warnings. */
export async function rewriteTables(
  sql: Transaction,
  relations: Relation[],
  differences: Difference[],
  { locks, keepOrder, embedded }: Plan,
): Promise<string[]> {
  const writes = differences.map(({ table, saved, extra, missing }) => {
    const inOrder = keepOrder && missing.length > 0 && saved.length <= SMALL_TABLE_ROWS;
    return inOrder || missing.length === saved.length
      ? { table, remove: 'all' as const, add: saved }
      : { table, remove: extra, add: missing };
  });
  if (writes.length === 0) return [];

  await actAsReplica(sql);
  const guards = await findGuards(sql, {
    deletes: writes
      .filter(({ remove }) => remove === 'all' || remove.length > 0)
      .map(({ table }) => table),
    inserts: writes.filter(({ add }) => add.length > 0).map(({ table }) => table),
  });
  const altered = new Set(guards.flatMap((guard) => guard.between));
  await locks.take(
    sql,
    relations.filter(({ oid }) => altered.has(oid)),
    'access exclusive',
  );
  await liftGuards(sql, guards);
  await useAppSettings(sql);
  const whole = writes.filter(({ remove }) => remove === 'all');
  const rows = whole.reduce((sum, { add }) => sum + add.length, 0);
  const isEmptied =
    !embedded &&
    rows >= Math.max(WORTH_TRUNCATING.rows, WORTH_TRUNCATING.perTable * whole.length) &&
    (await truncate(
      sql,
      whole.map(({ table }) => table),
    ));
  for (const { table, remove, add } of writes) {
    const isNew = isEmptied && remove === 'all';
    if (!isNew) await deleteRows(sql, table, remove);
    await (embedded ? insertRows(sql, table, add) : copyIn(sql, table, add, isNew));
  }
  return putGuardsBack(sql, guards);
}
