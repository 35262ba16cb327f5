import { Parameters } from '../../database/values.js';
import type { Call } from '../runner/call.js';
import type { Action } from '../runner/step.js';
import type { Table } from '../../database/catalog/table.js';
import { cellText, whereSql } from './cells.js';
import { readFilter } from './one-row.js';
import type { Planning } from '../runner/planning.js';

/** `find_role {as: owner name: "Owner"}` */
export function planFind(table: Table, call: Call, planning: Planning): Action {
  const filter = readFilter(table, call, planning);
  return {
    table,
    async run(session) {
      const parameters = new Parameters();
      const matches = `from ${table.id} where ${whereSql(filter, parameters)}`;
      const [row, other] = await session.query(`select * ${matches} limit 2`, parameters);
      if (row && !other) return { value: row };

      const values = [...filter].map(
        ([c, cell]) => `${c.name} ${JSON.stringify(cellText(cell, c))}`,
      );
      const which = values.length > 0 ? ` with ${values.join(' and ')}` : '';
      if (!row) throw new Error(`${table.label} has no row${which}.`);
      const [{ count } = {}] = await session.query(`select count(*) ${matches}`, parameters);
      throw new Error(
        `${table.label} has ${count} rows${which}. Add a column that tells them apart.`,
      );
    },
  };
}
