import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { check, type CheckOptions, type CheckResult } from '../../src/director/check.js';
import { Runtime } from '../../src/director/runtime.js';
import { loadProject } from '../../src/project/project.js';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { refOf, startAgent } from '../support/mcp.js';
import { notesProject } from '../support/notes.js';
import { startPostgres } from '../support/postgres.js';
import { serveSite, type Site } from '../support/site.js';
import { referee, watchActions } from './corpus.js';
import { Lease } from '../../src/director/lease.js';

let site: Site;
let runtime: Runtime;
let actions: Map<string, string[]>;
let notices: string[];
let count = 0;

beforeAll(async () => {
  site = await serveSite();
  actions = watchActions(site);
  const project = await loadProject({ dir: makeProject({ 'demos/.keep': '' }), baseUrl: site.url });
  runtime = new Runtime(project, { onNotice: (message) => notices.push(message) });
});
beforeEach(() => void (notices = []));
afterAll(async () => {
  await runtime.close();
  await site.close();
  removeProjects();
  vi.unstubAllEnvs();
});

type Outcome = CheckResult & { acted: string[]; message: string };

/** A demo of its own on a page of its own. `PAGE` in its text is that page's path. */
function demoOf(body: string, events = ['click']) {
  const name = `demo${++count}`;
  const [route, file] = [`/${name}`, path.join(runtime.project.demosDir, `${name}.yaml`)];
  const lock = file.replace('.yaml', '.lock.json');
  const text = `version: 1\nstart_at: PAGE\n${body}\n`.replaceAll('PAGE', route);
  writeFileSync(file, text);
  const run = async (page: string, how: CheckOptions): Promise<Outcome> => {
    site.routes[route] = page + referee(events);
    actions.delete(route);
    const result = await check(new Lease(runtime), { name, file }, how);
    return { ...result, acted: actions.get(route) ?? [], message: result.error?.message ?? '' };
  };
  return {
    text,
    file,
    lock,
    read: () => readFileSync(file, 'utf8'),
    check: (page: string) => run(page, {}),
    heal: (page: string) => run(page, { heal: true }),
    pass: async (page: string) => expect((await run(page, { update: true })).message).toBe(''),
  };
}

const click = (target: string): string => `  - click: { target: ${target}, timeout: 1 }`;
const steps = (...lines: string[]): string => ['steps:', ...lines].join('\n');
const button = (id: string, name: string, who = name): string =>
  `<button data-demo-id="${id}" data-who="${who}">${name}</button>`;
const FORM = button('draft', 'Preview') + button('save', 'Save');
const RENAMED = button('draft', 'Preview') + button('commit', 'Save');

