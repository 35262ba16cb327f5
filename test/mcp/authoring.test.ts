import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { removeProjects, runCli } from '../support/cli.js';
import { refOf, startAgent, type Agent } from '../support/mcp.js';
import { PASSWORD, notesProject, type NotesProject } from '../support/notes.js';
import { startPostgres, type PostgresServer } from '../support/postgres.js';

const env = { DEMO_PASSWORD: PASSWORD };
const SEED = 'delete_note {title: "Buy milk"}\nadd_note {as: milk title: "Buy milk"}';
const add = (text: string) => [{ fill: { target: { label: 'Title' }, text } }, { click: 'add' }];

let server: PostgresServer;
const agents: Agent[] = [];

async function agentIn({ dir }: NotesProject): Promise<Agent> {
  agents.push(await startAgent(['--project', dir], env));
  return agents.at(-1)!;
}

async function open(options?: Parameters<typeof notesProject>[1]) {
  const project = await notesProject(server, options);
  return { project, agent: await agentIn(project) };
}

beforeAll(async () => {
  server = await startPostgres();
});
afterEach(() => Promise.all(agents.splice(0).map((agent) => agent.close())));
afterAll(async () => {
  await server.stop();
  removeProjects();
});

describe('without a sandbox', () => {
  test('an agent seeds, directs by refs and saves a file that replays in a new process', async () => {
    const { project, agent } = await open();
    expect(await agent.ok('seed_describe')).toContain('notes');
    expect(await agent.ok('seed_run', { script: SEED })).toContain('milk');
    const page = await agent.ok('demo_start', { title: 'Notes' });
    await agent.ok('browser_subtitle', { text: 'Step 1: <b>add</b> a note' });
    await agent.ok('browser_type', { target: refOf(page, /textbox "Title"/), text: 'Call Inês' });
    expect(await agent.ok('browser_click', { target: refOf(page, /button "Add"/) })).toContain(
      'Call Inês',
    );

    const failure = await agent.refused('browser_steps', {
      steps: [{ subtitle: null }, { click: { target: 'ad', timeout: 50 } }, { click: 'add' }],
    });
    expect(failure).toMatch(/Step 4 done[^]*not added[^]*The step after it did not run/);
    await agent.ok('browser_steps', {
      steps: [
        { goto: '/notes/1' },
        {
          expect: {
            sql: "select count(*) from notes where title = '${seed.milk.title}'",
            equals: 1,
          },
        },
      ],
    });
    expect((await agent.call('browser_screenshot')).image?.subarray(1, 4).toString()).toBe('PNG');

    expect(await agent.ok('demo_save', { name: 'notes' })).toMatch(/has not been replayed/);
    expect(project.read('demos/notes.yaml').split('\n').slice(1, -2)).toEqual([
      'version: 1',
      'title: Notes',
      'start_at: /',
      'seed: notes',
      'video: { look: film }',
      'steps:',
      '  - subtitle: "Step 1: <b>add</b> a note"',
      '  - type: { target: { role: textbox, name: Title }, text: Call Inês }',
      '  - click: add',
      '  - subtitle: null',
      '  - goto: /notes/${seed.milk.id}',
    ]);
    expect(project.read('demos/seeds/notes.dgen')).toBe(`${SEED}\n`);
    // The seed's note gets another id this time.
    expect(await runCli(['check', 'notes', '--project', project.dir])).toMatchObject({ code: 0 });
    expect(await project.titles()).toEqual(['Call Inês', 'Buy milk', 'Call Inês']);
  });

  test('saving stays inside demos/ and never overwrites unasked; an undo says what the app has kept', async () => {
    const { project, agent } = await open({ files: { 'demos/old.yml': 'steps: []\n' } });
    await agent.ok('demo_start');
    await agent.ok('browser_steps', { steps: add('Kept') });
    expect(await agent.ok('demo_edit', { undo: 1 })).toMatch(/app has kept.*click: add/);
    expect(await project.titles()).toEqual(['Kept']);

    for (const name of ['../up', 'a/b', '/tmp/x', '.hidden', '']) {
      expect(await agent.refused('demo_save', { name })).toContain('cannot name a demo');
    }
    expect(await agent.refused('demo_save', { name: 'old' })).toContain('overwrite: true');
    expect(project.read('demos/old.yml')).toBe('steps: []\n');
    await agent.ok('demo_save', { name: 'old', overwrite: true });
    expect(readdirSync(path.join(project.dir, 'demos'))).toEqual(['old.lock.json', 'old.yml']);
    expect(project.read('demos/old.yml')).toContain('text: Kept');
  });

  test("a run's id is new in each run, also where the agent copied it from the page", async () => {
    const { project, agent } = await open();
    expect(await agent.ok('demo_start')).toContain('${demo.run_id}');
    const [title] = /Note \d{5}/.exec(
      await agent.ok('browser_steps', { steps: add('Note ${demo.run_id}') }),
    )!;
    await agent.ok('browser_steps', {
      steps: [{ expect: { text: title } }, { subtitle: 'Wrong' }],
    });
    expect(await agent.ok('demo_edit', { undo: 1, insert: [{ subtitle: 'Right' }] })).toMatch(
      /3\. expect.*Note \$\{demo\.run_id\}.*\n.*4\. subtitle: Right$/,
    );
    await agent.ok('demo_save', { name: 'unique' });
    expect(await agent.ok('demo_play', { name: 'unique', update: true })).toMatch(
      /^unique passed[^\n]*$/,
    );
    expect(new Set(await project.titles()).size).toBe(2);
  });

  test('a draft outlives the server, and one that is replaced is set aside', async () => {
    const { project, agent } = await open();
    await agent.ok('demo_start');
    await agent.ok('browser_fill', { target: { label: 'Title' }, text: 'Half done' });
    await agent.close();

    const next = await agentIn(project);
    expect(await next.ok('demo_list')).toMatch(/not saved[^]*1\. fill.*Half done/);
    expect(await next.ok('browser_snapshot')).toContain('Half done');
    const [, aside] = /kept in (\S+\.yaml)/.exec(await next.ok('demo_start'))!;
    expect(project.read(aside)).toContain('Half done');
  });
});

