import type { Sql } from 'postgres';
import { didYouMean } from '../../support/suggest.js';
import { untyped, type Row } from '../../database/values.js';
import { isRow, keyIn } from '../runner/cast.js';
import type { Session } from '../runner/session.js';
import { keyOf, type Table } from '../../database/catalog/table.js';
import type { Cells } from '../runner/member.js';
import { fillTimes, forceTimes } from '../tables/times.js';
import type { CommandContext } from './define.js';
import { STAMPER, type Stamper, type TableName } from './timestamps.js';

type Clients = Pick<CommandContext, 'db' | 'sql'>;

/** Dates, times and numeric arrays, by oid: Drizzle parses these itself. */
const DRIZZLE_PARSERS = Object.fromEntries(
  [1082, 1083, 1114, 1115, 1182, 1184, 1185, 1231].map((oid) => [oid, null]),
);

function findTable({ catalog }: Session, name: TableName): Table {
  const drizzle = name as unknown as Record<symbol, string | undefined>;
  const label =
    typeof name === 'string'
      ? name
      : [drizzle?.[Symbol.for('drizzle:Schema')], drizzle?.[Symbol.for('drizzle:Name')]]
          .filter(Boolean)
          .join('.');
  const [table, other] = catalog.find(label);
  if (table && !other) return table;
  const labels = catalog.tables.map((known) => known.label);
  throw new Error(`there is no table "${label}" to set times in.${didYouMean(label, labels)}`);
}

async function stampRow(session: Session, row: Row, table: Table, cells: Cells): Promise<Row> {
  const stored = await forceTimes(session, table, row, cells);
  const stamped = { ...row };
  for (const { name, family } of cells.keys()) {
    const key = keyIn(row, name);
    if (key === undefined) continue;
    const wantsDate = row[key] instanceof Date || (row[key] === null && family === 'timestamp');
    stamped[key] = wantsDate ? new Date(stored[name] as string) : stored[name];
  }
  return stamped;
}

function stamperFor(session: Session): Stamper {
  return async <Result>(result: Result, name: TableName, time: Date, event: 'add' | 'update') => {
    const table = findTable(session, name);
    if (keyOf(table).length === 0) throw new Error(`${table.label} has no key to find the row by.`);
    const cells: Cells = new Map();
    fillTimes(cells, table, event, { time: time.getTime(), zone: session.zone });
    const rows: Row[] = [];
    for (const row of [result].flat()) {
      if (!isRow(row)) throw new Error(`there is no row of ${table.label} to set times in.`);
      rows.push(cells.size > 0 ? await stampRow(session, row, table, cells) : row);
    }
    return (Array.isArray(result) ? rows : rows[0]) as Result;
  };
}

async function makeClients(session: Session): Promise<Clients> {
  const { sql } = session;
  // App code may open a transaction of its own: inside the script's, that is a savepoint.
  const nest =
    (client: () => unknown) =>
    (...args: unknown[]): Promise<unknown> =>
      session.savepoint(() => {
        const result = (args.at(-1) as (inner: unknown) => unknown)(client());
        return Array.isArray(result) ? Promise.all(result) : result;
      });
  const begin = nest(() => sql);
  Object.assign(sql, { begin, savepoint: begin, [STAMPER]: stamperFor(session) });

  // Drizzle replaces the parsers and serializers of the client that it is given, which would
  // change what `sql` does. It gets a stand-in that has the same effect on its own queries alone.
  const standIn: object = {
    options: { parsers: {}, serializers: {} },
    unsafe: (text: string, values: unknown[] = []) =>
      sql
        .unsafe(
          text,
          values.map((v) => (typeof v === 'string' ? untyped(sql, v) : (v as never))),
        )
        .parsers(DRIZZLE_PARSERS),
    begin: nest(() => standIn),
    savepoint: nest(() => standIn),
  };
  const { drizzle } = await import('drizzle-orm/postgres-js');
  return { db: drizzle({ client: standIn as Sql }), sql: sql as unknown as Clients['sql'] };
}

const clients = new WeakMap<Session, Clients>();

/** What a project's command is handed. */
export async function contextFor(session: Session, time: number): Promise<CommandContext> {
  const made = clients.get(session) ?? (await makeClients(session));
  clients.set(session, made);
  return { ...made, time: new Date(time), symbols: session.cast as CommandContext['symbols'] };
}
