import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { restoreWaiting } from '../../src/sandbox/sandbox.js';
import { openDatabase, type Database } from '../../src/database/open.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { startPostgres, type PostgresServer } from '../support/postgres.js';
import { CASES } from './schemas.js';
import {
  BLOG,
  checkpointFiles,
  connect,
  endClients,
  fixture,
  leaveWaiting,
  onServer,
  type Fixture,
} from './support.js';

let server: PostgresServer;
let embedded: Database;
let bySuperuser: Database;
let byOwner: Database;

beforeAll(async () => {
  [server, embedded] = await Promise.all([
    startPostgres(),
    openDatabase({ embedded: true, stateDir: makeProject() }),
  ]);
  bySuperuser = await openDatabase({ url: await server.createDatabase('create role owner login') });
  byOwner = (await onServer(server, '', 'owner')).database;
});
afterEach(endClients);
afterAll(async () => {
  await Promise.all([server.stop(), embedded.close()]);
  removeProjects();
});

/** Emptying a database is much quicker than making one. */
async function refill(database: Database, role: string, schema: string): Promise<Fixture> {
  const admin = connect(database.url.replace('owner@', 'postgres@'));
  const schemas = await admin`select oid::regnamespace::text as name from pg_namespace
    where nspname !~ '^pg_' and nspname <> 'information_schema'`;
  await admin.unsafe(`drop schema ${schemas.map(({ name }) => name).join()} cascade`);
  await admin.unsafe(`set role ${role}; create schema public; ${schema}; reset role`);
  return fixture(database, admin);
}

const onEmbedded = (schema: string) => refill(embedded, 'postgres', schema);

describe.each([
  ['a superuser', (schema: string) => refill(bySuperuser, 'postgres', schema)],
  ['an owner who is no superuser', (schema: string) => refill(byOwner, 'owner', schema)],
  ['the embedded database', onEmbedded],
])('with %s', (_, prepare) => {
  test.each(Object.entries(CASES))('restores %s', async (_, { schema, run, changed }) => {
    const db = await prepare(schema);
    const before = await db.state();
    const sandbox = await db.open();
    try {
      expect(await db.state()).toEqual(before);
      for (const restore of [sandbox.reset, sandbox.close]) {
        await db.run(run);
        expect(await db.state()).not.toEqual(before);
        const { tables, warnings } = await restore();
        expect(await db.state()).toEqual(before);
        expect(warnings).toEqual([]);
        if (changed) expect(tables.map(({ name }) => name)).toEqual(changed);
      }
    } finally {
      await sandbox.close();
    }
    expect(checkpointFiles(db.stateDir)).toEqual([]);
  });

  test('restores any text after any edits', async () => {
    const db = await prepare('create table notes (a text, b text[])');
    const unit = fc.constantFrom(...'\\"\n\t\r,()N.{} aé🕒');
    const text = fc.option(fc.string({ unit, maxLength: 6 }));
    const rows = fc.array(fc.tuple(text, text), { maxLength: 12 });
    const add = (values: unknown) => db.admin`
      insert into notes select pair->>0, array[pair->>1]
      from json_array_elements(${JSON.stringify(values)}::text::json) pair`;
    await fc.assert(
      fc.asyncProperty(rows, rows, async (saved, added) => {
        await add(saved);
        const before = await db.state();
        const sandbox = await db.open();
        await db.run('delete from notes where coalesce(length(a), 0) % 2 = 0');
        await add(added);
        await sandbox.close();
        expect(await db.state()).toEqual(before);
      }),
      { seed: 6, numRuns: 6 },
    );
  });

  test('keeps the order of a small table, and leaves other rows where they are', async () => {
    const db = await prepare(`${BLOG}
      create table big as select n, repeat('x', 5000) || n as body from generate_series(1, 2000) n`);
    const versions = () =>
      db.run('select xmin, ctid from posts union all select xmin, ctid from big where n > 1900');
    const before = await versions();
    const sandbox = await db.open();
    await db.run(`update users set name = 'Ana' where id = 1; delete from big where n <= 1900`);
    expect((await sandbox.close()).tables).toEqual([
      { name: 'public.users', removed: 1, putBack: 1 },
      { name: 'public.big', removed: 0, putBack: 1900 },
    ]);
    expect(await db.run('select name from users')).toEqual([{ name: 'Inês' }, { name: 'Tom' }]);
    expect(await db.run('select count(distinct body)::int from big')).toEqual([{ count: 2000 }]);
    expect(await versions()).toEqual(before);
  });

  test('restores a large table in which every row changed, and then one in which one did', async () => {
    const db = await prepare('create table big as select n from generate_series(1, 1200) n');
    const before = await db.state();
    const sandbox = await db.open();
    await db.run('update big set n = -n; insert into big values (0)');
    expect((await sandbox.reset()).tables).toEqual([
      { name: 'public.big', removed: 1201, putBack: 1200 },
    ]);
    expect(await db.state()).toEqual(before);
    await db.run('update big set n = 0 where n = 7');
    expect((await sandbox.close()).tables).toEqual([
      { name: 'public.big', removed: 1, putBack: 1 },
    ]);
    expect(await db.state()).toEqual(before);
  });
});