describe('signing in off camera', () => {
  const signIn = (page: string, text: string) => ({
    off_camera: true,
    steps: [
      { fill: { target: refOf(page, /"Email"/), text: 'ines@example.com' } },
      { fill: { target: refOf(page, /"Password"/), text } },
      { click: refOf(page, /button "Sign in"/) },
    ],
  });

  test.each([
    ['/account', '/account', '${env.DEMO_PASSWORD}'],
    ['/login', '/home', PASSWORD],
  ])('from %s, the demo starts at %s and holds no secret', async (start_at, expected, typed) => {
    const { project, agent } = await open();
    const said = await agent.ok(
      'browser_steps',
      signIn(await agent.ok('demo_start', { start_at }), typed),
    );
    await agent.ok('browser_steps', { steps: [{ expect: { text: `Welcome to ${expected}` } }] });
    await agent.ok('demo_save', { name: 'in' });

    const file = project.read('demos/in.yaml');
    expect(file).toContain(
      `start_at: ${expected}\nvideo: { look: film }\nsetup:\n  - goto: /login\n`,
    );
    expect(file).toContain('${env.DEMO_PASSWORD}');
    const drafts = readdirSync(path.join(project.dir, '.showrunner/drafts'));
    expect(said + file + project.read(`.showrunner/drafts/${drafts[0]}`)).not.toContain(PASSWORD);
    expect(await agent.ok('demo_play', { name: 'in', check: true })).toContain('passed');
  });
});

