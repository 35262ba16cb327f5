import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import express from 'express';
import PgBoss from 'pg-boss';
import postgres from 'postgres';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { packageRoot } from '../../src/support/paths.js';
import { createMiddleware } from '../../src/web/index.js';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { startPostgres, type PostgresServer } from '../support/postgres.js';
import { endOfDemo, formTokenIn, listen, startServe } from './browse.js';

let server: PostgresServer;
beforeAll(async () => void (server = await startPostgres()));
afterAll(async () => {
  await server.stop();
  removeProjects();
});

const SEED = 'alter_clock {D: -2}\nadd_user {as: ada name: "Ada" password_hash: "stored-hash"}\n';
const FILES = {
  'demos/seeds/team.dgen': SEED,
  'demos/profile.yaml': `seed: team
now: 2031-03-04T10:00:00Z
start_at: /users/\${seed.ada.id}
steps:
  - subtitle: This is \${seed.ada.name}.
`,
};

async function createDatabase() {
  const databaseUrl = await server.createDatabase(
    'create table users (id serial primary key, name text not null, password_hash text, created_at timestamptz)',
  );
  const sql = postgres(databaseUrl, { max: 1 });
  onTestFinished(() => sql.end());
  const names = async () =>
    (await sql`select name from users order by id`).map((user) => user.name);
  return { databaseUrl, sql, names };
}

/** The middleware behind a body parser, as most Express apps would have it. */
async function openLibrary(dir: string, databaseUrl: string) {
  const app = express().use(express.urlencoded(), createMiddleware({ dir, databaseUrl }));
  const origin = await listen(app);
  const read = async (address: string) => (await fetch(`${origin}/demo-director${address}`)).text();
  const csrf = formTokenIn(await read('/'));
  const post = (address: string, body: BodyInit = new URLSearchParams({ csrf }), headers = {}) =>
    fetch(`${origin}/demo-director${address}`, {
      method: 'POST',
      body,
      headers,
      redirect: 'manual',
      duplex: 'half',
    });
  const upload = (name: string, content: BlobPart) => {
    const form = new FormData();
    form.set('csrf', csrf);
    form.set('file', new File([content], name));
    return post('/seeds/upload', form);
  };
  const runPage = (started: Response) => fetch(new URL(started.headers.get('location')!, origin));
  const outcome = (started: Response) =>
    vi.waitUntil(async () => {
      const page = await runPage(started);
      return !page.headers.has('refresh') && page.text();
    }, 60_000);
  return { csrf, read, post, upload, runPage, outcome };
}

async function setUp(files: Record<string, string> = FILES) {
  const [dir, database] = [makeProject(files), await createDatabase()];
  return { dir, ...database, ...(await openLibrary(dir, database.databaseUrl)) };
}

describe('a play link with a seed', () => {
  it("writes nothing until confirmed, then seeds at the demo's time and goes to the app", async () => {
    const { read, post, names, sql } = await setUp();
    expect(await read('/demos/profile/play')).toContain('Run the seed and play');
    expect(await read('/demos/profile/script.json')).toContain('needs its seed');
    expect(await names()).toEqual([]);

    const response = await post('/demos/profile/play');
    expect(response.headers.get('location')).toBe('/users/1?showrunner=profile');
    expect((await sql`select created_at from users`)[0]).toEqual({
      created_at: new Date('2031-03-02T10:00:00Z'),
    });
    expect(await read('/demos/profile/play')).toContain('href="/users/1?showrunner=profile"');
  });

  it('runs no seed for a tour unless asked, or unless the tour cannot do without', async () => {
    const { read, post, names } = await setUp({
      ...FILES,
      'demos/plain.yaml': 'version: 1\nseed: team\nstart_at: /\nsteps: [{ click: save }]\n',
    });
    // The app has no such page, so this is its own answer.
    expect(await read('/demos/plain/play?mode=tour')).toContain('Cannot GET /<');
    expect(await read('/demos/plain/play?mode=tour&seed')).toContain('Run the seed and play');
    expect(await read('/demos/profile/play?mode=tour')).toContain('/play?mode=tour"');
    expect(await read('/demos/plain/play?mode=toor')).toContain('There is no mode');
    expect(await names()).toEqual([]);
    const response = await post('/demos/profile/play?mode=tour');
    expect(response.headers.get('location')).toBe('/users/1?showrunner=profile&mode=tour');
  });

  it('gives the player the values that steps use, on any server of the project', async () => {
    const { dir, databaseUrl, post } = await setUp();
    await post('/demos/profile/play');
    const script = await (await openLibrary(dir, databaseUrl)).read('/demos/profile/script.json');
    expect(script).toContain('This is Ada.');
    expect(script).not.toContain('stored-hash');
  });

  it('follows a run of the seed from the command line, but not a dry one', async () => {
    const { dir, databaseUrl, post, read } = await setUp();
    await post('/demos/profile/play');
    const seed = ['seed', 'team', '--project', dir, '--database-url', databaseUrl];
    await runCli(seed);
    await runCli([...seed, '--dry-run']);
    expect(JSON.parse(await read('/demos/profile/script.json')).startAt).toBe('/users/2');
  });

  it('shows a failing seed in place of the app', async () => {
    const { post, outcome, names } = await setUp({
      ...FILES,
      'demos/seeds/team.dgen': `${SEED}add_user {id: 1 name: "Twin"}`,
    });
    expect(await outcome(await post('/demos/profile/play'))).toContain('demos/seeds/team.dgen:3:');
    expect(await names()).toEqual([]);
  });
});

