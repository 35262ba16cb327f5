import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { freePort } from '../support/ports.js';
import { serveSite, type Site } from '../support/site.js';

const SECRET = 'hunter2 & "friends"';
let site: Site;

beforeAll(async () => {
  site = await serveSite({
    '/': '<h1>Home</h1><form action=/done><label>Key <input name=key></label><button>Save</button></form>',
    '/done': '<h1>Saved</h1>',
  });
});
afterAll(async () => {
  await site.close();
  removeProjects();
});

describe('check', () => {
  const demos = {
    'demos/a_broken.yaml': `steps:
  - fill: { target: { label: Key }, text: "\${env.DEMO_KEY}" }
  - press: Enter
  - click: { target: { text: "Save <all> & go" }, timeout: 100 }
`,
    'demos/b_fine.yml': 'steps:\n  - wait: 500000\n  - expect: { text: Home }\n',
  };
  const run = (dir: string, ...args: string[]) =>
    runCli(['check', ...args, '--base-url', site.url], { cwd: dir, env: { DEMO_KEY: SECRET } });

  test('goes on past a failure, and reports its place and evidence without secrets', async () => {
    const dir = makeProject(demos);
    const { code, stdout, stderr } = await run(dir, '--json', '--junit', 'out/junit.xml');
    expect(code).toBe(1);
    expect(stderr).toMatch(/^demos\/a_broken.yaml:4:5: /);
    const report = JSON.parse(stdout);
    expect(report).toMatchObject({
      passed: 1,
      failed: 1,
      demos: [
        { name: 'a_broken', status: 'failed', error: { code: 'TARGET_MISSING', line: 4 } },
        { name: 'b_fine', status: 'passed' },
      ],
    });

    const junit = readFileSync(path.join(dir, 'out/junit.xml'), 'utf8');
    expect(junit).toContain('tests="2" failures="1"');
    expect(junit).toContain('Save &lt;all&gt; &amp; go');
    const { screenshot, trace } = report.demos[0].error;
    expect(readFileSync(screenshot).subarray(1, 4).toString()).toBe('PNG');
    const traced = Buffer.concat(Object.values(unzipSync(readFileSync(trace)))).toString();
    expect(traced).toContain('/done?key=');
    expect(stdout + stderr + junit + traced).not.toContain('hunter2');
    expect(readFileSync(path.join(dir, '.showrunner/.gitignore'), 'utf8')).toBe('*\n');
  });

  test('shards share the demos out', async () => {
    const dir = makeProject(demos);
    expect(await run(dir, '--shard', '2/2')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^✓ b_fine.*\n1 passed/),
    });
    expect(await run(dir, '--shard', '3/3')).toMatchObject({
      code: 0,
      stdout: '0 passed, 0 failed\n',
    });
  });

  test('a full start_at needs no config, and a base URL wins over it', async () => {
    const demo = (origin: string) =>
      `start_at: ${origin}/\nsteps:\n  - goto: ${origin}/done\n  - expect: { text: Saved }\n`;
    const dir = makeProject({
      'my démos/here.yaml': demo(site.url),
      'demos/moved.yaml': demo(`http://127.0.0.1:${await freePort()}`),
    });
    expect(await runCli(['check', 'my démos/here.yaml'], { cwd: dir })).toMatchObject({ code: 0 });
    expect(await runCli(['check'], { cwd: dir })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Nothing answers'),
    });
    expect(await run(dir)).toMatchObject({ code: 0 });
  });
});

test('play is paced, and list shows what there is', async () => {
  let shownAt = 0;
  let clickedAt = 0;
  site.routes['/paced'] = (_request, response) => {
    shownAt = Date.now();
    response.setHeader('content-type', 'text/html').end('<a href=/clicked>Next</a>');
  };
  site.routes['/clicked'] = (_request, response) => response.end(String((clickedAt = Date.now())));
  const cwd = makeProject({
    'demos/p.yaml': 'title: Paced\nstart_at: /paced\nsteps:\n  - wait: 2000\n  - click: a\n',
    'demos/q.yaml': 'steps:\n  - clik: a\n',
  });
  expect(
    await runCli(['play', 'p', '--headless', '--speed', '2', '--base-url', site.url], { cwd }),
  ).toMatchObject({ code: 0 });
  expect(clickedAt - shownAt).toBeGreaterThanOrEqual(1000);
  expect((await runCli(['list'], { cwd })).stdout).toMatch(
    /^p {2}Paced \(2 steps.*\nq {2}invalid: demos\/q.yaml:2:5/,
  );
});

test.each([
  [['dance'], 2, /unknown command/],
  [['check', '--shard', '3/2'], 2, /I from 1 to N/],
  [['check', 'tuor'], 2, /Did you mean "tour"/],
  [['check', 'invalid'], 2, /^demos\/invalid.yaml:2:11: .*\n.*\n.*\^/],
  [['check', 'tour'], 2, /--base-url/],
  [
    ['check', 'seeded', '--base-url', 'http://127.0.0.1:1'],
    2,
    /^demos\/seeded.yaml:1:7: No seed "blog"/,
  ],
  [['check', 'secret'], 1, /^demos\/secret.yaml:2:5: the variable DEMO_UNSET is not set/],
  [['check', '--project', 'elsewhere'], 2, /does not exist/],
  [['play', 'tour', '--speed', '0'], 2, /from 0.1/],
  [['record', 'tour', 'seeded', '-o', 'a.mp4'], 2, /one file/],
])('showrunner %j exits with %i', async (args, code, stderr) => {
  const cwd = makeProject({
    'demos/tour.yaml': 'steps: []',
    'demos/invalid.yaml': 'steps:\n  - wait: soon',
    'demos/seeded.yaml': 'seed: blog\nsteps: []',
    'demos/secret.yaml': 'steps:\n  - subtitle: ${env.DEMO_UNSET}',
  });
  expect(await runCli(args, { cwd })).toMatchObject({
    code,
    stderr: expect.stringMatching(stderr),
  });
  expect(existsSync(path.join(cwd, 'a.mp4'))).toBe(false);
});

test('an app that fails to start is reported in its own words', async () => {
  const config = {
    baseUrl: `http://127.0.0.1:${await freePort()}`,
    app: { command: `node -e "console.error('no such table'); process.exit(3)"` },
  };
  const cwd = makeProject({
    'showrunner.config.json': JSON.stringify(config),
    'demos/a.yaml': 'steps: []',
  });
  expect(await runCli(['check'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/exited with code 3[^]*It said:\nno such table/),
  });
});
