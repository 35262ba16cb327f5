import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { findFfmpeg } from '../../src/video/ffmpeg.js';
import { createHandler, type WebOptions } from '../../src/web/index.js';
import { makeProject, removeProjects } from '../support/cli.js';

afterAll(removeProjects);

const LIBRARY = 'http://localhost:3000/demo-director';
const TOUR =
  'title: The tour\nstart_at: /posts?tab=a%20b#top\nsteps:\n  - subtitle: Hello\n  - wait: 9000\n';

function open(files: Record<string, string>, options: WebOptions = {}) {
  const dir = makeProject(files);
  const handler = createHandler({ dir, ...options });
  const ask = (address: string, init?: RequestInit) =>
    handler(new Request(LIBRARY + address, init));
  return { dir, ask, read: async (address: string) => (await ask(address)).text() };
}

describe('the library page', () => {
  it('lists each demo with its title, length, start and Play link', async () => {
    const { read } = open({ 'demos/café tour.yaml': TOUR });
    for (const address of ['', '/', '/demos', '/demos/']) {
      const page = await read(address);
      expect(page).toContain('The tour');
      expect(page).toMatch(/About 1\d s/);
      expect(page).toContain('/posts?tab=a%20b#top');
      expect(page).toContain('href="/demo-director/demos/caf%C3%A9%20tour/play"');
    }
  });

  it('reads files afresh, from empty to broken to mended', async () => {
    const { dir, read } = open({});
    expect(await read('/')).toContain('No demos yet');
    mkdirSync(path.join(dir, 'demos'));
    writeFileSync(path.join(dir, 'demos/tour.yaml'), TOUR);
    writeFileSync(path.join(dir, 'demos/typo.yaml'), 'steps:\n  - clik: save\n');
    expect(await read('/')).toMatch(/The tour[^]*demos\/typo\.yaml:2:5/);
    writeFileSync(path.join(dir, 'demos/typo.yaml'), 'title: Mended\nsteps:\n  - click: save\n');
    expect(await read('/')).toContain('Mended');
  });

  it('shows a broken config, and recovers once it is mended', async () => {
    const { dir, read } = open({ 'showrunner.config.json': '{"timezon": "UTC"}' });
    expect(await read('/')).toContain('timezon');
    writeFileSync(path.join(dir, 'showrunner.config.json'), '{}');
    expect(await read('/')).toContain('No demos yet');
  });

  it('keeps markup in titles, subtitles and errors as text', async () => {
    const markup = '"</h2><img src=x>"';
    const { read } = open({
      'demos/a.yaml': `title: ${markup}\nsteps:\n  - subtitle: ${markup}\n`,
      'demos/b.yaml': `steps:\n  - wait: ${markup}\n`,
    });
    const page = await read('/');
    expect(page).toContain('&lt;/h2&gt;&lt;img src=x&gt;');
    expect(page).not.toContain('<img src=x>');
  });

  it('flags the steps that a page cannot do', async () => {
    const steps = ['click: a', 'upload: { target: a, files: a.png }', 'tab: latest', 'tab: close'];
    const { read } = open({
      'demos/a.yaml': `steps:\n${steps.map((step) => `  - ${step}\n`).join('')}`,
    });
    expect(await read('/')).toMatch(/Step 2:[^]*upload[^]*Steps 3, 4:[^]*tabs/);
  });
});

describe('a play link without a seed', () => {
  it("goes straight to start_at, keeping the app's query and fragment", async () => {
    const own = await open({ 'demos/café.yaml': TOUR }).ask('/demos/caf%C3%A9/play');
    expect(own.status).toBe(302);
    expect(own.headers.get('location')).toBe('/posts?tab=a%20b&showrunner=caf%C3%A9#top');
  });

  it('also gives a browser the fragment, which outlives a redirect', async () => {
    const { ask } = open({ 'demos/a.yaml': 'steps:\n  - wait: 1\n' });
    const response = await ask('/demos/a/play', { headers: { accept: 'text/html' } });
    expect(response.headers.get('location')).toBe('/?showrunner=a#showrunner=a');
  });

  it('moves a full start_at to the base URL', async () => {
    const files = { 'demos/a.yaml': 'start_at: http://localhost:1/x\nsteps:\n  - wait: 1\n' };
    const response = await open(files, { baseUrl: 'http://localhost:5173' }).ask('/demos/a/play');
    expect(response.headers.get('location')).toBe('http://localhost:5173/x?showrunner=a');
  });

  it('never leads away from the app', async () => {
    const { ask } = open({ 'demos/a.yaml': 'start_at: //other.example/\nsteps:\n  - wait: 1\n' });
    const response = await ask('/demos/a/play');
    expect([response.status, response.headers.get('location')]).toEqual([422, null]);
  });
});

