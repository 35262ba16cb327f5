import { ofKind, type Relation } from './catalog.js';
import { actAsReplica, findGuards } from './guards.js';
import { Refusal, some } from './refusal.js';
import type { Transaction } from './transaction.js';

/** Refuses a role that could not restore the database, whichever tables a run went on to change. */
export async function requireRights(sql: Transaction, relations: Relation[]): Promise<void> {
  await requireOwnership(sql, relations);
  if (await actAsReplica(sql)) return;
  const tables = ofKind(relations, 'table');
  const guards = await findGuards(sql, { deletes: tables, inserts: tables });
  const fixed = guards.filter((guard) => !guard.allowed);
  await refuseAny(sql, 'may not suspend', fixed);
}

export async function requireOwnership(sql: Transaction, relations: Relation[]): Promise<void> {
  const lacking = (what: Relation['lacks']): Relation[] =>
    relations.filter((relation) => relation.lacks === what);
  await refuseAny(sql, 'does not own', lacking('ownership'));
  await refuseAny(sql, 'lacks privileges on', lacking('privileges'));
}

async function refuseAny(
  sql: Transaction,
  problem: string,
  things: { name: string }[],
): Promise<void> {
  if (things.length === 0) return;
  const [{ role }] = await sql.unsafe<[{ role: string }]>('select current_user as role');
  const names = some(things.map(({ name }) => name));
  throw new Refusal(
    `the role "${role}" ${problem} ${names}, so it cannot restore the data. Connect as a superuser, or as the owner of every table with full privileges`,
  );
}
