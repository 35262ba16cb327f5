/**
 * A script of `add_` commands, from its text to its commit, against hand-written inserts of the same
 * rows in the same run. Each row refers to one made just before it, and the clock moves throughout.
 */
import { drizzle } from 'drizzle-orm/postgres-js';
import { integer, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
import postgres from 'postgres';
import { runSeed } from '../src/seed/run.js';
import { startPostgres } from '../test/support/postgres.js';
import { median } from './support/median.js';

const ROUNDS = 5;
const NOW = '2026-03-02T10:00:00Z';
const MINUTE_MS = 60_000;
const TABLES = ['users', 'posts', 'comments'] as const;

const COLUMNS = `id serial primary key, name text not null,
  created_at timestamptz not null default now(), updated_at timestamptz not null default now()`;
const SCHEMA = `drop table if exists ${TABLES.join()};
  create table users (${COLUMNS}, owner_id int);
  create table posts (${COLUMNS}, owner_id int not null references users);
  create table comments (${COLUMNS}, owner_id int not null references posts)`;
const FINGERPRINT = TABLES.map(
  (t) => `select md5(string_agg(t::text, '' order by id)) from ${t} t`,
).join(' union all ');

interface Row {
  /** An index into TABLES. A row belongs to the latest row of the table before. */
  level: number;
  name: string;
  time: Date;
}

/** Ten rows a minute: a user, three posts, and two comments on each. */
function history(count: number): Row[] {
  return Array.from({ length: count }, (_, index) => ({
    level: [0, 1, 2, 2, 1, 2, 2, 1, 2, 2][index % 10] ?? 0,
    name: `Row number ${index} of a long history`,
    time: new Date(Date.parse(NOW) + (Math.floor(index / 10) + 1) * MINUTE_MS),
  }));
}

function scriptOf(rows: Row[]): string {
  const latest: string[] = [];
  const lines = rows.map(({ level, name }, index) => {
    latest[level] = `r${index}`;
    const owner = level === 0 ? '' : ` owner: ${latest[level - 1]}`;
    const clock = level === 0 ? 'alter_clock {m: 1}\n' : '';
    return `${clock}add_${TABLES[level]?.slice(0, -1)} {as: r${index}${owner} name: "${name}"}`;
  });
  return lines.join('\n');
}

async function connected(
  url: string,
  work: (sql: postgres.Sql) => Promise<unknown>,
): Promise<void> {
  const sql = postgres(url, { max: 1, onnotice() {} });
  await work(sql).finally(() => sql.end());
}

function bareLoop(url: string, rows: Row[]): Promise<void> {
  const inserts = TABLES.map(
    (table) =>
      `insert into ${table} (name, owner_id, created_at, updated_at) values ($1, $2, $3, $3) returning id`,
  );
  return connected(url, (client) =>
    client.begin(async (sql) => {
      const latest: number[] = [];
      for (const { level, name, time } of rows) {
        const values = [name, latest[level - 1] ?? null, time];
        const [row] = await sql.unsafe(inserts[level] ?? '', values, { prepare: true });
        latest[level] = row?.id as number;
      }
    }),
  );
}

function drizzleLoop(url: string, rows: Row[]): Promise<void> {
  const define = (name: string) =>
    pgTable(name, {
      id: serial(),
      name: text(),
      ownerId: integer(),
      createdAt: timestamp(),
      updatedAt: timestamp(),
    });
  const tables = TABLES.map(define);
  return connected(url, (client) =>
    drizzle(client, { casing: 'snake_case' }).transaction(async (db) => {
      const latest: (number | undefined)[] = [];
      for (const { level, name, time } of rows) {
        const table = tables[level] as ReturnType<typeof define>;
        const values = { name, ownerId: latest[level - 1], createdAt: time, updatedAt: time };
        latest[level] = (await db.insert(table).values(values).returning({ id: table.id }))[0]?.id;
      }
    }),
  );
}

const server = await startPostgres({ fsync: true });
try {
  const url = await server.createDatabase();
  const [rows, manyRows] = [history(10_000), history(100_000)];
  const [script, longScript] = [scriptOf(rows), scriptOf(manyRows)];
  const runs = {
    'Showrunner, 10,000': () => runSeed({ script, databaseUrl: url, now: NOW }),
    'postgres.js loop, 10,000': () => bareLoop(url, rows),
    'Drizzle loop, 10,000': () => drizzleLoop(url, rows),
    'Showrunner, 100,000': () => runSeed({ script: longScript, databaseUrl: url, now: NOW }),
  };
  const times = Object.keys(runs).map((): number[] => []);
  const fingerprints = new Set<string>();
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, [name, run]] of Object.entries(runs).entries()) {
      await connected(url, (sql) => sql.unsafe(SCHEMA));
      const start = performance.now();
      await run();
      times[index]?.push(performance.now() - start);
      if (!name.endsWith(' 10,000')) continue;
      await connected(url, async (sql) =>
        fingerprints.add(JSON.stringify(await sql.unsafe(FINGERPRINT))),
      );
    }
  }
  if (fingerprints.size !== 1) throw new Error('The runs did not all write the same rows.');

  const [ours = NaN, bare = NaN, , long = NaN] = times.map(median);
  for (const [index, name] of Object.keys(runs).entries()) {
    const all = times[index] ?? [];
    console.log(
      `${name.padEnd(26)} ${median(all).toFixed(0).padStart(6)} ms   (first run ${all[0]?.toFixed(0)} ms)`,
    );
  }
  console.log(`Showrunner / postgres.js loop: ${(ours / bare).toFixed(2)} (at most 1)`);
  console.log(`100,000 / 10,000 commands: ${(long / ours).toFixed(1)} (at most 12)`);
} finally {
  await server.stop();
}
