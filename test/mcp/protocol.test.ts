import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { promisify } from 'node:util';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { SUPPORTED_PROTOCOL_VERSIONS } from '@modelcontextprotocol/sdk/types.js';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { makeProject, removeProjects, startCli } from '../support/cli.js';
import { agentOn, startAgent, type Agent } from '../support/mcp.js';
import { serveSite, type Site } from '../support/site.js';

const DEMO = 'version: 1\ntitle: Tour\nsteps:\n  - subtitle: Hello\n';
let site: Site;

beforeAll(async () => {
  site = await serveSite({ '/': '<h1>Home</h1>', '/other': '<h1>Other</h1>' });
});
afterAll(async () => {
  await site.close();
  removeProjects();
});

describe('over stdio', () => {
  let agent: Agent;
  let dir: string;
  beforeAll(async () => {
    dir = makeProject({ 'demos/tour.yaml': DEMO, 'demos/seeds/café.dgen': '# nothing yet\n' });
    agent = await startAgent(['--project', dir]);
  });
  afterAll(() => agent.close());

  test('the tool list is small, and suits every client', async () => {
    const { tools } = await agent.client.listTools();
    expect(tools.map((tool) => tool.name).sort()).toEqual(
      [
        ...['describe', 'run', 'query'].map((name) => `seed_${name}`),
        ...'snapshot screenshot goto subtitle highlight click type fill wait steps'
          .split(' ')
          .map((name) => `browser_${name}`),
        ...'start edit save list play record export status'
          .split(' ')
          .map((name) => `demo_${name}`),
      ].sort(),
    );
    expect(JSON.stringify(tools).length).toBeLessThan(13_000);
    expect(Buffer.byteLength(agent.client.getInstructions()!)).toBeLessThan(2000);
    for (const tool of tools) {
      expect(tool.title).toBeTruthy();
      expect(Buffer.byteLength(tool.description!)).toBeLessThan(2000);
      expect(Object.values(tool.annotations!).map((hint) => typeof hint)).toEqual(
        Array(4).fill('boolean'),
      );
      expect(tool.outputSchema).toBeUndefined();
      expect(tool.inputSchema).toMatchObject({ type: 'object', additionalProperties: false });
      expect(JSON.stringify(tool.inputSchema)).not.toMatch(
        /\$ref|\$schema|prefixItems|"items":\{\}/,
      );
    }
  });

  test.each([
    ['browser_click', { target: 'a' }, /demo_start first/],
    ['browser_click', { targt: 'a' }, /Did you mean "target"/],
    ['browser_click', { target: { name: 'Save' } }, /goes with "role"/],
    ['browser_steps', { steps: [{ wait: 1 }, { clik: 'a' }] }, /steps\[1\].*Did you mean "click"/],
    ['browser_clik', {}, /Did you mean "browser_click"/],
    ['demo_start', {}, /--base-url/],
    ['demo_play', { name: 'tuor' }, /Did you mean "tour"/],
    ['demo_play', { name: '../outside.yaml' }, /No demo/],
    ['demo_status', { job: 'job-9' }, /no job/],
    ['seed_run', {}, /either name/],
    ['seed_query', { sql: 'select 1' }, /--database-url/],
  ])('%s %j is a reply that the agent can act on', async (tool, args, advice) => {
    expect(await agent.refused(tool, args)).toMatch(advice);
  });

  test('demos, seeds and the references are resources', async () => {
    const { resources } = await agent.client.listResources();
    const texts = await Promise.all(
      resources.map(async ({ uri }) => (await agent.client.readResource({ uri })).contents[0].text),
    );
    expect(resources.map(({ name }) => name)).toEqual(['steps', 'dgen', 'tour', 'café']);
    expect(texts).toEqual([
      expect.stringContaining('### click'),
      expect.stringContaining('set_clock'),
      DEMO,
      '# nothing yet\n',
    ]);
    await expect(agent.client.readResource({ uri: 'showrunner://demos/..%2Fx' })).rejects.toThrow(
      /no resource/,
    );
  });

  test('the prompt takes a topic', async () => {
    const { messages } = await agent.client.getPrompt({
      name: 'direct_demo',
      arguments: { topic: 'search' },
    });
    expect(messages[0].content.text).toMatch(/It should show: search[^]*demo_record/);
  });

  test('a config written meanwhile takes effect, and its logging stays off the protocol', async () => {
    const config = path.join(dir, 'showrunner.config.mjs');
    writeFileSync(config, 'export default { baseURL: 1 };');
    expect(await agent.refused('demo_start')).toMatch(/^showrunner.config.mjs:1:18: .*"baseUrl"/);
    writeFileSync(config, `console.log('loading'); export default { baseUrl: '${site.url}' };`);
    expect(await agent.ok('demo_start')).toContain('Home');
    expect(agent.protocolErrors).toEqual([]);
  });
});

