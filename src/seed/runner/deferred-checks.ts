import type { PostgresError } from 'postgres';
import type { Row } from '../../database/values.js';
import type { Call } from './call.js';
import type { Table } from '../../database/catalog/table.js';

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
    const wroteKey = ({ table, rows }: Write): boolean => {
      // The row that was referred to holds the same values under its own column names.
      const key = table.referencedBy.find(({ name }) => name === constraint_name);
      const spellings = [
        table.name === table_name ? columns : [],
        key?.targetColumns.map(({ name }) => name) ?? [],
      ];
      return spellings.some((spelling) =>
        rows.some((row) => spelling.map((column) => String(row[column])).join(', ') === values),
      );
    };
    return this.writes.findLast(wroteKey)?.call;
  }
}
