import type { Call } from '../language/expand.js';
import type { Insertion } from '../runner/step.js';
import type { Table } from '../../database/catalog/table.js';
import { readWrittenCells } from './cells.js';
import { fillTimes } from './times.js';
import type { Planning } from '../runner/planning.js';

/** `add_user {as: ines org: harbour name: "Inês"}` */
export function planAdd(table: Table, call: Call, planning: Planning): Insertion {
  const cells = readWrittenCells(table, call.args, planning);
  fillTimes(cells, table, 'add', planning);
  return { table, cells };
}
