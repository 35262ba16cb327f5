import { Parameters, type Row } from '../../database/values.js';
import type { Session } from '../runner/session.js';
import { keyOf, type Table } from '../../database/catalog/table.js';
import { textOf } from './encode.js';
import type { Member } from '../runner/member.js';

async function reread(session: Session, table: Table, rows: Row[]): Promise<void> {
  const key = keyOf(table);
  const [first] = key;
  if (!first || first.isArray) return;
  const identify = (row: Row): string => JSON.stringify(key.map(({ name }) => row[name]));
  const parameters = new Parameters();
  const values = parameters.bind(
    textOf(
      rows.map((row) => row[first.name]),
      first,
    ),
  );
  const query = `select * from ${table.id} where ${first.id} = any(${values})`;
  const stored = new Map(
    (await session.query(query, parameters, { once: true })).map((row) => [identify(row), row]),
  );
  for (const row of rows) Object.assign(row, stored.get(identify(row)));
}

/** Brings the cast's rows up to date with what later commands and triggers did to them. */
export async function rereadMembers(session: Session, members: Member[]): Promise<void> {
  const byTable = new Map<Table, Row[]>();
  for (const { table, value } of members) {
    if (!table) continue;
    const rows = byTable.get(table) ?? [];
    byTable.set(table, rows);
    rows.push(value as Row);
  }
  for (const [table, rows] of byTable) await reread(session, table, rows);
}
