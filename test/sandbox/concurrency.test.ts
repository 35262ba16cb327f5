import { rmSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { restoreWaiting } from '../../src/sandbox/sandbox.js';
import { removeProjects } from '../support/cli.js';
import { startPostgres, type PostgresServer } from '../support/postgres.js';
import {
  BLOG,
  DEMO,
  checkpointFiles,
  connect,
  endClients,
  fixture,
  onServer,
  type Fixture,
  failure,
} from './support.js';

let server: PostgresServer;

beforeAll(async () => {
  server = await startPostgres();
  await server.createDatabase('create role owner login');
});
afterEach(endClients);
afterAll(async () => {
  await server.stop();
  removeProjects();
});

async function untilBlocked(db: Fixture): Promise<void> {
  const blocked = async () =>
    expect(await db.run(`select 1 from pg_locks where not granted`)).not.toHaveLength(0);
  await vi.waitFor(blocked, { timeout: 60_000, interval: 10 });
}

describe('while the app is connected', () => {
  test('sees the writes of transactions that were open during the checkpoint', async () => {
    const db = await onServer(server, BLOG);
    const [early, late] = [connect(db.url), connect(db.url)];
    await early.unsafe(
      `begin; savepoint nested; update posts set title = 'Late' where id = 1; release nested`,
    );
    await late.unsafe(`begin; update users set name = 'Thomas' where id = 2`);
    await db.run(`update posts set title = 'Saved' where id = 2`);
    const before = await db.state();
    const sandbox = await db.open();
    await Promise.all([early.unsafe('commit'), late.unsafe('commit')]);
    await sandbox.close();
    expect(await db.state()).toEqual(before);
  });

  test.each([
    [
      'two tables that swapped names',
      'alter table a rename to c; alter table b rename to a; alter table c rename to b',
    ],
    ['a column that was dropped and added', 'alter table a drop n; alter table a add n int'],
    ['a change behind a vacuum', 'update a set n = 5', 'vacuum (full, freeze)'],
  ])('sees %s', async (_, ...statements) => {
    const db = await onServer(
      server,
      'create table a as select 1 as n; create table b as select 2 as n',
    );
    const before = await db.state();
    const sandbox = await db.open();
    for (const statement of statements) await db.run(statement);
    await sandbox.close();
    expect(await db.state()).toEqual(before);
  });

  test('does not save a table as empty because it was being reloaded', async () => {
    const db = await onServer(server, BLOG);
    const app = connect(db.url);
    await app.unsafe(`begin; truncate posts; insert into posts (title) values ('Reloaded')`);
    const opening = db.open();
    await untilBlocked(db);
    await app.unsafe('commit');
    await (await opening).close();
    expect(await db.run('select title from posts')).toEqual([{ title: 'Reloaded' }]);
  });

  test('waits for an open write, gives way to it, and then undoes it', async () => {
    const db = await onServer(server, BLOG, 'owner');
    const before = await db.state();
    const sandbox = await db.open();
    const app = connect(db.url);
    await app.unsafe(`set deadlock_timeout = '1min'; begin; update posts set title = 'Edited'`);
    const closing = sandbox.close();
    await untilBlocked(db);
    // The restore holds users and wants posts, so this closes a cycle.
    await app.unsafe(`update users set name = name || '!'; commit`);
    await closing;
    expect(await db.state()).toEqual(before);
  });

  test('gets past a busy app that takes its tables in another order', async () => {
    const db = await onServer(server, BLOG, 'owner');
    const before = await db.state();
    const sandbox = await db.open({ patienceMs: 60_000 });
    await db.run(DEMO);
    let busy = true;
    const requests = [0, 1, 2].map(async () => {
      const app = connect(db.url);
      const request = `update posts set title = '' where false; select pg_sleep(0.03);
        update users set name = '' where false`;
      while (busy) await app.unsafe(request);
    });
    await vi.waitFor(
      async () => {
        expect(
          await db.run(`select 1 from pg_stat_activity where wait_event = 'PgSleep'`),
        ).not.toHaveLength(0);
      },
      { timeout: 60_000 },
    );
    await sandbox.close().finally(() => (busy = false));
    await Promise.all(requests);
    expect(await db.state()).toEqual(before);
  });

  test('shows a reader the state before or after, and nothing between', async () => {
    const db = await onServer(server, BLOG);
    const sandbox = await db.open();
    await db.run(DEMO);
    const reader = connect(db.url);
    await reader.unsafe('begin isolation level repeatable read; table users');
    await sandbox.close();
    expect(await reader`table posts`).toHaveLength(1);
    await reader`commit`;
    expect(await reader`table posts`).toHaveLength(2);
  });

  test.each([
    ['has read nothing yet', 'select 1', 12_000],
    ['is reading the table', 'select count(*) from big', 12_001],
  ])('leaves no large table empty for a reader that %s', async (_, reading, seen) => {
    const db = await onServer(
      server,
      'create table big as select n from generate_series(1, 12000) n',
    );
    const before = await db.state();
    const sandbox = await db.open();
    await db.run('update big set n = -n; insert into big values (0)');
    const reader = connect(db.url);
    await reader.unsafe(`begin isolation level repeatable read; ${reading}`);
    await sandbox.close();
    expect(await reader`table big`).toHaveLength(seen);
    await reader`commit`;
    expect(await db.state()).toEqual(before);
  });

  test('writes a large table again that an untouched one refers to', async () => {
    const db = await onServer(
      server,
      `create table big (id int primary key, n int); insert into big select n, n from generate_series(1, 12000) n;
      create table small (big int references big); insert into small values (1)`,
    );
    const before = await db.state();
    const sandbox = await db.open();
    await db.run('update big set n = -n');
    await sandbox.close();
    expect(await db.state()).toEqual(before);
  });

  test('names a connection that is idle in a transaction, and keeps the checkpoint', async () => {
    const db = await onServer(server, BLOG);
    const before = await db.state();
    const sandbox = await db.open({ patienceMs: 100 });
    const app = connect(db.url);
    await app.unsafe(`begin; ${DEMO}`);
    await expect(sandbox.close()).rejects.toMatchObject(
      failure(
        'RESTORE_FAILED',
        /\(the-app, role postgres, idle in transaction\) holds .*users[^]*showrunner restore/,
      ),
    );
    await app`commit`;
    await restoreWaiting(db.database, db);
    expect(await db.state()).toEqual(before);
  });

  test('changes no row and no sequence when it fails at its last step', async () => {
    const db = await onServer(
      server,
      `${BLOG}
       create function fault() returns int language sql as 'select 1 / (1 - count(*))::int from pg_database where datconnlimit = 77';
       create materialized view stats as select count(*), fault() from posts`,
      'owner',
    );
    const before = await db.state();
    const sandbox = await db.open();
    const limit = (n: number) =>
      db.run(`alter database ${new URL(db.url).pathname.slice(1)} connection limit ${n}`);
    await db.run(`${DEMO}; refresh materialized view stats`);
    await limit(77);
    const during = await db.state();
    await expect(sandbox.reset()).rejects.toMatchObject(
      failure('RESTORE_FAILED', 'division by zero'),
    );
    expect(await db.state()).toEqual(during);
    await limit(-1);
    await sandbox.close();
    expect(await db.state()).toEqual(before);
  });

  test('keeps the checkpoint when its connection is cut', async () => {
    const db = await onServer(server, BLOG);
    const before = await db.state();
    const sandbox = await db.open();
    const app = connect(db.url);
    await app.unsafe(`begin; ${DEMO}`);
    const closing = expect(sandbox.close()).rejects.toMatchObject(
      failure('RESTORE_FAILED', 'is kept'),
    );
    await untilBlocked(db);
    await db.run(`select pg_terminate_backend(pid) from pg_stat_activity
      where application_name = 'showrunner' and datname = current_database()`);
    await closing;
    await app`commit`;
    await restoreWaiting(db.database, db);
    expect(await db.state()).toEqual(before);
  });
});

describe('a sandbox', () => {
  test('takes turns with another project, which may give up', async () => {
    const db = await onServer(server, BLOG);
    const other = fixture(db.database, db.admin);
    const before = await db.state();
    const first = await db.open();
    await db.run(DEMO);
    expect(await first.wanted()).toBe(false);

    const impatient = new AbortController();
    await expect(
      other.open({ signal: impatient.signal, onWait: () => impatient.abort() }),
    ).rejects.toMatchObject({
      code: 'CANCELLED',
    });
    const opening = other.open();
    await vi.waitFor(async () => expect(await first.wanted()).toBe(true), { timeout: 60_000 });
    await first.close();
    const second = await opening;
    await db.run(DEMO);
    await second.close();
    expect(await db.state()).toEqual(before);
  });

  test('can be cancelled while it waits for a table', async () => {
    const db = await onServer(server, BLOG);
    await connect(db.url).unsafe('begin; lock posts');
    const stop = new AbortController();
    const opening = expect(db.open({ signal: stop.signal })).rejects.toMatchObject({
      code: 'CANCELLED',
    });
    await untilBlocked(db);
    stop.abort();
    await opening;
    expect(checkpointFiles(db.stateDir)).toEqual([]);
  });

  test('restores once however it is closed, even with its folder gone', async () => {
    const db = await onServer(server, BLOG);
    const before = await db.state();
    const sandbox = await db.open();
    await db.run(DEMO);
    rmSync(db.stateDir, { recursive: true });
    await Promise.all([sandbox.reset(), sandbox.close(), sandbox.close()]);
    expect(await db.state()).toEqual(before);
    await db.run(DEMO);
    await Promise.all([sandbox.close(), sandbox.reset()]);
    expect(await db.state()).not.toEqual(before);
  });
});
