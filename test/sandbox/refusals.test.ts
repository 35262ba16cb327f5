import { copyFileSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { openCheckpoint } from '../../src/sandbox/file.js';
import { restoreCheckpoint } from '../../src/sandbox/restore.js';
import {
  discardWaiting,
  formatRestored,
  openSandbox,
  restoreWaiting,
  waitingCheckpoint,
} from '../../src/sandbox/sandbox.js';
import { openDatabase } from '../../src/database/open.js';
import { removeProjects } from '../support/cli.js';
import { startPostgres, type PostgresServer } from '../support/postgres.js';
import {
  BLOG,
  leaveWaiting,
  asRole,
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
  await server.createDatabase('create role owner login; create role guest login');
});
afterEach(endClients);
afterAll(async () => {
  await server.stop();
  removeProjects();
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
