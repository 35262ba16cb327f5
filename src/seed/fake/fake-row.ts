import type { Column, Table } from '../../database/catalog/table.js';
import type { Call } from '../runner/call.js';
import type { Planning } from '../runner/planning.js';
import type { Insertion } from '../runner/step.js';
import { columnFor } from '../schema/fields.js';
import { planAdd } from '../tables/add.js';
import { linkParents } from './parents.js';

/**
 * `fake_user {role: owner bio: fake}`. The row's parents are chosen now, so that rows can be sent
 * in batches; its values are made up when it is inserted, and it shows what is taken by then.
 */
export function planFake(table: Table, call: Call, planning: Planning): Insertion {
  const wanted: Column[] = [];
  const args = call.args.filter(({ key, value }) => {
    const asks = value.kind === 'symbol' && value.name === 'fake' && !planning.members.has('fake');
    const column = asks ? columnFor(table, key) : undefined;
    return !column || column.generated || column.labels?.includes('fake') || !wanted.push(column);
  });
  const insertion = planAdd(table, wanted.length > 0 ? { ...call, args } : call, planning);
  const { cells } = insertion;
  const seed = call.seed ?? 0;
  insertion.fake = { seed, wanted, fixed: [...cells.keys()] };
  const attemptOf = (column: Column): number => planning.attempts.get(column) ?? 0;
  linkParents(table, cells, { seed, wanted, attemptOf }, planning);
  return insertion;
}
