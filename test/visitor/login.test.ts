import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { makeProject, removeProjects, runCli, startCli } from '../support/cli.js';
import { freePort } from '../support/ports.js';
import { serveSite, type Site } from '../support/site.js';

let site: Site;
let screen: ChildProcess | undefined;
const env: Record<string, string> = { CI: '', SSH_CONNECTION: '' };
let session = 'first';
/** Whether a person is at the window, to get through the second factor. */
let isAttended = false;
let arrivals = 0;

beforeAll(async () => {
  site = await serveSite({
    '/': ({ headers }, response) => {
      if (headers.cookie !== `session=${session}`)
        return void response.writeHead(302, { location: '/sso' }).end();
      response.writeHead(200, { 'content-type': 'text/html' });
      response.end(`<script>document.write('Hello ' + localStorage.name); fetch('/in')</script>`);
    },
    '/in': (_request, response) => response.end(String(++arrivals)),
    '/sso': (_request, response) => {
      response.setHeader('content-type', 'text/html');
      if (!isAttended) return void response.end('<input type="password">');
      response.setHeader('set-cookie', `session=${session}; HttpOnly`);
      response.end(`<script>localStorage.name = 'Ada'; location = '/'</script>`);
    },
  });
  if (process.platform !== 'linux') return;
  screen = spawn('Xvfb', ['-displayfd', '1'], { stdio: ['ignore', 'pipe', 'ignore'] });
  env.DISPLAY = `:${String(await once(screen.stdout!, 'data')).trim()}`;
});
afterAll(async () => {
  screen?.kill();
  await site.close();
  removeProjects();
});

function projectWith(config: object, files = {}): string {
  const dir = makeProject({
    'showrunner.config.json': JSON.stringify({ baseUrl: site.url, ...config }),
    'demos/tour.yaml': 'steps:\n  - expect: {text: Hello Ada, timeout: 0}\n',
    ...files,
  });
  execFileSync('git', ['init', '--quiet'], { cwd: dir });
  return dir;
}

async function signIn(dir: string, finish: (child: ChildProcess) => unknown): Promise<string> {
  [isAttended, arrivals] = [true, 0];
  const { child, output, done } = startCli(['login', '--project', dir], { env });
  const isWaiting = () => arrivals > 0 && output.stderr.includes('press Enter');
  await expect.poll(() => isWaiting() || output.stderr, { timeout: 90_000 }).toBe(true);
  isAttended = false;
  await finish(child);
  expect(await done).toMatchObject({ code: 0 });
  return output.stdout;
}

function expectGuarded(dir: string, name: string): void {
  const file = path.join(dir, name);
  expect(readFileSync(file, 'utf8')).toContain('Ada');
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(String(execFileSync('git', ['check-ignore', name], { cwd: dir }))).toContain(name);
}

test('demos start with what login saved, until that expires', async () => {
  const dir = projectWith({});
  const said = await signIn(dir, (child) => child.stdin!.write('\n'));
  expect(said).toContain('storage-state.json');
  expectGuarded(dir, '.showrunner/storage-state.json');
  expect((await runCli(['check', '--project', dir])).code).toBe(0);
  session = 'second';
  const { stderr } = await runCli(['check', '--project', dir]);
  expect(stderr).toMatch(/storage-state.json\) has probably expired.*showrunner login/);
});

test("closing the window saves too, to the config's file", async () => {
  const port = await freePort();
  const browser = { args: [`--remote-debugging-port=${port}`] };
  const dir = projectWith({ storageState: 'auth/me.json', browser });
  await signIn(dir, async (child) => {
    child.stdin!.end();
    const tools = `http://127.0.0.1:${port}/json`;
    const tabs = (await (await fetch(tools)).json()) as { id: string; url: string }[];
    await fetch(`${tools}/close/${tabs.find(({ url }) => url.startsWith(site.url))!.id}`);
  });
  expectGuarded(dir, 'auth/me.json');
});

test('a file that git tracks is left alone', async () => {
  const dir = projectWith({ storageState: 'me.json' }, { 'me.json': '{}' });
  execFileSync('git', ['add', 'me.json'], { cwd: dir });
  const { code, stderr } = await runCli(['login', '--project', dir], { env });
  expect([code, stderr]).toEqual([2, expect.stringContaining('git rm --cached me.json')]);
  expect(readFileSync(path.join(dir, 'me.json'), 'utf8')).toBe('{}');
  expect(existsSync(path.join(dir, '.gitignore'))).toBe(false);
});