describe('in a sandbox', () => {
  test('retakes bring the data in line, and the save proves the file and leaves no trace', async () => {
    const { project, agent } = await open({ sandbox: true });
    await agent.ok('seed_run', { script: 'add_note {as: milk title: "Buy milk"}' });
    await agent.ok('seed_run', { script: 'add_note {as: eggs title: "Buy eggs"}' });
    await agent.ok('demo_start');
    await agent.ok('browser_steps', {
      steps: [{ subtitle: 'One' }, ...add('First'), ...add('Second')],
    });

    expect(await agent.ok('demo_edit', { undo: 2 })).toContain('3 in all');
    expect(await project.titles()).toEqual(['Buy milk', 'Buy eggs', 'First']);
    await agent.ok('demo_edit', { at: 2, remove: 1, insert: add('Better').slice(0, 1) });
    expect(await project.titles()).toEqual(['Buy milk', 'Buy eggs', 'Better']);

    const written = () =>
      agent.ok('seed_query', { sql: "select created_at::text from notes where title = 'Better'" });
    const before = await written();
    await agent.ok('demo_edit', { at: 1, remove: 1, insert: [{ subtitle: 'Uno' }] });
    expect(await written()).toBe(before);

    const draft = await agent.ok('demo_list', { name: 'draft' });
    const insert = [{ click: { target: 'nothing', timeout: 50 } }];
    expect(await agent.refused('demo_edit', { at: 2, insert })).toMatch(
      /Step 2 failed[^]*as it was/,
    );
    expect(await agent.refused('demo_edit', { undo: 4 })).toContain('has 3 steps');
    expect(await agent.ok('demo_list', { name: 'draft' })).toBe(draft);
    expect(await project.titles()).toEqual(['Buy milk', 'Buy eggs', 'Better']);

    await agent.ok('browser_highlight', { target: { css: 'li', nth: 2 } });
    const reworded = [{ highlight: { target: { css: 'li', nth: 2 }, note: 'New' } }];
    expect(await agent.ok('demo_edit', { undo: 1, insert: reworded })).toMatch(
      /nothing needed a replay[^]*note: New/,
    );
    expect(await agent.ok('demo_save', { name: 'two' })).toMatch(
      /clean data: two passed[^]*Step 4 has a fragile/,
    );
    expect(project.read('demos/seeds/two.dgen')).toMatch(/milk[^]*eggs/);
    expect(await project.titles()).toEqual([]);
  });

  test('setting a seed that ran after the steps replays them after it', async () => {
    const { project, agent } = await open({ sandbox: true });
    await agent.ok('demo_start');
    await agent.ok('browser_steps', { steps: add('First') });
    await agent.ok('seed_run', { save_as: 'milk', script: 'add_note {title: "Buy milk"}' });
    await agent.ok('demo_edit', { set: { seed: 'milk' } });
    expect(await project.titles()).toEqual(['Buy milk', 'First']);
  });

  test('a reopened demo keeps its comments, and the data goes back when the client leaves', async () => {
    const text =
      '# For the home page\nversion: 1\nsteps:\n  # The opening\n  - subtitle: Hi # short\n';
    const { project, agent } = await open({ sandbox: true, files: { 'demos/a.yaml': text } });
    expect(await agent.ok('demo_start', { from: 'a' })).toContain('1. subtitle: Hi');
    await agent.ok('browser_steps', { steps: add('More') });
    await agent.ok('demo_save', { name: 'a', overwrite: true });
    expect(project.read('demos/a.yaml')).toBe(
      `${text}  - fill: { target: { label: Title }, text: More }\n  - click: add\n`,
    );

    await agent.ok('browser_steps', { steps: add('Unsaved') });
    expect(await project.titles()).toEqual(['More', 'Unsaved']);
    await agent.close();
    expect(await project.titles()).toEqual([]);
    expect((await runCli(['restore', '--project', project.dir])).stdout).toContain('No checkpoint');
  });

  test('on the embedded database, an idle agent gives way to a check and then carries on', async () => {
    const project = await notesProject(undefined, {
      files: { 'demos/empty.yaml': 'steps:\n  - expect: {text: 0 in all}\n' },
    });
    const agent = await agentIn(project);
    await agent.ok('seed_run', { script: SEED, save_as: 'milk' });
    expect(existsSync(path.join(project.dir, 'demos/seeds/milk.dgen'))).toBe(true);

    const checked = await runCli(['check', 'empty', '--project', project.dir]);
    expect(checked).toMatchObject({ code: 0, stderr: expect.stringContaining('Waiting') });
    expect(await agent.ok('demo_start')).toMatch(/Seed: milk[^]*Buy milk/);

    writeFileSync(path.join(project.dir, 'demos/seeds/milk.dgen'), 'add_note {title: "Mine"}');
    expect(await agent.refused('seed_run', { script: SEED, save_as: 'milk' })).toContain(
      'overwrite: true',
    );
  });
});
