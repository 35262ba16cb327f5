import { Parameters, type Row } from '../../database/values.js';
import type { Call, Given } from '../runner/call.js';
import type { Argument } from '../language/syntax.js';
import { meaningOf, reportUnbound } from '../runner/cast.js';
import type { Session } from '../runner/session.js';
import { fieldOf } from '../schema/fields.js';
import { fold, singularOf } from '../../database/catalog/names.js';
import { keyOf, type Table } from '../../database/catalog/table.js';
import { cellSql, readCells, whereSql } from './cells.js';
import type { Cells, Member } from '../runner/member.js';
import type { Planning } from '../runner/planning.js';

/** The values that pick a member's row: its key, or all that it has in a table without one. */
export function rowCells(table: Table, member: Member): Cells {
  const key = keyOf(table);
  const columns = key.length > 0 ? key : table.columns;
  return new Map(columns.map((column) => [column, { member, column }]));
}

/** Whether the argument is the `user: ines` of `update_user`, rather than one of its columns. */
function namesRow(
  table: Table,
  { key, quoted, value }: Argument<Given>,
  planning: Planning,
): boolean {
  if (quoted) return false;
  const singular = singularOf(table.name);
  const isOwnName = planning.catalog.find(key).includes(table) || fold(key) === fold(singular);
  const { column, references } = fieldOf(table, key);
  // The last word will do for a long name: user, for auth_user.
  if (references.length === 0) return isOwnName || singular.endsWith(`_${key}`);
  if (!isOwnName) return false;
  // The key could be either, as where comments has a column "comment". The value decides.
  const meaning = meaningOf(value, planning);
  if (meaning.kind === 'member' && (meaning.member.table ?? table) === table) return true;
  return (
    !column && references.every(({ foreignKeys }) => foreignKeys.every((k) => k.target === table))
  );
}

export interface NamedRow {
  where: Cells;
  member?: Member;
  /** The call's other arguments. */
  rest: Argument<Given>[];
}

/** The row that a call names by the table's singular, with a cast member or with its id. */
export function namedRow(table: Table, call: Call, planning: Planning): NamedRow | undefined {
  const argument = call.args.find((candidate) => namesRow(table, candidate, planning));
  if (!argument) return undefined;
  const rest = call.args.filter((other) => other !== argument);
  const { value } = argument;
  const meaning = meaningOf(value, planning);
  const [only, second] = keyOf(table);

  if (meaning.kind === 'member') {
    const { member } = meaning;
    if ((member.table ?? table) === table) return { where: rowCells(table, member), member, rest };
    const problem = `${member.symbol} is a row of ${member.table?.label}, not of ${table.label}.`;
    planning.diagnostics.error(value, problem);
  } else if (meaning.kind === 'word') {
    reportUnbound(value, meaning.name, planning);
  } else if (only && !second) {
    return { where: readCells(table, [{ ...argument, key: only.name }], planning), rest };
  } else {
    planning.diagnostics.error(value, `${argument.key}: takes a symbol from the cast.`);
  }
  return { where: new Map(), rest };
}

/** The conditions of a `find_` or a `delete_`: column values, and perhaps a named row. */
export function readFilter(table: Table, call: Call, planning: Planning): Cells {
  const named = namedRow(table, call, planning);
  const cells = readCells(table, named?.rest ?? call.args, planning);
  for (const [column, cell] of named?.where ?? []) {
    if (cells.has(column)) planning.diagnostics.error(call, `${column.name} is given twice.`);
    cells.set(column, cell);
  }
  return cells;
}

export async function updateRow(
  session: Session,
  table: Table,
  where: Cells,
  cells: Cells,
): Promise<Row> {
  const parameters = new Parameters();
  const changes = [...cells].map(([c, cell]) => `${c.id} = ${cellSql(cell, c, parameters)}`);
  const [row, other] = await session.query(
    `update ${table.id} set ${changes.join(', ')} where ${whereSql(where, parameters)} returning *`,
    parameters,
  );
  if (!row) throw new Error(`that row is not in ${table.label}.`);
  if (other)
    throw new Error(`${table.label} has no key, and several rows are the same as that one.`);
  return row;
}