describe('recordings', () => {
  const { dir, ask, read } = open({
    'demos/tour.yaml': TOUR,
    'private.txt': 'private',
    '.showrunner/videos/tour.mp4': '0123456789',
    '.showrunner/videos/tour.poster.jpg': 'poster',
  });
  const video = (headers: Record<string, string>) => ask('/demos/tour/video.mp4', { headers });

  it('are on the page', async () => {
    expect(await read('/')).toMatch(
      /<video[^>]*tour\/video\.mp4[^>]*poster="[^"]*tour\/poster\.jpg/,
    );
    expect(await read('/demos/tour/poster.jpg')).toBe('poster');
  });

  it.each(['mp4', 'webm'])('tell their real length, as %s', async (format) => {
    const { dir, read } = open({ 'demos/tour.yaml': TOUR, '.showrunner/videos/.keep': '' });
    const source = ['-v', 'error', '-f', 'lavfi', '-i', 'color=s=16x16:r=1:d=125'];
    execFileSync(findFfmpeg().path, [
      ...source,
      path.join(dir, `.showrunner/videos/tour.${format}`),
    ]);
    expect(await read('/')).toMatch(RegExp(`2 min 5 s[^]*href="[^"]*tour/video.${format}"`));
  });

  it.each([
    ['bytes=2-4', 206, 'bytes 2-4/10', '234'],
    ['bytes=7-', 206, 'bytes 7-9/10', '789'],
    ['bytes=-2', 206, 'bytes 8-9/10', '89'],
    ['bytes=8-99', 206, 'bytes 8-9/10', '89'],
    ['bytes=10-', 416, 'bytes */10', ''],
    ['bytes=0-1,4-5', 200, null, '0123456789'],
  ])('answer Range: %s', async (range, ...expected) => {
    const response = await video({ range });
    expect([response.status, response.headers.get('content-range'), await response.text()]).toEqual(
      expected,
    );
  });

  it('are sent whole when the range was for an earlier recording', async () => {
    expect(await (await video({ range: 'bytes=2-4', 'if-range': '"old"' })).text()).toBe(
      '0123456789',
    );
  });

  it('do not follow a link out of their folder', async () => {
    symlinkSync(path.join(dir, 'private.txt'), path.join(dir, '.showrunner/videos/tour.vtt'));
    expect((await ask('/demos/tour/captions.vtt')).status).toBe(404);
  });
});

describe('what a page may read', () => {
  it('is nothing outside demos/', async () => {
    const { dir, ask } = open({ 'demos/tour.yaml': TOUR, 'outside.yaml': TOUR });
    symlinkSync(path.join(dir, 'outside.yaml'), path.join(dir, 'demos/link.yaml'));
    for (const name of [
      '../outside',
      '../outside.yaml',
      path.join(dir, 'outside.yaml'),
      'link',
      'a\0',
    ]) {
      for (const part of ['play', 'script.json', 'video.mp4']) {
        expect((await ask(`/demos/${encodeURIComponent(name)}/${part}`)).status).toBe(404);
      }
    }
  });

  it('holds no secret and no setup', async () => {
    vi.stubEnv('DEMO_KEY', 'the-secret');
    const fill = (text: string) => `  - fill: { target: key, text: "${text}" }\n`;
    const { ask, read } = open({
      'demos/a.yaml': `setup:\n${fill('from-setup')}steps:\n${fill('${env.DEMO_KEY}')}`,
      'demos/b.yaml': 'start_at: /?key=${env.DEMO_KEY}\nsteps:\n  - wait: 1\n',
    });
    const pages = await Promise.all(
      ['/', '/demos/a/script.json', '/demos/b/script.json'].map(read),
    );
    expect(pages[1]).toContain('"version":1');
    expect(pages.join()).not.toMatch(/the-secret|from-setup/);
    expect((await ask('/demos/b/play')).status).toBe(422);
    vi.unstubAllEnvs();
  });

  it("is a demo's script, for the app's origin alone", async () => {
    const app = 'http://localhost:5173';
    const { ask } = open({ 'demos/tour.yaml': TOUR }, { baseUrl: app });
    const from = async (origin: string, address: string) => {
      const response = await ask(address, { headers: { origin } });
      return [response.status, response.headers.get('access-control-allow-origin')];
    };
    expect(await from(app, '/demos/tour/script.json')).toEqual([200, app]);
    expect(await from(app, '/demos/missing/script.json')).toEqual([404, app]);
    expect(await from(app, '/demos')).toEqual([403, null]);
    expect(await from('http://localhost:5174', '/demos/tour/script.json')).toEqual([403, null]);
  });
});

describe('with an access token', () => {
  const { ask } = open({ 'demos/tour.yaml': TOUR }, { accessToken: 'open sesame' });
  const status = async (address: string, init?: RequestInit) => (await ask(address, init)).status;

  it('every route asks for it, on any host', async () => {
    for (const address of [
      '/',
      '/player.js',
      '/demos/tour/play',
      '/demos/tour/script.json',
      '/?token=wrong',
    ]) {
      expect(await status(address)).toBe(401);
    }
    expect(
      await status('/', { headers: { host: 'app.example', authorization: 'Bearer open sesame' } }),
    ).toBe(200);
  });

  it('a browser trades it for a cookie', async () => {
    const response = await ask('/demos?token=open+sesame', { headers: { accept: 'text/html' } });
    expect(response.headers.get('location')).toBe('/demo-director/demos');
    const cookie = response.headers.get('set-cookie')!;
    expect(cookie).toMatch(/Path=\/demo-director; HttpOnly/);
    expect(await status('/demos', { headers: { cookie: cookie.split(';')[0]! } })).toBe(200);
  });

  it("the script tag's token opens the player and nothing else", async () => {
    const page = await (await ask('/?token=open+sesame')).text();
    expect(page).not.toContain('sesame');
    const query = /player\.js(\?token=[\w-]+)/.exec(page)![1];
    expect(await status(`/player.js${query}`)).toBe(200);
    expect(await status(`/demos/tour/script.json${query}`)).toBe(200);
    expect(await status(`/demos${query}`)).toBe(401);
    expect(await status(`/demos/tour/play${query}`, { method: 'POST' })).toBe(401);
  });
});