describe('a repair', () => {
  it('mends every broken target, in setup too, and does each step once', async () => {
    const demo = demoOf(
      [
        'setup:',
        '  - goto: PAGE',
        `${click("'draft'")} # keep me`,
        steps(click('save'), click('"#help"'), '  - click: save'),
      ].join('\n'),
    );
    const help = '<a id="help" href="/h" data-who="Help">Help</a>';
    await demo.pass(FORM + help);
    const page = button('peek', 'Preview') + button('commit', 'Save') + help;
    const result = await demo.heal(page);
    expect(result).toMatchObject({ status: 'healed', acted: ['Preview', 'Save', 'Help', 'Save'] });
    expect(demo.read()).toBe(
      demo.text.replace("'draft'", "'peek'").replaceAll(': save', ': commit'),
    );
    expect(result.diff).toContain('-  - click: save\n+  - click: commit');
    // The lock has followed the new targets.
    expect((await demo.heal(page.replace('"peek"', '"look"'))).status).toBe('healed');
  });

  it('mends both ends of a drag', async () => {
    const demo = demoOf(steps('  - drag: { from: card, to: done, timeout: 1 }'), ['mouseup']);
    const board = (card: string, done: string): string =>
      `<p data-demo-id="${card}">Write tests</p><section data-demo-id="${done}" data-who="done"><h2>Done</h2></section>`;
    await demo.pass(board('card', 'done'));
    expect(await demo.heal(board('task', 'finished'))).toMatchObject({
      status: 'healed',
      acted: ['done'],
    });
    expect(demo.read()).toContain('{ from: task, to: finished,');
  });

  it('mends the frame of a target', async () => {
    site.routes['/inner'] = button('pay', 'Pay');
    const demo = demoOf(
      steps('  - click: { target: { demo_id: pay, frame: "#till" }, timeout: 1000 }'),
    );
    await demo.pass('<iframe id="till" src="/inner"></iframe>');
    expect((await demo.heal('<iframe id="checkout" src="/inner"></iframe>')).status).toBe('healed');
    expect(demo.read()).toContain('{ demo_id: pay, frame: "#checkout" }');
  });

  it('runs again for nth that met a new row, but only once the demo has failed', async () => {
    const list = (...names: string[]): string =>
      `<ul>${names.map((name) => `<li>${name} <button data-who="${name}" onclick="out.append('Opened ${name}')">Open</button>`).join('')}</ul><p id="out">`;
    const demo = demoOf(
      steps(click('{ role: button, nth: 0 }'), '  - expect: { text: Opened Anna, timeout: 1 }'),
    );
    await demo.pass(list('Anna', 'Bruno'));
    expect(await demo.heal(list('Cleo', 'Anna', 'Bruno'))).toMatchObject({
      status: 'healed',
      acted: ['Cleo', 'Anna'],
    });
    expect(demo.read()).toContain('has_text: Anna');
    expect(notices).toEqual([expect.stringContaining('runs a second time')]);
  });

  it('needs no lock for another spelling, and takes nothing else without one', async () => {
    const demo = demoOf(steps(click('{ demo_id: save-btn, within: "#user-form" }')));
    const form = (id: string): string => `<div id="userForm">${button(id, 'Save')}</div>`;
    expect(await demo.heal(form('save-all-btn'))).toMatchObject({
      acted: [],
      message: expect.stringContaining('no entry'),
    });
    expect((await demo.heal(form('save-button'))).status).toBe('healed');
    expect(demo.read()).toContain('{ demo_id: save-button, within: "#userForm" }');
  });
});

describe('no repair', () => {
  it('when unsure: it lists the candidates, and acts on none', async () => {
    const demo = demoOf(steps(click('save')));
    await demo.pass(FORM);
    const lock = readFileSync(demo.lock, 'utf8');
    const { status, acted, message } = await demo.heal(
      button('draft', 'Preview') + button('later', 'Save for later'),
    );
    expect([status, acted]).toEqual(['failed', []]);
    expect(message).toContain('when the demo was last approved this was button "Save"');
    expect(message).toContain('button "Save for later" (it says something else): later');
    expect((await demo.heal(`<p hidden>${FORM}</p>${RENAMED}`)).message).toContain(
      'still matches something hidden',
    );
    expect([demo.read(), readFileSync(demo.lock, 'utf8')]).toEqual([demo.text, lock]);
  });

  it('of an expect, nor of anything else in a demo that then fails', async () => {
    const demo = demoOf(steps(click('save'), '  - expect: { target: save, timeout: 1 }'));
    await demo.pass(FORM);
    const { error, message } = await demo.heal(RENAMED);
    expect(error).toMatchObject({ code: 'EXPECT_FAILED', line: 5 });
    expect(message).toMatch(
      /never touches expect[^]*Nothing was changed.*\n {2}line 4: save -> commit/,
    );
    expect(demo.read()).toBe(demo.text);
  });

  it('while a blur hides nothing, of which a passing check warns too', async () => {
    const demo = demoOf(steps('  - blur: key', click('save')));
    await demo.pass(`<p data-demo-id="key">sk-live</p>${FORM}`);
    const { error } = await demo.heal(`<p data-demo-id="token">sk-live</p>${RENAMED}`);
    expect(error).toMatchObject({
      line: 4,
      reason: expect.stringContaining('this blur matches nothing'),
    });
    expect([demo.read(), notices]).toEqual([demo.text, []]);
    expect((await demo.check(`<p data-demo-id="token">sk-live</p>${FORM}`)).message).toBe('');
    expect(notices).toEqual([
      expect.stringMatching(/:4:\d+: warning: this blur no longer matches/),
    ]);
  });

  it('of a target that has come to match a look-alike: that passes, with a warning', async () => {
    const demo = demoOf(steps(click('{ role: button, name: Save }')));
    await demo.pass(button('a', 'Save draft') + button('b', 'Save'));
    expect((await demo.heal(button('a', 'Save draft'))).status).toBe('passed');
    expect(notices).toEqual([expect.stringContaining('button "Save draft", not button "Save"')]);
  });
});

