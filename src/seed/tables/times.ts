import type { Zone } from '../clock/zone.js';
import { Parameters, type Row } from '../../database/values.js';
import type { Call } from '../runner/call.js';
import type { Session } from '../runner/session.js';
import { CURRENT_TIME, fillingsOf, movesOnUpdate } from '../schema/conventions.js';
import { keyOf, namesOf, type Column, type Table } from '../../database/catalog/table.js';
import type { Cell, Cells } from '../runner/member.js';
import { timeText } from './encode.js';
import { rowCells, updateRow } from './one-row.js';

export interface Moment {
  time: number;
  zone: Zone;
}

const STRING_OR_CURRENT_TIME = new RegExp(`'[^']*'|${CURRENT_TIME.source}`, 'g');

/** A default's expression, with the clock's time wherever it asks for the current one. */
export function defaultAt(text: string, { time, zone }: Moment, parameters: Parameters): string {
  return text.replace(STRING_OR_CURRENT_TIME, (found) => {
    if (found.startsWith("'")) return found;
    if (found === 'CURRENT_DATE') return `${parameters.bind(zone.wallText(time))}::date`;
    const instant = `${parameters.bind(new Date(time).toISOString())}::timestamptz`;
    if (/^(CURRENT_|LOCAL)TIME\b/.test(found)) return `${instant}::timetz`;
    return found.startsWith('LOCAL') ? `${instant}::timestamp` : instant;
  });
}

/** Gives the clock's time to the columns that take it, unless they have a value already. */
export function fillTimes(
  cells: Cells,
  table: Table,
  event: 'add' | 'update',
  moment: Moment,
): void {
  // Planning goes on moving its clock, and a default is written out later.
  const then = { time: moment.time, zone: moment.zone };
  for (const [column, filling] of fillingsOf(table)) {
    if (filling === 'key' || cells.has(column)) continue;
    if (event === 'update' ? !movesOnUpdate(column) : filling === 'edited') continue;
    cells.set(
      column,
      filling === 'timed-default'
        ? { expression: (parameters) => defaultAt(column.default ?? '', then, parameters) }
        : timeText(moment.time, column, moment.zone),
    );
  }
}

/** Runs `write` with triggers and rules off. Undefined, with nothing run, for a role that may not. */
export async function withoutTriggers<T>(
  session: Session,
  write: () => Promise<T>,
): Promise<T | undefined> {
  const [{ was } = {}] = await session.query(
    `select was, set_config('session_replication_role', 'replica', true)
    from (select current_setting('session_replication_role') as was offset 0) earlier
    where current_setting('is_superuser') = 'on'`,
  );
  if (!was) return undefined;
  const result = await write();
  const parameters = new Parameters();
  const role = parameters.bind(was as string);
  await session.query(`select set_config('session_replication_role', ${role}, true)`, parameters);
  return result;
}

/** Writes times to a stored row, past any trigger that would put the real time there. */
export async function forceTimes(
  session: Session,
  table: Table,
  row: Row,
  times: Cells,
): Promise<Row> {
  const write = (): Promise<Row> =>
    updateRow(session, table, rowCells(table, { symbol: 'the row', value: row }), times);
  return (table.runsCode && (await withoutTriggers(session, write))) || write();
}

function overwritten(table: Table, cells: Cells, row: Row): Cells {
  const fillings = fillingsOf(table);
  const differs = ([column, cell]: [Column, Cell]): boolean =>
    fillings.has(column) &&
    column.family === 'timestamp' &&
    typeof cell === 'string' &&
    cell.endsWith('Z') &&
    Math.abs(Date.parse(cell) - Date.parse(row[column.name] as string)) >= 1000;
  return new Map([...cells].filter(differs));
}

/** Many schemas have a trigger that sets `updated_at` to the real time. This undoes that. */
export async function restoreTimes(
  session: Session,
  call: Call,
  table: Table,
  cells: Cells,
  row: Row,
): Promise<Row> {
  const times = table.runsCode ? overwritten(table, cells, row) : undefined;
  if (!times?.size) return row;
  const stored = keyOf(table).length > 0 ? await forceTimes(session, table, row, times) : row;
  const lost = [...overwritten(table, cells, stored).keys()];
  if (lost.length > 0) {
    session.diagnostics.warn(
      call,
      `a trigger on ${table.label} overwrote ${namesOf(lost)}. Seed as a superuser to keep the clock's time.`,
    );
  }
  return stored;
}
