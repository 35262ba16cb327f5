import type { Relation } from './catalog.js';
import { actAsReplica, findGuards, liftGuards, putGuardsBack } from './guards.js';
import type { TableLocks } from './locks.js';
import { copyIn, deleteRows, insertRows, type Difference } from './rows.js';
import { useAppSettings, type Transaction } from './transaction.js';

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
  for (const { table, remove, add } of writes) {
    await deleteRows(sql, table, remove);
    await (embedded ? insertRows : copyIn)(sql, table, add);
  }
  return putGuardsBack(sql, guards);
}