describe('the portraits in a lock file', () => {
  it('outlive inserted steps, but not an edited target', async () => {
    const demo = demoOf(steps(click('save')));
    await demo.pass(FORM);
    writeFileSync(demo.file, demo.text.replace('target: save', 'target: sav'));
    expect((await demo.heal(RENAMED)).message).toContain('no entry');
    writeFileSync(demo.file, demo.text.replace('steps:', `steps:\n${click('draft')}`));
    expect((await demo.heal(RENAMED)).status).toBe('healed');
  });

  it('are not written by a failing run', async () => {
    const demo = demoOf(steps(click('save'), click('nothing')));
    expect((await demo.heal(FORM)).status).toBe('failed');
    expect(existsSync(demo.lock)).toBe(false);
  });

  it('hold no secret, typed text or blurred text, and a repair keeps its placeholder', async () => {
    vi.stubEnv('DEMO_USER', 'quill');
    const demo = demoOf(
      steps(
        '  - blur: key',
        '  - fill: { target: input, text: Zebra plan }',
        click('key'),
        click('"open-${env.DEMO_USER}"'),
      ),
    );
    const page = (id: string): string =>
      `<section><h2>Zebra plan</h2><input><p data-demo-id="key">walrus</p>${button(`${id}-quill`, 'Open quill', 'open')}</section>`;
    await demo.pass(page('open'));
    expect(readFileSync(demo.lock, 'utf8')).not.toMatch(/quill|zebra|walrus/i);
    expect((await demo.heal(page('user'))).status).toBe('healed');
    expect(demo.read()).toBe(demo.text.replace('open-$', 'user-$'));
  });

  it('are taken while authoring, so a demo that was only saved can heal', async () => {
    site.routes['/authored'] = FORM;
    const dir = makeProject();
    const agent = await startAgent(['--project', dir, '--base-url', site.url]);
    try {
      await agent.ok('demo_start', { start_at: '/authored' });
      const target = refOf(await agent.ok('browser_snapshot'), /"Save"/);
      await agent.ok('browser_steps', { steps: [{ click: { target, timeout: 1 } }] });
      await agent.ok('demo_save', { name: 'saved' });
      site.routes['/authored'] = RENAMED;
      expect((await agent.finish('demo_play', { name: 'saved', heal: true })).text).toMatch(
        /^saved healed[^]*\+.*target: commit/,
      );
    } finally {
      await agent.close();
    }
  });
});

it('check --heal prints the diff, and in a sandbox proves it from clean data', async () => {
  const server = await startPostgres();
  try {
    const text = `version: 1\n${steps('  - fill: { target: { label: Title }, text: One }', click('Add'), '  - expect: { text: 1 in all }')}\n`;
    const project = await notesProject(server, {
      sandbox: true,
      files: { 'demos/add.yaml': text },
    });
    const { code, stdout } = await runCli(['check', '--heal'], { cwd: project.dir });
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/✓ add healed .*\n--- a\/demos\/add.yaml\n[^]*1 passed, 0 failed/),
    ]);
    expect([project.read('demos/add.yaml'), await project.titles()]).toEqual([
      text.replace('Add', 'add'),
      [],
    ]);
  } finally {
    await server.stop();
  }
});
