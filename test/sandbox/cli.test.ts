import type { ServerResponse } from 'node:http';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { makeProject, removeProjects, runCli, startCli } from '../support/cli.js';
import { startPostgres, type PostgresServer } from '../support/postgres.js';
import { serveSite, type Site } from '../support/site.js';
import { BLOG, checkpointFiles, endClients, onServer } from './support.js';

const SOON = { timeout: 90_000 };

let server: PostgresServer;
let site: Site;

beforeAll(async () => {
  [server, site] = await Promise.all([startPostgres(), serveSite()]);
  await server.createDatabase('create role owner login');
});
afterEach(endClients);
afterAll(async () => {
  await Promise.all([server.stop(), site.close()]);
  removeProjects();
});

/** A demo that writes through its seed and through the app, then stands at a page that we hold back. */
async function prepare() {
  const db = await onServer(server, BLOG, 'owner');
  const dir = makeProject({
    'demos/seeds/ana.dgen': 'add_user {name: "Ana"}',
    'demos/tour.yaml':
      'version: 1\ntitle: Tour\nstart_at: /delete\nseed: ana\nsteps:\n  - goto: /held\n',
  });
  const held: ServerResponse[] = [];
  site.routes['/delete'] = (_, response) =>
    void db.run('delete from users where id = 1').then(() => response.end('Deleted'));
  site.routes['/held'] = (_, response) => void held.push(response);
  const flags = ['--project', dir, '--database-url', db.database.url, '--base-url', site.url];
  return {
    db,
    flags,
    before: await db.state(),
    files: () => checkpointFiles(path.join(dir, '.showrunner')),
    start: (...command: string[]) => startCli([...command, 'tour', '--sandbox', ...flags]),
    async reached() {
      await vi.waitFor(() => expect(held).toHaveLength(1), SOON);
      expect(await db.run('select name from users order by id')).toEqual([
        { name: 'Tom' },
        { name: 'Ana' },
      ]);
      return held.pop()!;
    },
  };
}

test('a run whose lock loses its connection stops, says so and puts the data back', async () => {
  const { db, before, files, start, reached } = await prepare();
  const run = start('check');
  await reached();
  await db.run(`select pg_terminate_backend(pid) from pg_locks where locktype = 'advisory'
    and database = (select oid from pg_database where datname = current_database())`);
  const { code, stderr } = await run.done;
  expect(stderr).toMatch(/sandbox's lock on .* was lost/);
  expect(code).toBe(1);
  expect(await db.state()).toEqual(before);
  expect(await files()).toEqual([]);
});

test('Ctrl-C puts the data back', async () => {
  const { db, before, files, start, reached } = await prepare();
  const run = start('play', '--headless');
  await reached();
  run.child.kill('SIGINT');
  expect(await run.done).toMatchObject({ code: 130 });
  expect(await db.state()).toEqual(before);
  expect(files()).toEqual([]);
});

test('after a kill the checkpoint waits, until restore brings it back', async () => {
  const { db, flags, before, files, start, reached } = await prepare();
  const killed = start('check');
  await reached();
  killed.child.kill('SIGKILL');
  await killed.done;
  const [left, waiting] = [await db.state(), files()];

  const next = await start('check').done;
  expect(next).toMatchObject({ code: 1, stderr: expect.stringContaining('showrunner restore') });
  expect([await db.state(), files()]).toEqual([left, waiting]);

  const restored = await runCli(['restore', ...flags]);
  expect(restored).toMatchObject({ code: 0, stdout: expect.stringContaining('public.users') });
  expect(await db.state()).toEqual(before);
  expect(files()).toEqual([]);
});

test('two runs take turns, and the one that fails restores too', async () => {
  const { db, before, files, start, reached } = await prepare();
  const first = start('check');
  const page = await reached();
  const second = start('check');
  await vi.waitFor(() => expect(second.output.stderr).toContain('Waiting'), SOON);
  page.end('Done');
  expect(await first.done).toMatchObject({ code: 0 });

  // Its seed would break a unique key on the data that the first run made.
  const broken = await reached();
  site.routes['/held'] = (request) => void request.destroy();
  broken.destroy();
  expect(await second.done).toMatchObject({ code: 1 });
  expect(await db.state()).toEqual(before);
  expect(files()).toEqual([]);
});
