import type { Column, Constraint, Table } from '../../database/catalog/table.js';
import type { WrittenCall } from '../language/expand.js';
import { columnFor } from '../schema/fields.js';
import { identityOf } from '../tables/cells.js';
import type { Cells } from './member.js';
import { isRandom, settleCall } from '../values/settle.js';
import type { Call } from './call.js';
import type { Planning } from './planning.js';
import type { Plan } from './resolve.js';
import type { Insertion } from './step.js';

/**
 * The unique keys of the rows that the script has planned so far, so that a value drawn at random
 * can be drawn again. It never refuses a row: the database has the last word.
 */
export class Distinct {
  private readonly taken = new Map<Constraint, Set<string>>();
  /** Keys for which drawing again has once been in vain. */
  private readonly full = new Set<Constraint>();

  /** Plans a call, and again with other draws for as long as its row repeats an earlier one's key. */
  plan(
    written: WrittenCall,
    first: Call,
    seed: number | undefined,
    plan: Plan,
    planning: Planning,
  ): { call: Call; work?: ReturnType<Plan> } {
    const { attempts, diagnostics } = planning;
    if (attempts.size > 0) attempts.clear();
    for (let call = first, attempt = 1; ; attempt++) {
      const work = call.broken ? undefined : plan(call, planning);
      if (!work || !('cells' in work) || diagnostics.failed) return { call, work };
      const { table } = work;
      const key = this.claim(table, work.cells);
      if (!key || seed === undefined) return { call, work };
      const { given, parents } = drawnColumns(key, written, work);
      if (this.isWorthTrying(key, attempt, given.length + parents.length)) {
        for (const column of [...given, ...parents]) attempts.set(column, attempt);
      } else if (parents.length > 0) {
        for (const column of parents) attempts.set(column, Infinity);
      } else return { call, work };
      call = settleCall(written, seed, planning, ({ key: name }) => {
        const column = columnFor(table, name);
        return (column && attempts.get(column)) ?? 0;
      });
    }
  }

  /** The key in which these cells repeat an earlier row. If there is none, they are noted. */
  private claim(table: Table, cells: Cells): Constraint | undefined {
    const claims: [Set<string>, string][] = [];
    for (const key of table.constraints) {
      const text = key.kind === 'unique' ? keyText(key, cells) : undefined;
      if (text === undefined) continue;
      const taken = this.taken.get(key) ?? new Set<string>();
      this.taken.set(key, taken);
      if (taken.has(text)) return key;
      claims.push([taken, text]);
    }
    for (const [taken, text] of claims) taken.add(text);
    return undefined;
  }

  /** The last free one of n values takes n draws on average, and hardly ever twenty times that. */
  private isWorthTrying(key: Constraint, attempts: number, columns: number): boolean {
    if (columns === 0) return false;
    const most = Math.min(300_000, 200 + 20 * (this.taken.get(key)?.size ?? 0));
    if (attempts >= most) this.full.add(key);
    return !this.full.has(key);
  }
}

/** The columns of a key that were drawn: by the script's own formulas, or as a `fake_` row's parents. */
function drawnColumns(
  { columns }: Constraint,
  { args }: WrittenCall,
  { table, cells, fake }: Insertion,
): { given: Column[]; parents: Column[] } {
  const drawn = args.filter(({ value }) => isRandom(value)).map(({ key }) => columnFor(table, key));
  return {
    given: columns.filter((column) => drawn.includes(column)),
    parents: columns.filter((column) => fake && cells.has(column) && !fake.fixed.includes(column)),
  };
}

/** Soft deletion is the one condition of a partial index that a new row is sure to meet. */
const UNLESS_DELETED = / WHERE \(?"?(deleted|discarded|archived)_?at"? IS NULL\)?$/i;

function keyText({ columns, isPartial, sql }: Constraint, cells: Cells): string | undefined {
  if (isPartial && !UNLESS_DELETED.test(sql)) return undefined;
  const isCondition = ({ name }: Column): boolean => isPartial === true && /_?at$/i.test(name);
  let text = '';
  for (const column of columns) {
    const identity = identityOf(cells.get(column));
    if (identity === undefined && !isCondition(column)) return undefined;
    text += `${identity}\0`;
  }
  return text.toLowerCase();
}
