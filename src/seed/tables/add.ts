import type { Call } from '../runner/call.js';
import type { Insertion } from '../runner/step.js';
import type { Table } from '../../database/catalog/table.js';
import { fillSupabaseUser } from '../schema/supabase.js';
import { readWrittenCells } from './cells.js';
import { fillTimes } from './times.js';
import type { Planning } from '../runner/planning.js';

/** `add_user {as: ines org: harbour name: "Inês"}` */
export function planAdd(table: Table, call: Call, planning: Planning): Insertion {
  const cells = readWrittenCells(table, call.args, planning, { isNewRow: true });
  fillTimes(cells, table, 'add', planning);
  fillSupabaseUser(cells, table, planning.time);
  return { table, cells };
}
