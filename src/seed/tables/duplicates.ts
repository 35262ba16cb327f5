import type { PostgresError } from 'postgres';
import { Parameters } from '../../database/values.js';
import type { Session } from '../runner/session.js';
import type { Insertion, Step } from '../runner/step.js';

/** Whether the row that holds the key in an error was written by this transaction. */
async function isOurs(
  session: Session,
  id: string,
  { detail = '' }: PostgresError,
): Promise<boolean | undefined> {
  const [, columns, values = ''] = /^[^(]*\((.+?)\)=\((.*)\)[^)]*$/s.exec(detail) ?? [];
  if (columns === undefined) return undefined;
  const parameters = new Parameters();
  // Postgres wrote the columns, or the index's expressions, as SQL.
  const query = `select bool_or(age(xmin) <= 0) as ours from ${id} where concat_ws(', ', ${columns}) = ${parameters.bind(values)}`;
  const [row] = await session
    .savepoint(() => session.query(query, parameters, { once: true }))
    .catch(() => []);
  return (row?.ours as boolean | null | undefined) ?? undefined;
}

/** Where the other row came from, and so what to do about a duplicate key. */
export async function duplicateAdvice(
  session: Session,
  { work: { table, fake } }: Step<Insertion>,
  error: PostgresError,
): Promise<string> {
  const { catalog } = session;
  const other =
    catalog.tables.find((t) => t.name === error.table_name && t.schema === error.schema_name) ??
    table;
  const noun = catalog.commandName(other);
  const ours = await isOurs(session, other.id, error);
  const lead = other === table ? '\n' : `\nA trigger adds a row to ${other.label}. `;
  if (ours === undefined) return lead.trimEnd();
  if (!ours) {
    return `${lead}The other row was there before this script. If an earlier run added it, open the script with delete_${noun} {… cascade: true}; to use it, write find_${noun}.`;
  }
  const more = fake
    ? ' If all values or combinations are used up, add more rows to choose from, or make fewer of these.'
    : '';
  return `${lead}The other row comes from this same run: from a line or a pass above, or from a trigger. Give this one another value, or change that row with update_${noun}.${more}`;
}