describe('a reset', () => {
  it('goes on in the background, then shows its timeline', async () => {
    const { post, runPage, outcome, sql, names, read } = await setUp();
    const started = await sql.begin(async (blocker) => {
      await blocker`lock table users`;
      const response = await post('/seeds/team/run');
      expect(await (await runPage(response)).text()).toContain('Running');
      return response;
    });
    const page = await outcome(started);
    expect(page).toMatch(/Done[^]*add_user[^]*ada/);
    expect(page).not.toContain('stored-hash');
    expect(await names()).toEqual(['Ada']);
    expect(await read('/')).toMatch(/Latest runs[^]*team\.dgen[^]*Done/);
  });

  it('takes an upload, which stands in for the seed of its name', async () => {
    const { upload, outcome, read } = await setUp();
    const script = Buffer.from(`\uFEFF${SEED.replace('Ada', 'Inês')}`, 'utf16le');
    expect(await outcome(await upload('team.dgen', script))).toContain('Done');
    expect(await read('/demos/profile/script.json')).toContain('This is Inês.');
  });

  it("shows an upload's errors at their lines, and refuses other files", async () => {
    const { upload, outcome, names } = await setUp();
    const page = await outcome(await upload('typo.dgen', `${SEED}add_user {nmae: "<b>"}`));
    expect(page).toMatch(/typo\.dgen:3:11[^]*Did you mean[^]*&lt;b&gt;/);
    expect((await upload('photo.png', SEED)).status).toBe(422);
    expect((await upload('huge.dgen', '#'.repeat(11 * 2 ** 20))).status).toBe(413);
    expect(await names()).toEqual([]);
  });

  it("needs the form's token and the library's own origin", async () => {
    const { csrf, post, names } = await setUp();
    for (const address of ['/seeds/team/run', '/seeds/upload', '/demos/profile/play']) {
      expect((await post(address, '')).status).toBe(403);
      expect((await post(address, new URLSearchParams({ csrf: 'guess' }))).status).toBe(403);
      expect(
        (await post(address, new URLSearchParams({ csrf }), { origin: 'http://localhost:1' }))
          .status,
      ).toBe(403);
    }
    expect(await names()).toEqual([]);
  });

  it('takes a form that a proxy sends in chunks', async () => {
    const { csrf, post, outcome } = await setUp();
    const form = new FormData();
    form.set('csrf', csrf);
    const { body, headers } = new Response(form);
    const started = await post('/seeds/team/run', body!, Object.fromEntries(headers));
    expect(await outcome(started)).toContain('Done');
  });
});

it('serve --sandbox takes back what was seeded when it stops', async () => {
  const { databaseUrl, names } = await createDatabase();
  const places = ['--project', makeProject(FILES), '--database-url', databaseUrl];
  const library = await startServe(['--port', '0', '--sandbox', ...places]);
  onTestFinished(async () => void (await library.stop()));
  const csrf = formTokenIn(await (await fetch(library.url)).text());
  await fetch(`${library.url}/seeds/team/run`, {
    method: 'POST',
    body: new URLSearchParams({ csrf }),
  });
  await expect.poll(names, { timeout: 60_000 }).toEqual(['Ada']);
  await library.stop();
  expect(await names()).toEqual([]);
});

