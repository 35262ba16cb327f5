import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import express from 'express';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { packageRoot } from '../../src/support/paths.js';
import { createHandler, createMiddleware } from '../../src/web/index.js';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { get, listen, startServe } from './browse.js';

afterAll(removeProjects);
afterEach(() => void vi.unstubAllEnvs());

const dir = makeProject({ 'demos/tour.yaml': 'start_at: /posts\nsteps:\n  - subtitle: Hello\n' });
const theApp: express.Handler = (_request, response) => void response.send('the app');

describe('in Express', () => {
  it.each<[string, () => express.Express]>([
    ['/demo-director', () => express().use(createMiddleware({ dir }))],
    ['/tours', () => express().use('/tours', createMiddleware({ dir }))],
    [
      '/a/demos',
      () => express().use('/a', express.Router().use('/demos', createMiddleware({ dir }))),
    ],
    ['/help/tours', () => express().use(createMiddleware({ dir, mountPath: 'help/tours/' }))],
  ])('serves under %s and leaves the rest to the app', async (mount, create) => {
    const url = await listen(create().use(theApp));
    for (const address of [mount, `${mount}/`, `${mount}/demos?x=1`]) {
      expect((await get(url + address)).body).toContain(`href="${mount}/demos/tour/play"`);
    }
    expect((await get(`${url}${mount}/demos/tour/play`)).headers.location).toBe(
      '/posts?showrunner=tour',
    );
    expect((await get(`${url}${mount}/assets/font/400`)).status).toBe(200);
    expect((await get(`${url}${mount}-not`)).body).toBe('the app');
  });

  it("puts its own policy on its pages, in place of the app's", async () => {
    const policy: express.Handler = (_request, response, next) => {
      response.setHeader('content-security-policy', "default-src 'none'");
      next();
    };
    const url = await listen(express().use(policy, createMiddleware({ dir })));
    expect((await get(`${url}/demo-director`)).headers['content-security-policy']).toContain(
      "style-src 'self'",
    );
  });
});

it("works on Node's bare server", async () => {
  const middleware = createMiddleware({ dir });
  const url = await listen((request, response) =>
    middleware(request, response, () => response.end('the app')),
  );
  expect((await get(`${url}/demo-director/demos/tour/script.json`)).body).toContain('Hello');
  expect((await get(`${url}/posts`)).body).toBe('the app');
});

it('serves nothing in production unless it is enabled', async () => {
  vi.stubEnv('NODE_ENV', 'production');
  const request = () => new Request('http://localhost/demo-director/player.js');
  expect((await createHandler({ dir })(request())).status).toBe(404);
  expect((await createHandler({ dir, enabled: true })(request())).status).toBe(200);
  const url = await listen(express().use(createMiddleware({ dir }), theApp));
  expect((await get(`${url}/demo-director`)).body).toBe('the app');
});

it('costs an app next to nothing to import', async () => {
  const { metafile } = await build({
    entryPoints: [path.join(packageRoot, 'dist/web/index.js')],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
    plugins: [
      {
        name: 'static imports only',
        setup: (bundler) =>
          bundler.onResolve({ filter: /./ }, ({ kind }) =>
            kind === 'dynamic-import' ? { external: true } : undefined,
          ),
      },
    ],
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports);
  expect(imports.filter(({ kind }) => kind === 'import-statement').map((it) => it.path)).toEqual([
    'hono/html',
  ]);
});

describe('showrunner serve', () => {
  it('serves the library and the player, to this machine under its own name', async () => {
    const server = await startServe([
      '--port',
      '0',
      '--project',
      dir,
      '--base-url',
      'http://localhost:8000',
    ]);
    try {
      expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
      expect((await get(server.url)).body).toContain('href="/demos/tour/play"');
      expect((await get(`${server.url}/demos/tour/play`)).headers.location).toBe(
        'http://localhost:8000/posts?showrunner=tour',
      );
      expect((await get(server.url, { host: 'rebound.example' })).status).toBe(403);

      const player = await get(`${server.url}/player.js`);
      expect(gzipSync(player.body).length).toBeLessThanOrEqual(50_000);
      expect(
        (await get(`${server.url}/player.js`, { 'if-none-match': player.headers.etag! })).status,
      ).toBe(304);

      const second = await runCli(['serve', '--port', new URL(server.url).port, '--project', dir]);
      expect([second.code, second.stderr]).toEqual([2, expect.stringContaining('is in use')]);
    } finally {
      await server.stop();
    }
  });

  it('will not listen beyond loopback without an access token', async () => {
    const { code, stderr } = await runCli([
      'serve',
      '--host',
      '0.0.0.0',
      '--port',
      '0',
      '--project',
      dir,
    ]);
    expect([code, stderr]).toEqual([2, expect.stringContaining('SHOWRUNNER_ACCESS_TOKEN')]);
  });

  it('takes its access token from the environment', async () => {
    const server = await startServe(['--port', '0', '--project', dir], {
      SHOWRUNNER_ACCESS_TOKEN: 'sesame',
    });
    const statuses = [
      (await get(server.url)).status,
      (await get(`${server.url}/?token=sesame`)).status,
    ];
    const { stdout, stderr } = await server.stop();
    expect(statuses).toEqual([401, 200]);
    expect(stdout + stderr).not.toContain('sesame');
  });
});

it('play --link prints the link, and only for a demo that exists', async () => {
  const link = (...args: string[]) => runCli(['play', ...args, '--link', '--project', dir]);
  const [plain, mounted, missing] = await Promise.all([
    link('tour'),
    link('tour', '--library', 'http://localhost:3000/tours/'),
    link('tuor'),
  ]);
  expect(plain.stdout).toBe('http://127.0.0.1:4400/demos/tour/play\n');
  expect(mounted.stdout).toBe('http://localhost:3000/tours/demos/tour/play\n');
  expect([missing.code, missing.stdout]).toEqual([2, '']);
});