const NEWER = '2026-07-28';
const DISCOVER = {
  jsonrpc: '2.0',
  id: 1,
  method: 'server/discover',
  params: { _meta: { 'io.modelcontextprotocol/protocolVersion': NEWER } },
};
const INITIALIZE = {
  jsonrpc: '2.0',
  id: 2,
  method: 'initialize',
  params: { protocolVersion: NEWER, capabilities: {}, clientInfo: { name: 'new', version: '1' } },
};

test('over stdio, a client of a newer revision falls back to one that the manual lists', async () => {
  const { child, done } = startCli(['mcp', '--project', makeProject()]);
  const ask = async (message: object) => {
    child.stdin!.write(`${JSON.stringify(message)}\n`);
    return JSON.parse(String(await once(child.stdout!, 'data')));
  };
  expect((await ask(DISCOVER)).error.code).toBe(-32601);
  expect((await ask(INITIALIZE)).result.protocolVersion).toBe(SUPPORTED_PROTOCOL_VERSIONS[0]);
  expect((await ask({ jsonrpc: '2.0', id: 3, method: 'prompts/list' })).result.prompts).not.toEqual(
    [],
  );
  child.stdin!.end();
  await done;
  const manual = readFileSync('docs/install.md', 'utf8');
  for (const revision of SUPPORTED_PROTOCOL_VERSIONS) expect(manual).toContain(revision);
});

describe('over HTTP', () => {
  let server: ReturnType<typeof startCli>;
  let url: string;
  beforeAll(async () => {
    const dir = makeProject({ 'demos/tour.yaml': DEMO });
    server = startCli([
      'mcp',
      '--headless',
      '--http',
      '0',
      '--project',
      dir,
      '--base-url',
      site.url,
    ]);
    await once(server.child.stdout, 'data');
    url = server.output.stdout.trim();
  });
  afterAll(async () => {
    server.child.kill();
    await server.done;
  });

  test('a client of a newer revision is sent to the handshake, and gets our newest', async () => {
    const post = (message: object) =>
      fetch(url, {
        method: 'POST',
        headers: {
          'content-type': 'application/json',
          accept: 'application/json, text/event-stream',
          'mcp-protocol-version': NEWER,
        },
        body: JSON.stringify(message),
      });
    expect((await post(DISCOVER)).status).toBe(400);
    expect(await (await post(INITIALIZE)).text()).toContain('"protocolVersion":"2025-11-25"');
  });

  test('each client has a draft of its own', async () => {
    const [one, two] = await Promise.all(
      [1, 2].map(() => agentOn(new StreamableHTTPClientTransport(new URL(url)))),
    );
    await one.ok('demo_start');
    await one.ok('browser_subtitle', { text: 'First' });
    expect(await two.ok('demo_list')).toContain('No draft is open');
    await two.ok('demo_start', { start_at: '/other' });
    expect(await one.ok('browser_snapshot')).toContain('Home');
    expect(await two.ok('demo_list')).not.toContain('First');
    await Promise.all([one.close(), two.close()]);
  });

  test.each([
    [{ host: 'shop.example' }],
    [{ origin: 'http://shop.example' }],
    [{ origin: 'http://localhost:1' }],
    [{ origin: 'null' }],
  ])('a request with %j is refused', async (headers) => {
    const status = await new Promise((resolve) =>
      request(url, { method: 'POST', headers }, (response) =>
        resolve(response.resume().statusCode),
      ).end('{}'),
    );
    expect(status).toBe(403);
  });

  test.each([
    'server-initialize',
    'ping',
    'tools-list',
    'resources-list',
    'prompts-list',
    'dns-rebinding-protection',
  ])('conformance: %s', async (scenario) => {
    const suite = path.resolve('node_modules/@modelcontextprotocol/conformance/dist/index.js');
    const args = [suite, 'server', '--url', url, '--scenario', scenario];
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: makeProject() });
    expect(stdout).toMatch(/Passed: ([1-9])\/\1, 0 failed/);
  });
});
