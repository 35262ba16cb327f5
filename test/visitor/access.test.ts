import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { IncomingHttpHeaders, RequestListener } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { useTheatre } from '../browser/theatre.js';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { serveSite, type Site } from '../support/site.js';

const theatre = useTheatre();
const httpCredentials = { username: 'team', password: 'open-sesame-42' };
const extraHTTPHeaders = { 'X-Bypass': 'bypass-token-77' };
const BASIC = Buffer.from('team:open-sesame-42').toString('base64');

let home: Site;
let other: Site;
const heard = {
  home: new Map<string, IncomingHttpHeaders>(),
  other: new Map<string, IncomingHttpHeaders>(),
};

/** Wants the credentials, and then redirects to `?to=` or says back the headers that it got. */
const guarded =
  (name: keyof typeof heard): RequestListener =>
  ({ url = '', headers }, response) => {
    heard[name].set(url, headers);
    const query = new URL(url, 'http://localhost').searchParams;
    if ((name === 'home' || query.has('challenge')) && headers.authorization !== `Basic ${BASIC}`)
      return void response.writeHead(401, { 'www-authenticate': 'Basic' }).end('No');
    if (query.has('to')) return void response.writeHead(302, { location: query.get('to')! }).end();
    response.writeHead(200, { 'content-type': 'text/html' });
    response.end(`<p>Welcome ${headers.authorization} ${headers['x-bypass']}</p>
      <a href="/?tab" target="_blank">Tab</a>${name === 'home' ? `<img src="${other.url}/?image">` : ''}`);
  };

beforeAll(async () => {
  home = await serveSite({ '/': guarded('home') });
  other = await serveSite({ '/': guarded('other') });
});
afterAll(async () => {
  await Promise.all([home.close(), other.close()]);
  removeProjects();
});

test.each(['unauthorized', 'always'] as const)(
  'credentials (send: %s) and headers go to the base URL alone, at every hop',
  async (send) => {
    for (const log of Object.values(heard)) log.clear();
    const { run, stage, fail } = await theatre.open({
      baseUrl: home.url,
      allowedOrigins: [other.url],
      httpCredentials: { ...httpCredentials, send },
      extraHTTPHeaders,
    });
    const roundTrip = (name: string) =>
      `/?to=${encodeURIComponent(`${other.url}/?${name}&to=${encodeURIComponent(`${home.url}/?${name}`)}`)}`;
    await stage.start(roundTrip('page'));
    await run({ request: { url: roundTrip('request'), headers: { 'X-Own': 'own-header' } } });
    await fail({ request: { url: `${other.url}/?challenge` } });
    await run({ click: 'a' }, { expect: { text: 'Welcome' } });
    await run({ goto: `${other.url}/?challenge=page` }).catch(() => {});

    for (const url of ['/?page', '/?request', '/?tab']) {
      expect(heard.home.get(url), url).toMatchObject({
        authorization: `Basic ${BASIC}`,
        'x-bypass': 'bypass-token-77',
      });
    }
    expect([...heard.other.keys()].map((url) => url.split('&')[0]).sort()).toEqual(
      ['/?challenge', '/?challenge=page', '/?image', '/?page', '/?request'].sort(),
    );
    expect(JSON.stringify([...heard.other.values()])).not.toMatch(
      /authorization|bypass|own-header/,
    );
  },
);

test('a request does not follow a redirect out of bounds', async () => {
  heard.other.clear();
  const { fail } = await theatre.open({ baseUrl: home.url, httpCredentials });
  for (const url of [`/?to=${other.url}/`, other.url])
    expect((await fail({ request: { url } })).code).toBe('OUT_OF_BOUNDS');
  expect(heard.other.size).toBe(0);
});

test('neither a failure nor its trace holds them, and their lack names the key', async () => {
  const check = async (config: object) => {
    const dir = makeProject({
      'showrunner.config.json': JSON.stringify({ baseUrl: home.url, ...config }),
      'demos/tour.yaml': 'steps:\n  - request: {url: /}\n  - expect: {text: Bye, timeout: 0}\n',
    });
    const { stdout, stderr } = await runCli(['check', '--project', dir]);
    return { dir, said: stdout + stderr };
  };
  const { dir, said } = await check({ httpCredentials, extraHTTPHeaders });
  expect(said).toContain('Welcome Basic •••••• ••••••');
  const trace = unzipSync(readFileSync(path.join(dir, '.showrunner/reports/tour.trace.zip')));
  const written = Object.values(trace).map((bytes) => Buffer.from(bytes).toString());
  expect(written.join()).toContain('Welcome');
  for (const secret of [httpCredentials.password, BASIC, 'bypass-token-77'])
    expect([said, ...written].join()).not.toContain(secret);
  expect((await check({})).said).toContain('set httpCredentials in the config');
});

test('a self-signed certificate names ignoreHTTPSErrors, which lets it in', async () => {
  const cwd = makeProject();
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key -out cert';
  execFileSync('openssl', request.split(' '), { cwd, stdio: 'ignore' });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(path.join(cwd, name)));
  const server = createServer({ key, cert }, (_request, response) => response.end('Welcome'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const baseUrl = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const { fail } = await theatre.open({ baseUrl });
  for (const step of [{ request: { url: '/' } }, { goto: '/' }])
    expect((await fail(step)).message).toContain('set ignoreHTTPSErrors: true');
  const { run } = await theatre.open({ baseUrl, ignoreHTTPSErrors: true });
  await run({ request: { url: '/' } }, { goto: '/' }, { expect: { text: 'Welcome' } });
});
