import type { Call } from '../runner/call.js';
import type { Action } from '../runner/step.js';
import { fieldOf } from '../schema/fields.js';
import { keyOf, type Table } from '../../database/catalog/table.js';
import { readCells, readWrittenCells } from './cells.js';
import { namedRow, updateRow, type NamedRow } from './one-row.js';
import { warnOfChanges } from './overwritten.js';
import { fillTimes, restoreTimes } from './times.js';
import type { Planning } from '../runner/planning.js';

/** The row whose whole key is among the arguments, as in `update_user {id: 7 name: "Inês"}`. */
function keyedRow(table: Table, call: Call, planning: Planning): NamedRow | undefined {
  const key = keyOf(table);
  const keyArgs = call.args.filter((argument) => {
    const { column, references } = fieldOf(table, argument.key);
    return key.some((part) => part === (column ?? references[0]?.column));
  });
  if (key.length === 0 || keyArgs.length !== key.length) return undefined;
  const rest = call.args.filter((argument) => !keyArgs.includes(argument));
  return { where: readCells(table, keyArgs, planning), rest };
}

/** `update_user {user: ines role: owner}` */
export function planUpdate(table: Table, call: Call, planning: Planning): Action | undefined {
  const { catalog, diagnostics } = planning;
  const row = namedRow(table, call, planning) ?? keyedRow(table, call, planning);
  const cells = readWrittenCells(table, row?.rest ?? call.args, planning);
  if (!row) {
    const name = catalog.commandName(table);
    return diagnostics.error(
      call,
      `${call.name} needs "${name}:" and a symbol, to name the row. Bind one with add_${name} or find_${name}.`,
    );
  }
  fillTimes(cells, table, 'update', planning);
  if (cells.size === 0 && row.rest.length === 0) {
    return diagnostics.error(call, `${call.name} has no column to change.`);
  }
  // A copy, since the first is also what the row's own insert will write.
  if (row.member?.cells) row.member.cells = new Map([...row.member.cells, ...cells]);

  return {
    table,
    async run(session) {
      const updated = await updateRow(session, table, row.where, cells);
      const stored = await restoreTimes(session, call, table, cells, updated);
      if (table.runsCode)
        await warnOfChanges(session, { ...call, args: row.rest }, table, cells, stored);
      session.sequences.noteWritten(table, cells);
      session.deferred.note(call, table, [
        Object.fromEntries([...cells.keys()].map(({ name }) => [name, stored[name]])),
      ]);
      // In place, so that the cast shows the change.
      if (row.member?.table) Object.assign(row.member.value as object, stored);
      return { value: stored };
    },
  };
}
