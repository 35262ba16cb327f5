import type { PostgresError } from 'postgres';
import type { Row } from '../database/values.js';
import type { Call } from '../language/expand.js';
import type { Table } from '../schema/table.js';

interface Write {
  call: Call;
  table: Table;
  /** What was written, or for a delete what was there. */
  rows: Row[];
}

/**
 * Django's foreign keys, and any other deferred constraint, fail only once the script has ended.
 * This remembers enough to tell which line broke them.
 */
export class DeferredChecks {
  private readonly writes: Write[] = [];

  note(call: Call, table: Table, rows: Row[]): void {
    if (table.defersChecks) this.writes.push({ call, table, rows });
  }

  /** The last call that wrote the key in the error, if a table command did. */
  blame({ table_name, constraint_name, detail = '' }: PostgresError): Call | undefined {
    const [, names = '', values] = /\((.+?)\)=\((.*)\)/s.exec(detail) ?? [];
    const columns = names.split(', ').map((name) => name.replace(/^"|"$/g, ''));
    const isConcerned = ({ table }: Write): boolean =>
      table.name === table_name || table.referencedBy.some(({ name }) => name === constraint_name);
    const holdsKey = (row: Row): boolean =>
      columns.map((column) => String(row[column])).join(', ') === values;
    return this.writes.findLast((write) => isConcerned(write) && write.rows.some(holdsKey))?.call;
  }
}
