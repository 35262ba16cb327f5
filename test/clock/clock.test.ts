import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { startAgent } from '../support/mcp.js';
import { freePort } from '../support/ports.js';
import { serveSite } from '../support/site.js';

afterAll(removeProjects);

const APP = `"${process.execPath}" "${fileURLToPath(new URL('app.mjs', import.meta.url))}"`;
const NO_LIBRARY = { SHOWRUNNER_FAKETIME: '/nowhere' };
const PAST = '2019-07-01T10:00:00Z';

const demo = (keys: object) => JSON.stringify({ version: 1, start_at: '/', now: PAST, ...keys });
const sees = (...texts: string[]) => texts.map((text) => ({ expect: { text, timeout: 5000 } }));
const everywhere = (day: string) => `Server ${day}, child ${day}, context ${day}`;
const inWorkers = (days: string) =>
  sees(...['Worker', 'Shared', 'Service'].map((it) => `${it} ${days}`));
const ASK = { click: { role: 'button', name: 'Ask' } };

async function project(config: object, files: Record<string, string> = {}) {
  const baseUrl = `http://127.0.0.1:${await freePort()}`;
  return makeProject({
    'showrunner.config.json': JSON.stringify({ baseUrl, ...config }),
    ...files,
  });
}

test('a Node app, the browser and its workers share the clock, with nothing installed', async () => {
  const cwd = await project(
    { app: { command: APP, clock: true } },
    {
      'demos/a_future.yaml': demo({
        now: '2041-02-03T10:00:00Z',
        setup: [{ goto: '/sign-in' }],
        steps: sees(everywhere('2041-02-03'), 'Started 2041-02-03', 'Signed in'),
      }),
      'demos/b_past.yaml': demo({
        setup: [{ request: { url: '/sign-in' } }],
        steps: [
          ...sees(everywhere('2019-07-01'), 'Signed in'),
          { goto: '/browser' },
          ASK,
          ...sees('Page 2019-07-01, 0 ticks, [kept=1; stored=1]'),
          ...inWorkers('2019-07-01 2019-07-01'),
          { clock: '+14d' },
          ASK,
          ...sees('Page 2019-07-15, 0 ticks'),
          ...inWorkers('2019-07-01 2019-07-15'),
          { goto: '/' },
          ...sees(everywhere('2019-07-15')),
        ],
      }),
    },
  );
  const { code, stdout, stderr } = await runCli(['check'], { cwd, env: NO_LIBRARY });
  expect(code, stdout + stderr).toBe(0);
  expect(stdout + stderr).not.toMatch(/warning/i);
});

test('a draft moves the clock, seeds at its present, and undoes both', async () => {
  const dir = await project(
    {
      app: { command: APP, clock: true },
      database: { embedded: true, migrations: 'schema.sql', sandbox: true },
    },
    {
      'schema.sql': `create table notes (id serial primary key, title text, parent_id int references notes,
        created_at timestamptz default now())`,
      'demos/seeds/first.dgen': 'add_note {as: question title: "Question"}',
      'demos/seeds/later.dgen': 'add_note {as: answer title: "Answer" parent: question}',
    },
  );
  const agent = await startAgent(['--project', dir]);
  try {
    const first = await agent.ok('demo_start', { start_at: '/', seed: 'first', now: PAST });
    expect(first).toContain(`${everywhere('2019-07-01')}, database 2019-07-01`);
    await agent.ok('seed_run', { name: 'later', dry_run: true });
    const steps = [{ clock: '+1mo' }, { seed: 'later' }, { goto: '/' }];
    await agent.ok('browser_steps', {
      steps: [...steps, ...sees('database 2019-08-01', '${seed.answer.title} on 2019-08-01')],
    });
    await agent.ok('demo_edit', { at: 6, insert: [{ subtitle: '${seed.answer.title}' }] });
    await agent.ok('demo_edit', { undo: 6 });
    const undone = await agent.ok('browser_snapshot');
    expect(undone).toContain(`${everywhere('2019-07-01')}, database 2019-07-01`);
    expect(undone).not.toContain('Answer');
  } finally {
    await agent.close();
  }
});

test('a server on the real time is warned of once, named in a failure, and refused by app.clock', async () => {
  const site = await serveSite({
    '/': '<a href=/next>Next</a>',
    '/next': 'Your token has expired',
  });
  const steps = [
    { click: { role: 'link', name: 'Next' } },
    { expect: { text: 'Welcome', timeout: 1 } },
  ];
  const files = { 'demos/token.yaml': demo({ steps }) };
  try {
    const apart = await runCli(['check', '--strict'], {
      cwd: await project({ baseUrl: site.url }, files),
    });
    expect(
      apart.stderr.match(/server's clock .* differs.*set app.command and app.clock/g),
    ).toHaveLength(1);
    expect(apart.stdout + apart.stderr).toMatch(
      /Welcome[^]*demo's \(2019-07-01 10:00 UTC\): a token/,
    );

    const cwd = await project({ baseUrl: site.url, app: { command: APP, clock: true } }, files);
    const refused = await runCli(['check'], { cwd });
    expect(refused.code).toBe(1);
    expect(refused.stdout + refused.stderr).toMatch(/did not take hold.*already running/);
  } finally {
    await site.close();
  }
});