describe('the embedded database', () => {
  test('keeps no trace of a sandbox in its one session', async () => {
    const db = await onEmbedded(BLOG);
    const session = () =>
      db.run(`select name, setting from pg_settings
        union all select name, statement from pg_prepared_statements where statement ~ 'users|posts'
        union all select mode, relation::text from pg_locks where relation >= 16384`);
    const before = await session();
    const sandbox = await db.open();
    await db.run('delete from users');
    await sandbox.close();
    expect(await session()).toEqual(before);
    await expect(db.run('insert into posts (author) values (9)')).rejects.toThrow('foreign key');
  });

  test('keeps its identity, which is not that of the template it was copied from', async () => {
    const db = await onEmbedded(BLOG);
    const file = await leaveWaiting(db);
    const content = readFileSync(file);
    expect(await restoreWaiting(embedded, db)).toMatchObject({
      sequences: ['public.users_id_seq'],
    });
    // As it is in a new folder.
    await db.run(`comment on database postgres is 'default administrative connection database'`);
    writeFileSync(file, content);
    await expect(restoreWaiting(embedded, db)).rejects.toThrow('another database');
  });
});

describe('on a server', () => {
  test('loses nothing to the settings of the database', async () => {
    const db = await onServer(server, CASES['every type']!.schema);
    const before = await db.state();
    const settings = [
      `datestyle = 'SQL, DMY'`,
      'intervalstyle = sql_standard',
      'extra_float_digits = -5',
      `timezone = 'Asia/Kolkata'`,
      'array_nulls = off',
      'standard_conforming_strings = off',
      'default_transaction_read_only = on',
    ];
    const [{ name }] = await db.run('select current_database() as name');
    await db.run(settings.map((setting) => `alter database ${name} set ${setting}`).join(';'));
    const sandbox = await db.open();
    await db.run(`delete from all_types; alter database ${name} set datestyle = 'SQL, MDY'`);
    await sandbox.close();
    expect(await db.state()).toEqual(before);
  });

  test('makes the app forget the ids it has cached', async () => {
    const db = await onServer(server, 'create sequence ids cache 20');
    const sandbox = await db.open();
    await db.run(`select nextval('ids')`);
    await sandbox.close();
    expect(await db.run(`select nextval('ids')::int`)).toEqual([{ nextval: 1 }]);
  });

  test('deletes from a published table that has no key', async () => {
    const db = await onServer(server, 'create table log (line text)', 'owner');
    await db.run('create publication everything for all tables');
    const before = await db.state();
    const sandbox = await db.open();
    await db.run(`insert into log values ('seen')`);
    await sandbox.close();
    expect(await db.state()).toEqual(before);
  });

  test('leaves in place an untouched row that no longer passes its check', async () => {
    const db = await onServer(
      server,
      `create table tokens (ends timestamptz check (ends > now()));
       insert into tokens values (now() + '1 microsecond'), ('infinity')`,
    );
    const before = await db.state();
    const sandbox = await db.open();
    await db.run(`delete from tokens where ends = 'infinity'`);
    await sandbox.close();
    expect(await db.state()).toEqual(before);
  });

  test('restores rows that already broke a foreign key, and says what an owner had to do', async () => {
    const db = await onServer(server, BLOG, 'owner');
    await db.run(`set session_replication_role = replica; insert into posts (author) values (404);
      reset session_replication_role`);
    const { posts } = await db.state();
    const sandbox = await db.open();
    await db.run('delete from posts');
    expect((await sandbox.reset()).warnings).toEqual([
      expect.stringMatching(/posts_author_fkey on public.posts .* NOT VALID/),
    ]);
    await db.run('delete from posts');
    await sandbox.close();
    expect(await db.state()).toMatchObject({ posts });
    await expect(db.run('insert into posts (author) values (9)')).rejects.toThrow('foreign key');
  });

  test.each([
    ['postgres', 1],
    ['owner', 2],
  ])(
    "as %s, restores an extension's table only if the role could change it",
    async (role, rows) => {
      const db = await onServer(server, BLOG, role);
      await db.run(`create extension citext; create table units (name text); insert into units values ('m');
      alter extension citext add table units; grant select on units to public`);
      const sandbox = await db.open();
      await db.run(`insert into units values ('km'); delete from posts`);
      await sandbox.close();
      expect(await db.run('table units')).toHaveLength(rows);
      expect(await db.run('table posts')).toHaveLength(2);
    },
  );
});
