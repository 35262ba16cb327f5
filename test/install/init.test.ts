import fs from 'node:fs';
import path from 'node:path';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { parse as parseJson } from 'jsonc-parser';
import { parse as parseToml } from 'smol-toml';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { linkPackage } from '../../src/project/example.js';
import { loadProject } from '../../src/project/project.js';
import { BINARY, makeProject, removeProjects, runCli, startCli } from '../support/cli.js';
import { agentOn } from '../support/mcp.js';

beforeAll(() =>
  ['DATABASE_URL', 'POSTGRES_URL', 'DB_URL'].forEach((name) => vi.stubEnv(name, undefined)),
);
afterAll(removeProjects);

const URL_WITH_PASSWORD = 'postgres://shop:hunter2@localhost:5432/shop_dev';
const VITE = { 'package.json': '{"scripts": {"dev": "vite"}}' };
const EVERY_CLIENT = ['--cursor', '--vscode', '--codex'];

const init = (cwd: string, ...flags: string[]) => runCli(['init', '--yes', ...flags], { cwd });
const read = (dir: string, name: string) => fs.readFileSync(path.join(dir, name), 'utf8');

/** Every file's bytes and time, by name. */
function contentsOf(dir: string): Record<string, string> {
  const entries = fs
    .readdirSync(dir, { recursive: true, encoding: 'utf8' })
    .map((name) => [name, fs.lstatSync(path.join(dir, name))] as const)
    .filter(([, info]) => info.isFile())
    .map(([name, info]) => [
      name,
      `${info.mtimeMs} ${fs.readFileSync(path.join(dir, name), 'latin1')}`,
    ]);
  return Object.fromEntries(entries);
}

