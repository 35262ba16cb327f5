import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { startAgent, type Agent } from '../support/mcp.js';
import { serveSite, type Site } from '../support/site.js';

let site: Site;
let agent: Agent;
let dir: string;
let hasBanner = true;
const bodies: string[] = [];

/** The app keeps its notes in a file, which `app.reset` empties. */
const notes = () => readFileSync(path.join(dir, 'notes'), 'utf8');
const RESET = `const fs = require('fs');
if (fs.existsSync('broken')) { console.error('The fixtures are missing'); process.exit(3) }
fs.writeFileSync('notes', '')`;
const BANNER = `<button onclick="fetch('/consent', { method: 'POST' }); this.remove()">Accept</button>`;

beforeAll(async () => {
  site = await serveSite({
    '/': (_request, response) =>
      response.setHeader('content-type', 'text/html').end(`<p>Notes: [${notes()}]</p>
        <a href="/?next">Next</a> ${hasBanner ? BANNER : ''}
        <script>document.cookie = 'who=ada'; document.write(navigator.language, ' ', innerWidth)</script>`),
    '/consent': 'Noted',
    '/lacking': '<script src=/one.js></script><script src=/two.js></script><p>Still here',
    '/notes': async (request, response) => {
      bodies.push(`${request.headers.cookie} ${await text(request)}`);
      writeFileSync(path.join(dir, 'notes'), `${notes()}x`);
      response.end('{"id": 7, "big": 12345678901234567890, "tags": [{"name": "Next"}]}');
    },
  });
  dir = makeProject({
    'showrunner.config.json': JSON.stringify({
      baseUrl: site.url,
      app: { reset: 'node reset.cjs' },
    }),
    'reset.cjs': RESET,
    notes: 'left over',
  });
  agent = await startAgent(['--project', dir]);
});
afterAll(async () => {
  await agent.close();
  await site.close();
  removeProjects();
});

const saved = (name: string) => readFileSync(path.join(dir, 'demos', `${name}.yaml`), 'utf8');

test('set changes header keys, and replays only for those that the page depends on', async () => {
  const started = await agent.ok('demo_start', { device: 'iPhone 15', set: { locale: 'fr-FR' } });
  expect(started).toMatch(/Notes: \[\][^]*fr-FR 393/);
  expect(await agent.ok('demo_edit', { set: { title: 'Notes', description: 'A: b' } })).toContain(
    'nothing needed a replay',
  );
  expect(await agent.ok('demo_edit', { set: { device: null, locale: 'de-DE' } })).toContain(
    'de-DE 1280',
  );
  for (const [set, reason] of [
    [{ devise: 'a' }, 'Did you mean "device"'],
    [{ device: 'iphone 15' }, 'Did you mean "iPhone 15"'],
    [{ steps: [] }, 'keys above the steps'],
    [{ dismiss: [{ ref: 'e1' }] }, 'a ref lasts only'],
    [{ start_at: '/nowhere' }, 'The draft is as it was'],
  ] as const)
    expect(await agent.refused('demo_edit', { set })).toContain(reason);
  expect(await agent.ok('demo_list', { name: 'draft' })).toContain(
    'title: Notes\ndescription: "A: b"\nstart_at: /\nlocale: de-DE\n',
  );
});

test('requests seed an app that is reset for each take', async () => {
  await agent.ok('demo_start');
  const first = { url: '/notes', json: { 'a b': null, price: 19.9, code: '007' }, as: 'note' };
  const seeded = await agent.ok('browser_steps', { steps: [{ request: first }], off_camera: true });
  expect(seeded).toMatch(/answered with HTTP 200: \{"id": 7/);
  const json = { parent: '${reply.note.id}', of: 'No. ${reply.note.big}' };
  await agent.ok('browser_steps', {
    steps: [
      { expect: { text: 'Notes: [x]' } },
      { request: { url: '/notes', json } },
      { click: { text: '${reply.note.tags.0.name}' } },
      { expect: { text: 'Notes: [xx]' } },
    ],
  });
  expect(await agent.refused('browser_goto', { url: '/${reply.note.idd}' })).toContain('"id"');
  bodies.length = 0;
  const { text } = await agent.finish('demo_save', { name: 'seeded' });
  expect(text).toContain('seeded passed');
  expect(saved('seeded')).toMatch(/setup:\n {2}- request: [^\n]*\nsteps:/);
  expect(bodies).toEqual([
    'undefined {"a b":null,"price":19.9,"code":"007"}',
    'who=ada {"parent":7,"of":"No. 12345678901234567890"}',
  ]);
});

test('one file passes its lock with the banner and without, and a skip is reported', async () => {
  await agent.ok('demo_start', { set: { dismiss: [{ text: 'Accept' }] } });
  const steps = [{ click: 'a' }, { click: { target: { text: 'Survey' }, optional: true } }];
  expect(await agent.ok('browser_steps', { steps })).toContain('Step 2 skipped');
  await agent.finish('demo_save', { name: 'banner' });
  hasBanner = false;
  const { code, stdout, stderr } = await runCli(['check', 'banner', '--strict', '--project', dir]);
  expect(stdout + stderr).toMatch(/banner.yaml:\d+.*Skipped the optional click.*Survey/);
  expect(code).toBe(0);
});

test('a run that warns as the last one did only counts its warnings', async () => {
  const demo = 'start_at: /lacking\nsteps:\n  - expect: { text: Still here }\n';
  writeFileSync(path.join(dir, 'demos/lacking.yaml'), demo);
  const check = () => agent.ok('demo_play', { name: 'lacking', check: true });
  expect(await check()).toMatch(/one\.js[^]*two\.js|two\.js[^]*one\.js/);
  const again = await check();
  expect(again).toContain('The same 2 warnings as in the last run.');
  expect(again).not.toContain('one.js');
});

test('a reset that fails stops the run and shows its output', async () => {
  writeFileSync(path.join(dir, 'broken'), '');
  expect(await agent.refused('demo_start')).toMatch(
    /app.reset \(node reset.cjs\) exited with code 3[^]*The fixtures are missing/,
  );
});
