import { copyFileSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { openCheckpoint } from '../../src/seed/checkpoint/file.js';
import { restoreCheckpoint } from '../../src/seed/checkpoint/restore.js';
import {
  discardWaiting,
  formatRestored,
  openSandbox,
  restoreWaiting,
  waitingCheckpoint,
} from '../../src/seed/checkpoint/sandbox.js';
import { openDatabase } from '../../src/seed/database/open.js';
import { removeProjects } from '../support/cli.js';
import { startPostgres, type PostgresServer } from '../support/postgres.js';
import {
  BLOG,
  DEMO,
  leaveWaiting,
  asRole,
  checkpointFiles,
  connect,
  endClients,
  fixture,
  onServer,
  type Fixture,
} from './support.js';

let server: PostgresServer;

beforeAll(async () => {
  server = await startPostgres();
  await server.createDatabase('create role owner login; create role guest login');
});
afterEach(endClients);
afterAll(async () => {
  await server.stop();
  removeProjects();
});

function failure(code: string, message: string | RegExp) {
  return {
    code,
    message:
      typeof message === 'string'
        ? expect.stringContaining(message)
        : expect.stringMatching(message),
  };
}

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

describe('before the run', () => {
  test.each([
    [
      'guest',
      'grant all on users, posts to guest',
      'the role "guest" does not own public.users_id_seq, public.users',
    ],
    ['owner', 'revoke delete on posts from owner', 'lacks privileges on public.posts'],
    [
      'owner',
      'revoke references on users from owner',
      'may not suspend constraint posts_author_fkey',
    ],
    ['owner', 'revoke execute on function pg_control_system from public', 'Grant it EXECUTE'],
  ])('refuses %s after "%s"', async (role, change, message) => {
    const db = await onServer(server, BLOG, 'owner');
    await db.run(change);
    const database = await openDatabase({ url: asRole(db.url, role) });
    await expect(openSandbox(database, db)).rejects.toMatchObject(
      failure('CHECKPOINT_REFUSED', message),
    );
    expect(checkpointFiles(db.stateDir)).toEqual([]);
  });

  test('refuses data past either limit, and ends its turn', async () => {
    const db = await onServer(
      server,
      `create table big as select repeat('x', 1000) from generate_series(1, 3000)`,
    );
    for (const limits of [
      { megabytes: 1, rows: 3000 },
      { megabytes: 3, rows: 2999 },
    ]) {
      await expect(db.open({ limits })).rejects.toMatchObject(
        failure('CHECKPOINT_REFUSED', `at most ${limits.megabytes} MB`),
      );
      expect(checkpointFiles(db.stateDir)).toEqual([]);
    }
    await (await db.open({ limits: { megabytes: 3, rows: 3000 } })).close();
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

  test('refuses when the checkpoint cannot be written', async () => {
    const db = await onServer(server, BLOG);
    writeFileSync(db.stateDir, 'not a folder');
    await expect(db.open()).rejects.toMatchObject(failure('CHECKPOINT_REFUSED', 'Nothing was run'));
  });

  test('has a private checkpoint on disk, which is not waiting while its run lives', async () => {
    const db = await onServer(server, BLOG);
    const sandbox = await db.open();
    const file = checkpointFiles(db.stateDir)[0]!;
    expect(readFileSync(file, 'utf8')).toContain('1\tInês\n2\tTom\n');
    expect([file, path.dirname(file)].map((name) => statSync(name).mode & 0o077)).toEqual([0, 0]);
    expect(await waitingCheckpoint(db.stateDir)).toBeUndefined();
    expect(await discardWaiting(db.stateDir)).toBeUndefined();
    expect(await restoreWaiting(db.database, db)).toBeUndefined();
    expect(checkpointFiles(db.stateDir)).toEqual([file]);
    await sandbox.close();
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

describe('a waiting checkpoint', () => {
  async function expectRefusal(db: Fixture, file: string, message: string | RegExp) {
    const [state, content] = [await db.state(), readFileSync(file)];
    await expect(restoreWaiting(db.database, db)).rejects.toMatchObject(
      failure('CHECKPOINT_REFUSED', message),
    );
    expect(await db.state()).toEqual(state);
    expect(readFileSync(file)).toEqual(content);
  }

  test('stops the next sandbox, and is restored by another URL and role', async () => {
    const db = await onServer(server, BLOG, 'owner');
    const before = await db.state();
    const file = await leaveWaiting(db);
    const [during, content] = [await db.state(), readFileSync(file)];
    await expect(db.open()).rejects.toMatchObject(
      failure('CHECKPOINT_WAITING', 'showrunner restore'),
    );
    expect([await db.state(), readFileSync(file)]).toEqual([during, content]);

    const url = `${db.url.replace('127.0.0.1', 'localhost')}?sslmode=disable`;
    const restored = await restoreWaiting(await openDatabase({ url }), db);
    expect(formatRestored(restored!).split('\n').slice(1)).toEqual([
      '  public.users: 1 row removed, 1 put back',
      '  public.posts: 0 rows removed, 1 put back',
      '  1 sequence set back',
    ]);
    expect(await db.state()).toEqual(before);
    expect(checkpointFiles(db.stateDir)).toEqual([]);
  });

  test('can be discarded', async () => {
    const db = await onServer(server, BLOG);
    const file = await leaveWaiting(db);
    const during = await db.state();
    expect(await discardWaiting(db.stateDir)).toMatchObject({ file, database: db.database.label });
    await (await db.open()).close();
    expect(await db.state()).toEqual(during);
  });

  test('is refused on another database, and on one made again under its name', async () => {
    const db = await onServer(server, BLOG);
    const file = await leaveWaiting(db);
    const other = await onServer(server, BLOG);
    await expectRefusal({ ...other, stateDir: db.stateDir }, file, 'another database');

    const name = new URL(db.url).pathname.slice(1);
    await db.admin.end();
    await other.run(`drop database ${name} with (force)`);
    await other.run(`create database ${name}`);
    const again = fixture(db.database, connect(db.url));
    await again.run(BLOG);
    await expectRefusal({ ...again, stateDir: db.stateDir }, file, 'dropped and made again');
  });

  test('is picked from those of several databases', async () => {
    const [first, second] = [await onServer(server, BLOG), await onServer(server, BLOG)];
    const before = await second.state();
    const [kept, moved] = [await leaveWaiting(first), await leaveWaiting(second)];
    copyFileSync(moved, path.join(path.dirname(kept), path.basename(moved)));
    await restoreWaiting(second.database, first);
    expect(await second.state()).toEqual(before);
    expect(checkpointFiles(first.stateDir)).toEqual([kept]);
  });

  test('is refused on a changed schema until the change is undone', async () => {
    const db = await onServer(server, `${BLOG} create type mood as enum ('ok')`);
    const before = await db.state();
    const file = await leaveWaiting(db);
    for (const [change, undo, message] of [
      [
        'alter table posts add slug text',
        'alter table posts drop slug',
        'column public.posts.slug was added',
      ],
      ['create table tags ()', 'drop table tags', 'table public.tags was added'],
      [
        'alter table posts rename to p',
        'alter table p rename to posts',
        'table public.posts was removed',
      ],
      [
        'alter table posts alter title type varchar(9)',
        'alter table posts alter title type text',
        'posts.title was changed',
      ],
      [
        'create unique index one on posts (title)',
        'drop index one',
        'unique index public.one was added',
      ],
      [
        `alter type mood rename value 'ok' to 'no'`,
        `alter type mood rename value 'no' to 'ok'`,
        'type public.mood was changed',
      ],
    ] as const) {
      await db.run(change);
      await expectRefusal(db, file, message);
      await db.run(undo);
    }
    await restoreWaiting(db.database, db);
    expect(await db.state()).toEqual(before);
  });

  test('is refused when damaged or from a later release', async () => {
    const db = await onServer(server, BLOG);
    const file = await leaveWaiting(db);
    const whole = readFileSync(file, 'utf8');
    for (const [content, message] of [
      [whole.replace('Pricing', 'Prizing'), 'the rows of public.posts fail their checksum'],
      [whole.replace('"value":"2"', '"value":"1"'), 'damaged'],
      [whole.slice(0, -1), 'damaged'],
      [whole.slice(0, 40), 'damaged'],
      ['', 'damaged'],
      [whole.replace('checkpoint 1', 'checkpoint 2'), 'Upgrade Showrunner'],
    ] as const) {
      writeFileSync(file, content);
      await expectRefusal(db, file, message);
      await expect(db.open()).rejects.toMatchObject({ code: 'CHECKPOINT_WAITING' });
    }
  });

  test('is not one that was only half written', async () => {
    const db = await onServer(server, BLOG);
    mkdirSync(path.join(db.stateDir, 'checkpoints'), { recursive: true });
    writeFileSync(
      path.join(db.stateDir, 'checkpoints', '1-ab.partial'),
      'showrunner-checkpoint 1\n',
    );
    expect(await restoreWaiting(db.database, db)).toBeUndefined();
    await (await db.open()).close();
    expect(checkpointFiles(db.stateDir)).toEqual([]);
  });

  // Never regenerate the fixture: it stands for the checkpoints on users' disks.
  test('opens in the first format', async () => {
    const stored = (name: string) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
    const db = await onServer(server, readFileSync(stored('version-1.sql'), 'utf8'));
    const before = await db.state();
    await db.run(
      'truncate users, events restart identity cascade; refresh materialized view totals',
    );
    const checkpoint = await openCheckpoint(stored('version-1.checkpoint'));
    const [{ id }] = await db.run(`select system_identifier || '/' || oid as id
      from pg_control_system(), pg_database where datname = current_database()`);
    checkpoint.manifest.database.id = id;
    await restoreCheckpoint({ database: db.database, client: db.admin }, checkpoint, {}).finally(
      checkpoint.close,
    );
    expect(await db.state()).toEqual(before);
  });
});
