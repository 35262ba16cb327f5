import { Parameters } from '../../database/values.js';
import { forgetParents } from '../fake/fillers.js';
import type { Call } from '../runner/call.js';
import type { Action } from '../runner/step.js';
import type { Table } from '../../database/catalog/table.js';
import { deleteWithDependants } from './cascade.js';
import { whereSql } from './cells.js';
import { readFilter } from './one-row.js';
import type { Planning } from '../runner/planning.js';

/** `delete_org {subdomain: "harbour" cascade: true}` */
export function planDelete(table: Table, call: Call, planning: Planning): Action | undefined {
  const { diagnostics } = planning;
  const option = call.args.find(({ key, quoted }) => key === 'cascade' && !quoted);
  const args = call.args.filter((argument) => argument !== option);
  if (option && option.value.kind !== 'boolean') {
    diagnostics.error(option.value, 'cascade: takes true or false.');
  }
  if (call.symbol) diagnostics.error(call, `${call.name} has no result for "as:" to bind.`);
  if (args.length === 0) {
    return diagnostics.error(
      call,
      `${call.name} has no filter, and would delete every row of ${table.label}. Give a column and its value.`,
    );
  }
  const cascades = option?.value.kind === 'boolean' && option.value.value;
  const filter = readFilter(table, { ...call, args }, planning);

  return {
    table,
    async run(session) {
      forgetParents(session);
      if (cascades) {
        const { rows, orphans } = await deleteWithDependants(session, table, filter);
        if (orphans.length > 0) {
          const problem = `this leaves ${orphans.join(', ')}: no foreign key ties them to the deleted rows, and a new row with the same key would adopt them. Delete them first.`;
          diagnostics.warn(call, problem, 'orphans');
        }
        return { rows };
      }
      const parameters = new Parameters();
      const returning = table.defersChecks ? ' returning *' : '';
      const deleted = await session.query(
        `delete from ${table.id} where ${whereSql(filter, parameters)}${returning}`,
        parameters,
      );
      session.deferred.note(call, table, deleted);
      return { rows: deleted.count };
    },
  };
}
