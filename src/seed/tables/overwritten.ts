import { keyOf, type Column, type Table } from '../../database/catalog/table.js';
import { Parameters, type Row } from '../../database/values.js';
import { shorten } from '../../support/wording.js';
import type { Call } from '../runner/call.js';
import type { Session } from '../runner/session.js';
import { fillingsOf } from '../schema/conventions.js';
import { columnFor } from '../schema/fields.js';
import { cellText, whereSql } from './cells.js';
import type { Cells } from '../runner/member.js';
import { textOf } from './encode.js';
import { rowCells } from './one-row.js';

const SECRET = /pass|secret|token|digest|hash/i;

/** Warns of each value that the script gave and that a trigger then changed or discarded. */
export async function warnOfChanges(
  session: Session,
  call: Call,
  table: Table,
  cells: Cells,
  row: Row,
): Promise<void> {
  const given = call.args.flatMap((argument) => {
    const column = columnFor(table, argument.key);
    const cell = column && cells.get(column);
    // The clock's own columns are put back, or warned of, elsewhere.
    const isClocks = column?.family === 'timestamp' && fillingsOf(table).has(column);
    return column && cell !== undefined && !isClocks
      ? [{ argument, column, text: cellText(cell, column) }]
      : [];
  });
  if (given.length === 0) return;

  // Postgres compares, since it knows that 1.50 is 1.5. The row is read again for AFTER triggers.
  const parameters = new Parameters();
  const hasKey = keyOf(table).length > 0;
  const typed = (text: string | null, { type }: Column): string =>
    `${parameters.bind(text)}::${type}::text`;
  const pairs = given.map(({ column, text }) => {
    const stored = hasKey ? `${column.id}::text` : typed(textOf(row[column.name], column), column);
    return hasKey || column.family !== 'json' ? `${typed(text, column)}, ${stored}` : 'null, null';
  });
  const where = hasKey && whereSql(rowCells(table, { symbol: 'the row', value: row }), parameters);
  const from = where ? ` from ${table.id} where ${where}` : '';
  const [found] = await session.query(
    `select to_json(array[${pairs.join()}]::text[]) as pairs${from}`,
    parameters,
  );
  if (!found)
    return session.diagnostics.warn(call, `a trigger removed the row from ${table.label}.`);

  for (const [index, { argument, column }] of given.entries()) {
    const [ours = null, stored = null] = (found.pairs as (string | null)[]).slice(2 * index);
    if (ours === stored || (column.family === 'number' && ours && stored && +ours === +stored))
      continue;
    const shown = SECRET.test(column.name)
      ? 'another value'
      : JSON.stringify(shorten(stored ?? '', 60));
    const outcome = stored === null ? 'discarded this value of' : 'changed this value of';
    const message = `a trigger on ${table.label} ${outcome} ${column.name}${stored === null ? '' : ` to ${shown}`}.`;
    session.diagnostics.warn(argument, message, 'changed by a trigger');
  }
}
