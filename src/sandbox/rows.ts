import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Relation } from './catalog.js';
import { Matcher } from './matcher.js';
import type { Transaction } from './transaction.js';

/**
 * A row as a line of COPY's text format. It holds one character for each byte (latin1), so that
 * rows can be cut from a stream and compared without being decoded.
 */
export type Line = string;

/** What turns a table's rows back into the saved ones. */
export interface Difference {
  table: Relation;
  saved: Line[];
  /** How many rows the checkpoint does not have, and where they are unless all saved ones are missing. */
  removed: number;
  extra: string[];
  /** The saved rows that the table does not have. */
  missing: Line[];
}

/** The oid of the type. Naming it saves a round trip for each statement. */
const TEXT = 25;

const BATCH_BYTES = 4 * 2 ** 20;
const BATCH_ADDRESSES = 100_000;

/** A relation's rows in COPY's text format, which every type can be read back from. */
export async function* copyOut(
  sql: Transaction,
  relation: Relation,
  leading: string[] = [],
): AsyncGenerator<Buffer> {
  const columns = [...leading, ...relation.columns.map((column) => column.name)];
  yield* await sql
    .unsafe(`copy (select ${columns.join(', ')} from only ${relation.name}) to stdout`)
    .readable();
}

export function toLines(data: Buffer): Line[] {
  return data.toString('latin1').split('\n').slice(0, -1);
}

export async function compareRows(
  sql: Transaction,
  table: Relation,
  saved: Line[],
): Promise<Difference> {
  const matcher = new Matcher(saved);
  let unfinished = '';
  for await (const chunk of copyOut(sql, table, ['ctid'])) {
    const lines = chunk.toString('latin1').split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    for (const line of lines) {
      const addressEnd = line.indexOf(')') + 1;
      matcher.add(line.slice(addressEnd + 1), line.slice(0, addressEnd));
    }
  }
  const { extra, missing } = matcher.finish();
  return { table, saved, removed: extra.length, extra, missing };
}

export async function deleteRows(
  sql: Transaction,
  table: Relation,
  addresses: string[] | 'all',
): Promise<void> {
  const statement = `delete from only ${table.name}`;
  if (addresses === 'all') return void (await sql.unsafe(statement));
  for (let start = 0; start < addresses.length; start += BATCH_ADDRESSES) {
    const batch = addresses.slice(start, start + BATCH_ADDRESSES);
    const { count } = await sql.unsafe(`${statement} where ctid = any($1::tid[])`, [
      sql.typed(`{"${batch.join('","')}"}`, TEXT),
    ]);
    expectCount(table, count, batch.length);
  }
}

/**
 * Quicker than `insertRows`, but COPY FROM does not work on the embedded database. The rows of a
 * table that `isTruncated` are frozen, or a transaction that began earlier would find it empty.
 */
export async function copyIn(
  sql: Transaction,
  table: Relation,
  lines: Line[],
  isTruncated: boolean,
): Promise<void> {
  const { name, columns } = table;
  // COPY takes whole lines, and no value for a generated column.
  if (lines.length === 0 || columns.length === 0 || columns.some(({ generated }) => generated))
    return insertRows(sql, table, lines);
  const names = columns.map((column) => column.name).join(', ');
  const stream = await sql
    .unsafe(`copy ${name} (${names}) from stdin (freeze ${isTruncated})`)
    .writable();
  await pipeline(
    Readable.from(batches(lines)).map((batch: Line[]) =>
      Buffer.from(`${batch.join('\n')}\n`, 'latin1'),
    ),
    stream,
  );
  expectCount(table, Number(Reflect.get(stream, 'count')), lines.length);
}

export async function insertRows(sql: Transaction, table: Relation, lines: Line[]): Promise<void> {
  const columns = table.columns.filter((column) => !column.generated).map(({ name }) => name);
  // Without "offset 0", Postgres would parse each row again for each column.
  const statement = `
    insert into ${table.name} ${columns.length > 0 ? `(${columns.join(', ')})` : ''}
    overriding system value
    select ${columns.map((name) => `(saved.record).${name}`).join(', ')}
    from (select literal::${table.name} as record
      from unnest(string_to_array($1, chr(10) || chr(10))) literal offset 0) saved`;
  for (const batch of batches(lines)) {
    const { count } = await sql.unsafe(statement, [sql.typed(toRecords(table, batch), TEXT)]);
    expectCount(table, count, batch.length);
  }
}

function* batches(lines: Line[]): Generator<Line[]> {
  let [start, bytes] = [0, 0];
  for (const [index, line] of lines.entries()) {
    bytes += line.length + 1;
    if (bytes < BATCH_BYTES && index < lines.length - 1) continue;
    yield lines.slice(start, index + 1);
    [start, bytes] = [index + 1, 0];
  }
}

/** COPY's separators and escapes in a record, which takes what follows a backslash as it is. */
const IN_RECORD: Record<string, string> = {
  '\t': '","',
  '\n': '")\n\n("',
  '\\N': '\0',
  '"': '\\"',
  '\\\\': '\\\\',
  '\\b': '\b',
  '\\f': '\f',
  '\\n': '\\\n',
  '\\r': '\r',
  '\\t': '\t',
  '\\v': '\v',
};

/**
 * Lines as Postgres's record literals, with an empty line between them. A line break in a value
 * keeps a backslash before it, so no value can hold two in a row.
 */
function toRecords(table: Relation, lines: Line[]): string {
  if (table.columns.length === 0) return lines.map(() => '()').join('\n\n');
  // Every value is quoted in one pass over the whole batch, and then the nulls are taken out.
  // A NUL, which Postgres's text cannot hold, marks them meanwhile.
  const records = `("${lines
    .join('\n')
    .replace(/["\t\n]|\\./g, (found) => IN_RECORD[found] ?? found)}")`.replaceAll('"\0"', '');
  return Buffer.from(records, 'latin1').toString('utf8');
}

function expectCount(table: Relation, actual: number, expected: number): void {
  if (actual !== expected) {
    throw new Error(`${table.name} took a write of ${expected} rows as one of ${actual}`);
  }
}
