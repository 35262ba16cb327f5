/**
 * Checkpoint plus restore of 50 tables and 100,000 rows, against pg_dump plus pg_restore of the same
 * database in the same run. The server syncs to disk, as a developer's does.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import postgres from 'postgres';
import { openSandbox } from '../src/sandbox/sandbox.js';
import { openDatabase } from '../src/database/open.js';
import { postgresProgram, startPostgres } from '../test/support/postgres.js';
import { median } from './support/median.js';

const ROUNDS = Number(process.argv[2] ?? 5);
const ROWS_PER_TABLE = 2000;
const TABLES = Array.from({ length: 50 }, (_, index) => `t${index}`);

const each = (tables: string[], statement: (table: string, index: number) => string): string =>
  tables.map(statement).join(';\n');

/** Each table refers to the one before it. */
const SCHEMA = each(
  TABLES,
  (table, index) => `
    create table ${table} (
      id bigserial primary key,
      parent_id bigint references ${TABLES[index - 1] ?? table} on delete cascade,
      name text not null,
      amount numeric(10, 2),
      details jsonb,
      created_at timestamptz not null default now()
    );
    create index on ${table} (parent_id);
    insert into ${table} (parent_id, name, amount, details)
    select n, 'Row ' || md5(n::text), n / 7.0, jsonb_build_object('rank', n, 'tags', array['a', 'b'])
    from generate_series(1, ${ROWS_PER_TABLE}) n`,
);

const edit = (table: string): string => `
  insert into ${table} (parent_id, name) select n, 'New' from generate_series(1, 10) n;
  update ${table} set name = 'Edited' where id <= 10`;

const RUNS: Record<string, string> = {
  'no table touched': 'select',
  '20 rows in each of 3 tables': each(TABLES.slice(0, 3), edit),
  '20 rows in every table': each(TABLES, edit),
  'every row': each(TABLES, (table) => `update ${table} set amount = amount + 1`),
};

const FINGERPRINT = TABLES.map(
  (
    table,
  ) => `select md5(string_agg(t::text, '' order by id)), (select last_value from ${table}_id_seq)
    from ${table} t`,
).join(' union all ');

async function timed<T>(work: () => T | Promise<T>): Promise<[number, T]> {
  const start = performance.now();
  const result = await work();
  return [performance.now() - start, result];
}

async function dumpAndRestore(url: string, folder: string): Promise<[number, number]> {
  const file = path.join(folder, 'dump');
  const run = async (program: string, ...args: string[]): Promise<number> =>
    (await timed(() => execFileSync(postgresProgram(program), args)))[0];
  return [
    await run('pg_dump', '-Fc', '-f', file, url),
    await run('pg_restore', '--clean', '-d', url, file),
  ];
}

async function measure(url: string, role: string, folder: string): Promise<void> {
  const app = postgres(url, { max: 1, onnotice() {} });
  const database = await openDatabase({ url });
  const fingerprint = async (): Promise<string> =>
    JSON.stringify((await app.unsafe(FINGERPRINT).values()).toSorted());
  const original = await fingerprint();
  const samples = Object.entries(RUNS).map(([name, run]) => ({
    name,
    run,
    checkpoint: [] as number[],
    restore: [] as number[],
  }));
  const peer: [number, number][] = [];

  for (let round = 0; round < ROUNDS; round++) {
    peer.push(await dumpAndRestore(url, folder));
    await app.unsafe('vacuum analyze');
    for (const { name, run, checkpoint, restore } of samples) {
      const [checkpointMs, sandbox] = await timed(() =>
        openSandbox(database, { stateDir: folder }),
      );
      await app.unsafe(run);
      const [restoreMs] = await timed(sandbox.close);
      if ((await fingerprint()) !== original) throw new Error(`Not restored after: ${name}`);
      checkpoint.push(checkpointMs);
      restore.push(restoreMs);
    }
  }
  await Promise.all([app.end(), database.close()]);

  const [dump, load] = [median(peer.map(([ms]) => ms)), median(peer.map(([, ms]) => ms))];
  console.log(
    `\nAs ${role}. pg_dump: ${Math.round(dump)} ms; pg_restore: ${Math.round(load)} ms\n`,
  );
  console.log(
    '| The run changed | Checkpoint | Restore | Restore, to pg_restore | Both, to both |',
  );
  console.log('|---|---|---|---|---|');
  for (const { name, checkpoint, restore } of samples) {
    const [taking, restoring] = [median(checkpoint), median(restore)];
    const ratios = [restoring / load, (taking + restoring) / (dump + load)].map((it) =>
      it.toFixed(2),
    );
    console.log(
      `| ${name} | ${Math.round(taking)} ms | ${Math.round(restoring)} ms | ${ratios.join(' | ')} |`,
    );
  }
}

const server = await startPostgres({ fsync: true });
const folder = mkdtempSync(path.join(tmpdir(), 'showrunner-bench-'));
try {
  console.log(`${TABLES.length} tables of ${ROWS_PER_TABLE} rows, median of ${ROUNDS} rounds`);
  await measure(await server.createDatabase(SCHEMA), 'a superuser', folder);
  const owned = await server.createDatabase(`
    create role owner login; grant create on schema public to owner; set role owner; ${SCHEMA}`);
  await measure(owned.replace('postgres@', 'owner@'), 'an owner who is no superuser', folder);
} finally {
  await server.stop();
  rmSync(folder, { recursive: true, force: true });
}
