import type { ISql, Sql } from 'postgres';
import { ShowrunnerError, systemCode } from '../support/errors.js';
import { labelOf, maskRow } from '../support/mask-rows.js';
import { counted, shorten, valueText } from '../support/wording.js';
import { appSearchPath, reserve, type Database } from './database.js';
import { splitSql } from './sql-text.js';
import { losslessParsers, STEADY_SETTINGS, untyped } from './values.js';
import { reasonOf } from './errors.js';

export interface QueryResult {
  columns: string[];
  rows: unknown[][];
  /** There were more rows than these. */
  truncated: boolean;
}

const QUERY_LIMITS = { rows: 100, timeMs: 10_000, cellLength: 300, replyLength: 12_000 };

/** A read-only transaction lets EXPLAIN ANALYZE create a table, so that is refused here. */
const READS = /^[\s(]*(select|with|table|values|show|explain(?!.*\b(create|into|refresh)\b))\b/s;
/** These have effects that a read-only transaction does not stop and a rollback does not undo. */
const ESCAPES =
  /\b(pg_(terminate|cancel)_backend|pg_reload_conf|pg_advisory_lock\w*|pg_stat_reset\w*|pg_(create|drop)_\w+|lo_export|dblink\w*)\s*\(/;
const READ_ONLY_VIOLATION = '25006';
const QUERY_CANCELED = '57014';

function refuse(reason: string): ShowrunnerError {
  return new ShowrunnerError('QUERY_FAILED', reason);
}

const onlyReads = (): ShowrunnerError =>
  refuse('A query here is read-only: a select, or the like. To change data, run a seed script.');

function check(text: string): void {
  const [statement, second] = splitSql(text);
  if (!statement) throw refuse('The query is empty.');
  if (second) throw refuse('Give one statement at a time.');
  if (!READS.test(statement.outline) || ESCAPES.test(statement.outline)) throw onlyReads();
}

async function read(
  { client, sql }: { client: Sql; sql: ISql },
  text: string,
  params: (string | null)[],
  timeMs: number,
): Promise<QueryResult> {
  // The first select fixes the mode: after it, the query cannot switch to read-write.
  await sql.unsafe(
    `begin read only; ${STEADY_SETTINGS}; ${appSearchPath(client)}; set local statement_timeout = ${timeMs}; select`,
  );
  const options = { prepare: false, simple: false };
  const query = sql
    .unsafe(
      text,
      params.map((value) => untyped(sql, value)),
      options,
    )
    .parsers(losslessParsers(client))
    .values();
  let first: { columns?: { name: string }[] } & unknown[][] = [];
  const last = await query.cursor(QUERY_LIMITS.rows + 1, (batch) => {
    first = batch;
    return client.CLOSE;
  });
  return {
    columns: (first.columns ?? last.columns).map(({ name }) => name),
    rows: [...first].slice(0, QUERY_LIMITS.rows),
    truncated: first.length > QUERY_LIMITS.rows,
  };
}

/** Runs one read-only statement, within limits on time and rows. `params` fill `$1` and onward. */
export async function queryDatabase(
  database: Database,
  text: string,
  params: (string | null)[] = [],
  { timeMs = QUERY_LIMITS.timeMs } = {},
): Promise<QueryResult> {
  check(text);
  const connection = await reserve(database);
  const tooSlow = refuse(`The query took over ${timeMs / 1000} s, and was stopped. Narrow it.`);
  let timer: NodeJS.Timeout | undefined;
  // For the embedded database, which has no timeout of its own, and for a query that lifts ours.
  const deadline = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(reject, timeMs + 500, tooSlow);
  });
  try {
    return await Promise.race([read(connection, text, params, timeMs), deadline]);
  } catch (error) {
    if (error === tooSlow) await database.interrupt?.();
    if (error === tooSlow || systemCode(error) === QUERY_CANCELED) throw tooSlow;
    if (systemCode(error) === READ_ONLY_VIOLATION) throw onlyReads();
    throw refuse(`The query failed: ${reasonOf(error)}`);
  } finally {
    clearTimeout(timer);
    // This also rolls the transaction back.
    await connection.client.end({ timeout: 0 });
  }
}

/** A line of column names, then a line per row. */
export function formatRows({ columns, rows, truncated }: QueryResult): string {
  const lines = [columns.join(' | ')];
  let room = QUERY_LIMITS.replyLength;
  for (const row of rows) {
    const named = Object.fromEntries(columns.map((name, at) => [name, row[at]]));
    const cells = row.map((value, at) => maskRow(value, labelOf(named, columns[at] ?? '')));
    const line = cells
      .map((value) => shorten(valueText(value), QUERY_LIMITS.cellLength))
      .join(' | ');
    room -= line.length;
    if (room < 0 && lines.length > 1) break;
    lines.push(shorten(line, QUERY_LIMITS.replyLength));
  }
  const shown = lines.length - 1;
  const count = counted(shown, 'row');
  const isCut = truncated || shown < rows.length;
  lines.push(
    isCut ? `(the first ${count}; there are more. Narrow the query, or count.)` : `(${count})`,
  );
  return lines.join('\n');
}