test('sets up a project whose registered server starts, and a second run changes nothing', async () => {
  const dir = makeProject(VITE);
  expect(await init(dir)).toMatchObject({ code: 0 });
  const before = contentsOf(dir);
  expect(Object.keys(before).sort()).toEqual([
    '.mcp.json',
    'AGENTS.md',
    path.join('demos', '.gitkeep'),
    'package.json',
    'showrunner.config.ts',
  ]);
  expect((await loadProject({ dir })).config).toMatchObject({
    baseUrl: 'http://localhost:5173',
    app: { command: 'npm run dev' },
  });

  const { command, args } = JSON.parse(read(dir, '.mcp.json')).mcpServers.showrunner;
  const agent = await agentOn(new StdioClientTransport({ command, args, cwd: dir }));
  const { tools } = await agent.client.listTools().finally(() => agent.close());
  const named = read(dir, 'AGENTS.md').match(/(?<=`)(seed|demo|browser)_\w+/g) ?? [];
  expect(named).toContain('demo_save');
  expect(tools.map(({ name }) => name)).toEqual(expect.arrayContaining(named));

  expect((await init(dir)).stderr).toContain('Nothing to change.');
  expect(contentsOf(dir)).toEqual(before);
});

test("registers the project's own copy by a path that teammates have too", async () => {
  const dir = makeProject();
  linkPackage(dir);
  await init(
    dir,
    ...EVERY_CLIENT,
    '--base-url',
    'http://localhost:9000',
    '--command',
    `sh -c 'a "b" \\c'`,
  );
  const script = 'node_modules/showrunner/bin/showrunner.js';
  const inEditor = [`\${workspaceFolder}/${script}`, 'mcp', '--project', '${workspaceFolder}'];
  const server = JSON.parse(read(dir, '.mcp.json')).mcpServers.showrunner;
  expect(JSON.stringify(server)).not.toContain(dir);
  expect(JSON.parse(read(dir, '.cursor/mcp.json')).mcpServers.showrunner.args).toEqual(inEditor);
  expect(JSON.parse(read(dir, '.vscode/mcp.json')).servers.showrunner.args).toEqual(inEditor);
  expect(parseToml(read(dir, '.codex/config.toml'))).toMatchObject({
    mcp_servers: { showrunner: server },
  });
  expect(read(dir, 'showrunner.config.ts')).toContain('defineConfig(');
  expect((await loadProject({ dir })).config.app?.command).toBe(`sh -c 'a "b" \\c'`);
});

test('what it registers for Codex gets its variables, and starts in a subfolder', async () => {
  const dir = makeProject({
    'demos/tour.yaml': 'steps:\n  - subtitle: ${env.DEMO_CODE}',
    'demos/seeds/base.dgen': 'add_user {password: bcrypt(env.DEMO_HASHED)}',
    'showrunner.config.mjs': 'export default { baseUrl: process.env.STAGING_URL };',
    'src/deep/a.ts': '',
  });
  linkPackage(dir);
  const cwd = path.join(dir, 'src', 'deep');
  const entry = () =>
    (parseToml(read(dir, '.codex/config.toml')).mcp_servers as Record<string, never>)
      .showrunner as {
      command: string;
      args: string[];
      env_vars: string[];
    };
  expect((await init(cwd, '--codex')).stderr).toContain(`Setting up the project in ${dir}`);
  const { command, args, env_vars: listed } = entry();
  expect(listed).toEqual(
    expect.arrayContaining(['DATABASE_URL', 'DISPLAY', 'DEMO_CODE', 'DEMO_HASHED', 'STAGING_URL']),
  );
  const agent = await agentOn(new StdioClientTransport({ command, args, cwd }));
  expect(await agent.ok('demo_list').finally(() => agent.close())).toContain('tour');

  fs.writeFileSync(path.join(dir, '.env'), 'DEMO_LATER=its-value');
  await init(dir, '--codex');
  expect(entry().env_vars).toEqual(['DEMO_LATER', ...listed]);
  expect(read(dir, '.codex/config.toml')).not.toContain('its-value');
  expect(fs.readdirSync(cwd)).toEqual(['a.ts']);
});

test('registers a global install by its name', async () => {
  const [cwd, bin] = [makeProject(), makeProject()];
  fs.symlinkSync(BINARY, path.join(bin, 'showrunner'));
  await runCli(['init', '--yes'], { cwd, env: { PATH: bin } });
  const { mcpServers } = JSON.parse(read(cwd, '.mcp.json'));
  expect(mcpServers).toEqual({ showrunner: { command: 'showrunner', args: ['mcp'] } });
});

test('keeps what else the files hold, with their comments, line endings and encodings', async () => {
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const config = '{"baseUrl": "http://localhost:1234"}';
  const dir = makeProject({
    'showrunner.config.json': config,
    '.mcp.json': '\uFEFF{\r\n\t"mcpServers": {\r\n\t\t"db": { "command": "db" }\r\n\t}\r\n}\r\n',
    '.cursor/mcp.json': '{"mcpServers": {"showrunner": {"command": "mine"}}}',
    '.vscode/mcp.json':
      '// Ours\n{\n  "servers": {\n    "db": { "url": "x" }, // staging\n  },\n}\n',
    '.codex/config.toml': '# Ours\r\nmodel = "m"\r\n\r\n[mcp_servers.db]\r\ncommand = "db"',
    'AGENTS.md': Buffer.from(
      'Caf\xe9\n<!-- showrunner:start -->\nold\n<!-- showrunner:end -->\nAfter',
      'latin1',
    ),
    'CLAUDE.md': utf16('# Notes\r\n'),
  });
  expect(await init(dir, ...EVERY_CLIENT)).toMatchObject({ code: 0 });

  expect(read(dir, 'showrunner.config.json')).toBe(config);
  expect(read(dir, '.mcp.json')).toMatch(/^\uFEFF{\r\n\t"mcpServers": {\r\n\t\t"showrunner"/);
  expect(read(dir, '.mcp.json')).toContain('\t\t"db": { "command": "db" }\r\n');
  expect(read(dir, '.cursor/mcp.json')).toBe('{"mcpServers": {"showrunner": {"command": "mine"}}}');
  expect(read(dir, '.vscode/mcp.json')).toMatch(
    /^\/\/ Ours\n[^]*"db": { "url": "x" }, \/\/ staging\n/,
  );
  expect(parseJson(read(dir, '.vscode/mcp.json')).servers.showrunner.type).toBe('stdio');
  expect(read(dir, '.codex/config.toml')).toMatch(
    /^# Ours\r\n[^]*"db"\r\n\r\n\[mcp_servers.showrunner]\r\n/,
  );
  const agents = fs.readFileSync(path.join(dir, 'AGENTS.md'), 'latin1');
  expect(agents).toMatch(/^Café\n<!-- showrunner:start -->\n\n## [^]*:end -->\nAfter$/);
  const claude = fs.readFileSync(path.join(dir, 'CLAUDE.md'), 'utf16le');
  expect(claude).toMatch(/^\uFEFF# Notes\r\n\r\n<!-- showrunner:start -->[^]*demo_save/);
  for (const text of [claude, read(dir, '.mcp.json')]) expect(text).not.toMatch(/[^\r]\n/);

  const before = contentsOf(dir);
  await init(dir, ...EVERY_CLIENT);
  expect(contentsOf(dir)).toEqual(before);
});

test('leaves a CLAUDE.md that links to AGENTS.md a link', async () => {
  const dir = makeProject({ 'AGENTS.md': '# Rules\n' });
  fs.symlinkSync('AGENTS.md', path.join(dir, 'CLAUDE.md'));
  await init(dir);
  expect(fs.readlinkSync(path.join(dir, 'CLAUDE.md'))).toBe('AGENTS.md');
  expect(read(dir, 'AGENTS.md').match(/showrunner:start/g)).toHaveLength(1);
});

test.each([
  ['.mcp.json', '{"mcpServers": {"a": {"key": "hunter2" "b": 1}}}', '.mcp.json:1:40: '],
  ['.mcp.json', '{"mcpServers": []}', '.mcp.json:1:16: '],
  ['.codex/config.toml', 'a = 1\nkey = hunter2', '.codex/config.toml:2:7: '],
  ['.codex/config.toml', 'mcp_servers = { a = { command = "a" } }', 'written inline'],
  ['AGENTS.md', 'Mine\n<!-- showrunner:start -->\nAlso mine', 'AGENTS.md:2:1: '],
])('writes nothing when %s cannot be merged into', async (name, text, words) => {
  const dir = makeProject({ [name]: text });
  const before = contentsOf(dir);
  const { code, stderr } = await init(dir, '--codex');
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(words) });
  expect(stderr).not.toContain('hunter2');
  expect(contentsOf(dir)).toEqual(before);
});

describe('the database', () => {
  const withEnv = (url = URL_WITH_PASSWORD) =>
    makeProject({ ...VITE, '.env': `\uFEFFDATABASE_URL="${url}"\r\n` });

  /** Without an answer, stdin stays open and silent. */
  async function answering(dir: string, answer?: string) {
    const { child, done } = startCli(['init'], { cwd: dir });
    if (answer !== undefined) child.stdin?.end(answer);
    const { code, stdout, stderr } = await done;
    expect(code).toBe(0);
    expect(stdout + stderr + read(dir, 'showrunner.config.ts')).not.toContain('hunter2');
    return { asked: stderr.includes('[y/N]'), url: (await loadProject({ dir })).database?.url };
  }

  test('is adopted after a yes, and read from where it is kept', async () => {
    const dir = withEnv();
    expect(await answering(dir, 'y\r\n')).toEqual({ asked: true, url: URL_WITH_PASSWORD });
    expect(await answering(dir, 'n\n')).toEqual({ asked: false, url: URL_WITH_PASSWORD });
  });

  test.each(['n\n', '', undefined])('is left alone on the answer %j', async (answer) => {
    expect(await answering(withEnv(), answer)).toEqual({ asked: true, url: undefined });
  });

  test('is not offered when it is on another machine', async () => {
    const dir = withEnv('postgres://shop:hunter2@db.example.com/shop');
    expect(await answering(dir, 'y\n')).toEqual({ asked: false, url: undefined });
  });

  test('is not adopted by --yes', async () => {
    const dir = withEnv();
    expect((await init(dir)).stderr).toContain('was not adopted');
    expect((await loadProject({ dir })).database).toBeUndefined();
  });

  test('is adopted by flag, with its password in a file that git ignores', async () => {
    const dir = makeProject();
    await init(dir, '--database-url', URL_WITH_PASSWORD, '--sandbox');
    expect(await loadProject({ dir })).toMatchObject({
      database: { url: URL_WITH_PASSWORD },
      sandbox: true,
    });
    const holders = Object.entries(contentsOf(dir)).filter(([, text]) => text.includes('hunter2'));
    expect(holders.map(([name]) => name)).toEqual([path.join('.showrunner', 'database.env')]);
    expect(read(dir, '.showrunner/.gitignore')).toBe('*\n');
  });
});
