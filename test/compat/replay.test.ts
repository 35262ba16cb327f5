import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { removeProjects, runCli } from '../support/cli.js';
import { startAgent, type Agent } from '../support/mcp.js';
import { serveSite, type Site } from '../support/site.js';
import { fixture, storedProject } from './fixtures.js';
import { editorPage } from './pages.js';

let dir: string;
let site: Site;
let agent: Agent;
const flags = () => ['--project', dir, '--base-url', site.url];
const read = (file: string) => readFileSync(path.join(dir, file), 'utf8');

beforeAll(async () => {
  dir = storedProject();
  site = await serveSite();
  agent = await startAgent(flags());
});
afterAll(async () => {
  await agent.close();
  await site.close();
  removeProjects();
});

test('a draft that 0.1.0 left resumes with its steps and its seed', async () => {
  site.routes['/editor'] = editorPage();
  await agent.ok('browser_steps', { steps: [{ expect: { text: 'Saved By Tom' } }] });
  await agent.ok('demo_save', { name: 'resumed' });
  expect(read('demos/resumed.yaml')).toMatch(
    /Tom writes\.[^]*\$\{seed\.tom\.name\}[^]*click: save[^]*Saved By Tom/,
  );
  expect(read('demos/seeds/resumed.dgen')).toContain('add_author {as: tom name: "Tom"}');
});

test('notes that 0.1.0 took let check --heal mend a rename', async () => {
  site.routes['/editor'] = editorPage('commit');
  const { code, stdout, stderr } = await runCli(['check', 'save_post', '--heal', ...flags()]);
  expect(code, stdout + stderr).toBe(0);
  expect(read('demos/save_post.yaml')).toBe(
    fixture('project/demos/save_post.yaml.txt').replace('target: save', 'target: commit'),
  );
});
