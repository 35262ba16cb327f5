import type { Relation } from './catalog.js';
import { selectEach, type Transaction } from './transaction.js';

/**
 * Tells untouched tables from the rest without reading their values, and without Postgres's
 * statistics, which lag.
 *
 * Each version of a row carries the id of the transaction that wrote it. Transactions before the
 * horizon had all ended when the checkpoint was taken, so any row written since, even by a
 * transaction that was already open, has an id past the horizon that no row had then. A mark holds
 * the ids past the horizon and the count of rows: an insert or update changes the first, and a
 * delete alone the second. The file and the column count catch a table that was swapped or altered.
 *
 * Ids are reused if a database is put back from a backup, so marks are never stored.
 */
export interface Marks {
  horizon: string;
  byName: Map<string, string>;
}

/** The oldest transaction that was still open when this one took its snapshot. */
export async function readHorizon(sql: Transaction): Promise<string> {
  const [{ horizon }] = await sql.unsafe<[{ horizon: string }]>(
    'select (txid_snapshot_xmin(txid_current_snapshot()) % 4294967296)::text as horizon',
  );
  return horizon;
}

export async function readMarks(
  sql: Transaction,
  relations: Relation[],
  horizon: string,
): Promise<Map<string, string>> {
  const readable = relations.filter((relation) => relation.populated);
  const isNew = `age(xmin) <= (select age('${horizon}'::xid))`;
  const marks = await selectEach<string>(
    sql,
    readable.map(
      ({ oid, name }) => `
        select concat_ws(' ', count(*), count(*) filter (where ${isNew}),
          pg_relation_filenode(${oid}), (select relnatts from pg_class where oid = ${oid}),
          encode(sha256(string_agg(xidsend(xmin), '') filter (where ${isNew})), 'hex'))
        from only ${name}`,
    ),
  );
  return new Map(readable.map(({ name }, index) => [name, marks[index]!]));
}

/** How many rows a table has, if every one has been written between its two marks. */
export function rowsIfAllWritten(before = '', now = ''): number | undefined {
  const [rows, written] = now.split(' ');
  return before.split(' ')[1] === '0' && rows === written ? Number(rows) : undefined;
}

/** The same marks, with those of `tables` read anew. */
export async function updateMarks(
  sql: Transaction,
  { horizon, byName }: Marks,
  tables: Relation[],
): Promise<Marks> {
  return { horizon, byName: new Map([...byName, ...(await readMarks(sql, tables, horizon))]) };
}
