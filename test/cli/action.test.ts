import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { makeProject, removeProjects, type Outcome } from '../support/cli.js';
import { serveSite, type Site } from '../support/site.js';

interface ActionStep {
  run?: string;
  env?: Record<string, string>;
  with?: { name: string; path: string };
}

const action = parse(readFileSync('action.yml', 'utf8')) as {
  inputs: Record<string, { default: string }>;
  runs: { steps: ActionStep[] };
};

let site: Site;
beforeAll(async () => void (site = await serveSite({ '/': '<p>Welcome</p>' })));
afterAll(async () => {
  await site.close();
  removeProjects();
});

/** Runs the action's scripts as the runner would, on a project in the checkout's `web/`. */
async function runAction(demos: Record<string, string>, given: Record<string, string>) {
  const checkout = makeProject({ ...demos, outputs: '' });
  const [cwd, outputs] = [path.join(checkout, 'web'), path.join(checkout, 'outputs')];
  mkdirSync(path.join(cwd, 'node_modules'));
  symlinkSync(process.cwd(), path.join(cwd, 'node_modules', 'showrunner'), 'junction');
  const inputs = { 'base-url': site.url, 'install-browser': 'false', ...given };
  const fill = (text: string) =>
    text.replace(/\$\{\{ (inputs|steps\.setup\.outputs)\.([\w-]+) \}\}/g, (_all, from, name) =>
      from === 'inputs'
        ? (inputs[name as 'base-url'] ?? action.inputs[name].default)
        : new RegExp(`^${name}=(.*)`, 'm').exec(readFileSync(outputs, 'utf8'))![1],
    );
  const runner = {
    GITHUB_ACTIONS: 'true',
    GITHUB_WORKSPACE: checkout,
    GITHUB_OUTPUT: outputs,
    CI_PROJECT_DIR: checkout,
  };
  let outcome: Outcome = { code: 0, stdout: '', stderr: '' };
  for (const { run, env = {} } of action.runs.steps) {
    if (!run || outcome.code) continue;
    const own = Object.fromEntries(Object.entries(env).map(([name, it]) => [name, fill(it)]));
    const options = { cwd, env: { ...process.env, ...runner, ...own } };
    outcome = await promisify(execFile)('bash', ['-eo', 'pipefail', '-c', run], options).then(
      (said) => ({ code: 0, ...said }),
      (failure: Outcome) => failure,
    );
  }
  const kept = action.runs.steps.flatMap(({ with: it }) => (it ? [it] : []));
  const artifacts = Object.fromEntries(kept.map((it) => [fill(it.name), fill(it.path)]));
  return { ...outcome, checkout, artifacts };
}

test('a failure is an annotation at its line, with evidence that GitLab can find too', async () => {
  const { code, stdout, checkout, artifacts } = await runAction(
    {
      'web/demos/a,b.yaml': 'steps:\n  - wait: 1\n  - expect: {text: 100% off, timeout: 0}\n',
      'web/demos/other.yaml': 'steps: []',
    },
    { shard: '1/2', record: 'true' },
  );
  expect(stdout).toMatch(
    /^::error file=web\/demos\/a%2Cb.yaml,line=3,col=5,title=Demo a%2Cb::Expected .*100%25 off/m,
  );
  expect([code, stdout]).toEqual([1, expect.stringContaining('0 passed, 1 failed')]);
  const junit = readFileSync(path.join(artifacts['demos-reports-1'], 'junit.xml'), 'utf8');
  const screenshot = 'web/.showrunner/reports/a,b.png';
  expect(junit).toContain(`[[ATTACHMENT|${screenshot}]]`);
  expect(existsSync(path.join(checkout, screenshot))).toBe(true);
  expect(existsSync(artifacts['demos-videos-1'])).toBe(false);
});

test('demos that pass are recorded', async () => {
  const demo = 'viewport: 320x240\nvideo: {fps: 2}\nsteps:\n  - expect: {text: Welcome}\n';
  const { code, stdout, artifacts } = await runAction(
    { 'web/demos/a.yaml': demo },
    { record: 'true' },
  );
  expect([code, stdout]).toEqual([0, expect.not.stringContaining('::error')]);
  expect(existsSync(path.join(artifacts['demos-videos'], 'a.mp4'))).toBe(true);
});