it("runs the manual's pg-boss worker", async () => {
  const manual = readFileSync(path.join(packageRoot, 'docs/in-app.md'), 'utf8');
  const recipe = /```js\n(import PgBoss[^]*?)```/.exec(manual)![1]!;
  const dir = makeProject({
    'worker.mjs': recipe,
    'demos/seeds/team.dgen': SEED,
    'demos/seeds/typo.dgen': `${SEED}add_usr {}`,
  });
  mkdirSync(path.join(dir, 'node_modules'));
  symlinkSync(packageRoot, path.join(dir, 'node_modules/showrunner'), 'junction');
  symlinkSync(
    path.join(packageRoot, 'node_modules/pg-boss'),
    path.join(dir, 'node_modules/pg-boss'),
    'junction',
  );

  const { databaseUrl, names } = await createDatabase();
  const boss = await new PgBoss(databaseUrl).start();
  const env = { ...process.env, DATABASE_URL: databaseUrl };
  const worker = spawn(process.execPath, ['worker.mjs'], { cwd: dir, env, stdio: 'inherit' });
  onTestFinished(async () => {
    worker.kill();
    await boss.stop({ graceful: false });
  });
  await vi.waitUntil(() => boss.getQueue('reset-demo'), 60_000);
  const finish = async (seed: string) => {
    const id = await boss.send('reset-demo', { seed });
    return vi.waitUntil(async () => {
      const job = await boss.getJobById('reset-demo', id!);
      return ['completed', 'failed'].includes(job!.state) && job;
    }, 60_000);
  };

  const [good, bad] = await Promise.all([finish('team'), finish('typo')]);
  expect(good).toMatchObject({ state: 'completed' });
  expect(bad).toMatchObject({
    state: 'failed',
    output: { message: expect.stringContaining('typo.dgen:3:1') },
  });
  expect(await names()).toEqual(['Ada']);
});

it('runs a seed step for the player on another origin, and stops at a clock step', async () => {
  const { databaseUrl, sql, names } = await createDatabase();
  const dir = makeProject({
    ...FILES,
    'demos/seeds/later.dgen': 'add_user {as: bo name: `Friend of ${ada.name}`}',
    'demos/friend.yaml': `seed: team
now: 2031-03-04T10:00:00Z
steps:
  - seed: later
  - goto: /users/\${seed.bo.id}
  - expect: { text: "\${seed.bo.name}" }
  - clock: +1d
`,
  });
  let library = '';
  const app = await listen(async (request, response) => {
    const shown = request.url === '/users/2' ? (await names())[1] : 'Home';
    response.setHeader('content-type', 'text/html');
    response.end(`<script src="${library}/player.js"></script><p>${shown}`);
  });
  const middleware = createMiddleware({ dir, databaseUrl, baseUrl: app });
  library = `${await listen(express().use(middleware))}/demo-director`;
  const browser = await launchBrowser(undefined, { headless: true });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`${library}/demos/friend/play`);
  await page.getByRole('button', { name: 'Run the seed and play' }).click();
  expect(await endOfDemo(page)).toMatch(/step 4[^]*cannot move the demo's clock/);
  const [{ created_at: at } = {}] = await sql`select created_at from users where id = 2`;
  expect(at.toISOString()).toMatch(/^2031-03-04T10:0/);

  const { seedToken: csrf } = await (await fetch(`${library}/demos/friend/script.json`)).json();
  const post = async (address: string, token: string, headers = {}) => {
    const body = new URLSearchParams({ csrf: token });
    return (await fetch(library + address, { method: 'POST', body, headers })).status;
  };
  expect(await post('/demos/friend/steps/0', 'wrong')).toBe(403);
  expect(await post('/demos/friend/steps/0', csrf, { origin: 'http://other.test' })).toBe(403);
  expect(await post('/seeds/team/run', csrf)).toBe(403);
  expect(await names()).toEqual(['Ada', 'Friend of Ada']);
});
