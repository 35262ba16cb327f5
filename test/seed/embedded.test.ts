import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import postgres from 'postgres';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { openDatabase, type Database } from '../../src/database/open.js';
import { queryDatabase } from '../../src/database/query.js';
import { makeProject, removeProjects } from '../support/cli.js';

const PATIENT = { timeout: 60_000, interval: 100 };
const stateDir = makeProject({
  'migrations/2_notes.sql': 'create table notes (id serial primary key, n int)',
  'migrations/2_notes.down.sql': 'drop table notes',
  'migrations/10_index.sql': 'create index concurrently on notes (n)',
});
const options = { embedded: true, stateDir, migrations: path.join(stateDir, 'migrations') };
const hostPid = (): number =>
  JSON.parse(readFileSync(path.join(stateDir, 'database', 'host.json'), 'utf8')).pid;
const addMigration = (name: string, text: string) =>
  writeFileSync(path.join(options.migrations, name), text);

async function countNotes(database: Database): Promise<unknown> {
  return (await queryDatabase(database, 'select count(*) from notes')).rows[0][0];
}

/** Another process that opens the database, takes a lock, and stops inside a transaction. */
async function startHolder() {
  const open = new URL('../../dist/database/open.js', import.meta.url);
  const script = `const database = await (await import('${open}')).openDatabase(${JSON.stringify(options)});
    await database.lock('turn');
    await (await database.connect().reserve()).unsafe('begin; insert into notes default values');
    console.log(database.url);`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [url] = await once(child.stdout, 'data');
  return { child, url: String(url).trim() };
}

describe('the embedded database', () => {
  let database: Database;
  beforeAll(async () => {
    const [first, second] = await Promise.all([openDatabase(options), openDatabase(options)]);
    expect(second.url).toBe(first.url);
    await first.close();
    database = second;
  });
  afterAll(async () => {
    await database.close();
    removeProjects();
  });

  it('has its extensions', async () => {
    const sql = database.connect();
    await sql`begin`;
    const names = 'btree_gin btree_gist citext hstore ltree pg_trgm pgcrypto unaccent uuid-ossp';
    for (const name of names.split(' ')) await sql.unsafe(`create extension "${name}"`);
    const [row] = await sql`select encode(digest(unaccent('é'), 'md5'), 'hex') = md5('e') as same`;
    await sql.end();
    expect(row.same).toBe(true);
  });

  it.each([true, false])(
    'keeps the queries and transactions of a pool apart (prepare: %s)',
    async (prepare) => {
      const pool = postgres(database.url, { max: 6, prepare });
      await pool`truncate notes`;
      const numbers = Array.from({ length: 150 }, (_, n) => n);
      const answers = await Promise.all(
        numbers.map(async (n) => {
          if (n % 3 === 0) return (await pool`select ${n}::int as n`)[0].n;
          return pool
            .begin(async (sql) => {
              const [row] = await sql`insert into notes (n) values (${n}) returning n`;
              if (n % 3 === 1) await sql`select 1 / 0`;
              return row.n;
            })
            .catch(() => n);
        }),
      );
      expect(answers).toEqual(numbers);
      expect([...(await pool`select n % 3 as kind, count(*)::int from notes group by 1`)]).toEqual([
        { kind: 2, count: 50 },
      ]);
      await pool.end();
    },
  );

  it('lets a driver look up types on a second connection while its first is in a transaction', async () => {
    const pool = postgres(database.url, { max: 1 });
    await pool`create type mood as enum ('calm', 'glad')`;
    const [row] = await pool.begin((sql) => sql`select ${['calm', 'glad']}::mood[] as moods`);
    expect(row.moods).toEqual(['calm', 'glad']);
    await pool.end();
  });

  it('gives each client its own settings, and notifications to those who listen', async () => {
    const [a, b] = [database.connect(), database.connect()];
    await a`set timezone = 'Asia/Tokyo'`;
    expect((await b`show timezone`)[0].TimeZone).not.toBe('Asia/Tokyo');
    expect((await a`show timezone`)[0].TimeZone).toBe('Asia/Tokyo');

    const heard: string[] = [];
    await a.listen('news', (text) => heard.push(text));
    await b.notify('news', 'hello');
    await vi.waitFor(() => expect(heard).toEqual(['hello']), PATIENT);
    await expect(b`copy notes from stdin`.writable()).rejects.toThrow('cannot COPY FROM STDIN');
    await Promise.all([a.end(), b.end()]);
  });

  it('frees the lock and rolls back the transaction of a process that is killed', async () => {
    const { child, url } = await startHolder();
    expect(url).toBe(database.url);
    const lock = await database.lock('turn', { onWait: () => child.kill('SIGKILL') });
    expect(await countNotes(database)).toBe(50);

    expect(await lock.wanted()).toBe(false);
    const stop = new AbortController();
    const waiting = database.lock('turn', { signal: stop.signal });
    await vi.waitFor(async () => expect(await lock.wanted()).toBe(true), PATIENT);
    stop.abort();
    await expect(waiting).rejects.toThrow('Cancelled');
    await lock.release();
  });

  it('applies new migrations, and refuses one that fails or has changed', async () => {
    addMigration('11_more.sql', 'create table tags (id int);\nalter tabel notes add x int');
    await expect(openDatabase(options)).rejects.toThrow(/11_more\.sql:2:7: syntax error/);
    addMigration('11_more.sql', 'create table tags (id int)');
    await (await openDatabase(options)).close();
    expect((await queryDatabase(database, 'table tags')).columns).toEqual(['id']);
    addMigration('11_more.sql', 'create table labels (id int)');
    await expect(openDatabase(options)).rejects.toThrow('has changed since it was applied');
    addMigration('11_more.sql', 'create table tags (id int)');
  });

  it('comes back with its rows, at the same address, after a query that never ends and after a kill', async () => {
    const { url } = database;
    const endless =
      'with recursive r as (select 1 as n union all select n from r) select count(*) from r';
    await expect(queryDatabase(database, endless, [], { timeMs: 100 })).rejects.toThrow(
      'was stopped',
    );
    expect(await countNotes(database)).toBe(50);

    process.kill(hostPid(), 'SIGKILL');
    await vi.waitFor(async () => expect(await countNotes(database)).toBe(50), PATIENT);
    expect(database.url).toBe(url);
  });

  it('exits when its last user has gone, even by a kill', async () => {
    const { child } = await startHolder();
    await database.close();
    const pid = hostPid();
    child.kill('SIGKILL');
    await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow(), PATIENT);
  });
});
