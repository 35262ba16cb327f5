import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { serveSite } from '../support/site.js';

afterAll(removeProjects);

const SCRIPT = `# Demo: Order a café
# @start_at "/order"

alias DemoDirector, as: DD

steps = [
  DD.subtitle("One café, please."),
  DD.fill_typed("#note", "\${env.DEMO_KEY}", per_char_ms: 5),
  DD.click("send")
]

IO.puts(Enum.join(steps, "\\n"))
`;

test('an imported demo plays, and its text stays text', async () => {
  const notes: (string | null)[] = [];
  const site = await serveSite({
    '/order': '<form action=/sent><input id=note name=note><button data-demo-id=send>Send</button>',
    '/sent': (request, response) => {
      notes.push(new URLSearchParams(request.url?.split('?')[1]).get('note'));
      response.end('Sent');
    },
  });
  const cwd = makeProject({ 'priv/demos/order.exs': SCRIPT });
  expect(await runCli(['import', 'priv/demos/order.exs'], { cwd })).toMatchObject({
    code: 0,
    stdout: 'demos/order.yaml\n',
  });
  const check = await runCli(['check', '--base-url', site.url], {
    cwd,
    env: { DEMO_KEY: 'secret' },
  });
  await site.close();
  expect(check).toMatchObject({ code: 0 });
  expect(notes).toEqual(['${env.DEMO_KEY}']);
});

test('reads a script however it was saved', async () => {
  const files = {
    'plain.exs': SCRIPT,
    'with mark é.exs': `\uFEFF${SCRIPT.replaceAll('\n', '\r\n')}`,
    'wide.exs': Buffer.from(`\uFEFF${SCRIPT}`, 'utf16le'),
    'legacy.exs': Buffer.from(SCRIPT.replaceAll('  DD', '\u00a0 DD'), 'latin1'),
  };
  const dir = makeProject(files);
  const { stdout } = await runCli(['import', ...Object.keys(files), '--project', dir]);
  const demos = stdout
    .trim()
    .split('\n')
    .map((file) => readFileSync(path.join(dir, file), 'utf8'));
  expect(demos[0]).toContain('title: Order a café\nstart_at: /order\n');
  expect(demos).toEqual(Array(4).fill(demos[0]));
});

test('replaces a demo only when told to, and goes on past a faulty script', async () => {
  const cwd = makeProject({
    'order.exs': SCRIPT,
    'bad.exs': SCRIPT.replace('click', 'tap'),
    'demos/.gitkeep': '',
  });
  const mine = path.join(cwd, 'demos', 'order.yml');
  writeFileSync(mine, 'steps: []');
  const refused = await runCli(['import', 'bad.exs', 'order.exs'], { cwd });
  expect(refused.code).toBe(2);
  expect(refused.stderr).toMatch(/^bad\.exs:9:3: [^]*demos\/order\.yml already exists/);
  expect(existsSync(path.join(cwd, 'demos', 'bad.yaml'))).toBe(false);
  expect(readFileSync(mine, 'utf8')).toBe('steps: []');

  expect(await runCli(['import', 'order.exs', '--overwrite'], { cwd })).toMatchObject({ code: 0 });
  expect(readFileSync(mine, 'utf8')).toContain('click: send');
});
