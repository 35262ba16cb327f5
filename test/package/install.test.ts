import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packageRoot } from '../../src/support/paths.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { agentOn } from '../support/mcp.js';

const SLOW = { timeout: 600_000 };

/** A user's shell: nothing of the npm that runs these tests, but for how it reaches its registry. */
const USER_ENV: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_)|npm_config_(local_)?prefix|NODE_PATH|NODE_ENV)/i.test(name),
    ),
  ),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_allow_git: 'all',
};

async function run(cwd: string, [program = '', ...args]: string[], env = {}) {
  return promisify(execFile)(program, args, { cwd, env: { ...USER_ENV, ...env } });
}

/** The working tree as a clone would have it: without dist/ and node_modules/. */
function freshCopy(): string {
  const dir = makeProject();
  const ignored = /^(\.git|\.showrunner|node_modules|dist)$/;
  for (const name of fs.readdirSync(packageRoot).filter((entry) => !ignored.test(entry))) {
    fs.cpSync(path.join(packageRoot, name), path.join(dir, name), { recursive: true });
  }
  return dir;
}

/** With install scripts blocked: what works so also works with them. */
async function installInNewFolder(source: string): Promise<string> {
  const dir = path.join(makeProject({ 'my café/package.json': '{"type": "module"}' }), 'my café');
  await run(dir, ['npm', 'install', source], { npm_config_ignore_scripts: 'true' });
  return dir;
}

/** A PATH with every program but one. */
function pathWithout(...unwanted: string[]): string {
  const dir = makeProject();
  const seen = new Set(unwanted);
  for (const folder of (process.env.PATH ?? '').split(path.delimiter).filter(fs.existsSync)) {
    for (const name of fs.readdirSync(folder).filter((entry) => !seen.has(entry))) {
      seen.add(name);
      fs.symlinkSync(path.resolve(folder, name), path.join(dir, name));
    }
  }
  return dir;
}

async function videoOf(file: string) {
  const probe = ['ffprobe', '-v', 'error', '-of', 'json', '-select_streams', 'v', '-show_streams'];
  const [stream] = JSON.parse((await run('.', [...probe, file])).stdout).streams;
  return { ...stream, duration: Number(stream.duration) };
}

const FULL_HD = { codec_name: 'h264', width: 1920, height: 1080, avg_frame_rate: '60/1' };

afterAll(removeProjects);

describe('from the tarball', () => {
  let tarball: string;
  let dir: string;

  beforeAll(async () => {
    const clone = freshCopy();
    fs.symlinkSync(
      path.join(packageRoot, 'node_modules'),
      path.join(clone, 'node_modules'),
      'junction',
    );
    tarball = path.join(clone, (await run(clone, ['npm', 'pack', '--silent'])).stdout.trim());
    dir = await installInNewFolder(tarball);
  }, SLOW.timeout);

  test('the example records its first demo, and its copy runs on its own', SLOW, async () => {
    // Where no node_modules is above it, as under npx or a global install.
    const copy = path.join(makeProject(), 'blog demo');
    const { stdout, stderr } = await run(dir, ['npx', '--no', 'showrunner', 'example', copy]);
    expect(stdout).toBe(`${path.join(copy, '.showrunner', 'videos', 'compose_post.mp4')}\n`);
    expect(stderr).toContain('100%');
    const video = await videoOf(stdout.trim());
    expect(video).toMatchObject(FULL_HD);
    expect(video.duration).toBeGreaterThan(25);
    const listed = await run(copy, ['npx', '--no', 'showrunner', 'list']);
    expect(listed.stdout).toContain('search_drafts');
  });

  test('publint has nothing to say', async () => {
    const { buffer } = new Uint8Array(fs.readFileSync(tarball));
    expect((await publint({ pack: { tarball: buffer }, strict: true })).messages).toEqual([]);
  });

  test('the types reach a user of either entry point', SLOW, async () => {
    fs.writeFileSync(
      path.join(dir, 'use.ts'),
      `import { defineConfig } from 'showrunner';
      import { demoId } from 'showrunner/web';
      defineConfig({ baseUrl: 'http://localhost:3000', video: { fps: 30 } });
      // @ts-expect-error
      defineConfig({ video: { fps: 'fast' } });
      // @ts-expect-error
      demoId();`,
    );
    const tsc = path.join(packageRoot, 'node_modules', 'typescript', 'bin', 'tsc');
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
    expect((await run(dir, ['node', tsc, ...flags, 'use.ts'])).stdout).toBe('');
  });

  test('the server that init registers has its references, and the schema is there', async () => {
    await run(dir, ['npx', '--no', 'showrunner', 'init', '--yes']);
    const registered = JSON.parse(fs.readFileSync(path.join(dir, '.mcp.json'), 'utf8'));
    const agent = await agentOn(
      new StdioClientTransport({ ...registered.mcpServers.showrunner, cwd: dir }),
    );
    const { resources } = await agent.client.listResources();
    const pages = await Promise.all(resources.map(({ uri }) => agent.client.readResource({ uri })));
    await agent.close();
    expect(JSON.stringify(pages)).toMatch(/data-demo-id[^]*alter_clock/);
    const shipped = fs.readdirSync(path.join(dir, 'node_modules', 'showrunner'), {
      recursive: true,
    });
    expect(shipped).toEqual(
      expect.arrayContaining(['server.json', path.join('schema', 'demo.schema.json')]),
    );
  });
});

test('from a git URL, it builds itself and records with the ffmpeg from npm', SLOW, async () => {
  const repository = freshCopy();
  // The whole demo is recorded above; its opening is enough here.
  const demo = path.join(repository, 'demos', 'compose_post.yaml');
  const text = fs.readFileSync(demo, 'utf8');
  fs.writeFileSync(demo, text.replace(/^steps:[^]*/m, 'steps:\n  - subtitle: From git.\n'));
  const author = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.com',
    '-c',
    'commit.gpgsign=false',
  ];
  await run(repository, ['git', 'init']);
  await run(repository, ['git', 'add', '.']);
  await run(repository, ['git', ...author, 'commit', '--quiet', '--message', 'All']);

  const dir = await installInNewFolder(`git+${pathToFileURL(repository).href}`);
  // With a package manager, root would be given the system's.
  const env = {
    PATH: pathWithout('ffmpeg', 'apt-get', 'dnf', 'pacman', 'apk'),
    SHOWRUNNER_FFMPEG: '',
  };
  const { stdout } = await run(dir, ['npx', '--no', 'showrunner', 'example'], env);
  expect(stdout).toContain(path.join(dir, 'showrunner-example'));
  expect(await videoOf(stdout.trim())).toMatchObject(FULL_HD);
});
