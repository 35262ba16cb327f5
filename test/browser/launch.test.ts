import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { chromium } from 'playwright';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { findBrowser } from '../../src/browser/find.js';
import { launchBrowser } from '../../src/browser/launch.js';
import { nobody } from '../../src/browser/nobody.js';
import { openStage } from '../../src/browser/stage.js';
import { parseStep } from '../../src/demo/parse-step.js';
import { Secrets } from '../../src/support/secrets.js';
import { descendantsOf, survivorsOf } from '../support/processes.js';
import { serveSite } from '../support/site.js';

const headless = { headless: true };
afterEach(() => vi.unstubAllEnvs());

test('the variable wins over the config, and a wrong path is not passed over', () => {
  vi.stubEnv('SHOWRUNNER_BROWSER', '');
  expect(findBrowser({ executable: process.execPath }, headless)).toEqual({
    executable: process.execPath,
  });
  expect(() => findBrowser('/no/such/browser', headless)).toThrow(
    /The config names the browser \/no\/such\/browser/,
  );
  vi.stubEnv('SHOWRUNNER_BROWSER', 'ws://127.0.0.1:1/');
  expect(findBrowser(process.execPath, headless)).toEqual({ endpoint: 'ws://127.0.0.1:1/' });
});

test('a program that is no browser, and a server that is none, are named', async () => {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  vi.stubEnv('SHOWRUNNER_BROWSER', '');
  await expect(launchBrowser(process.execPath, headless)).rejects.toThrow(
    `${process.execPath} did not start`,
  );
  const { message } = await launchBrowser(
    { endpoint: `ws://${host}/?token=private` },
    headless,
  ).catch((error) => error);
  expect(message).toContain(`Playwright server at ${host}`);
  expect(message).not.toContain('private');
});

test('a remote Playwright server performs steps', async () => {
  const executablePath = findBrowser(undefined, headless).executable;
  const server = await chromium.launchServer({ executablePath, host: '127.0.0.1' });
  const site = await serveSite({
    '/': `<button onclick="this.textContent = 'Clicked'">Go</button>`,
  });
  onTestFinished(async () => void (await Promise.all([server.close(), site.close()])));
  vi.stubEnv('SHOWRUNNER_BROWSER', server.wsEndpoint());
  const onNotice = vi.fn();
  const args = ['--remote-debugging-pipe', '--lang=de'];
  const browser = await launchBrowser({ args }, { ...headless, onNotice });
  expect(onNotice.mock.calls).toEqual([
    [expect.stringMatching(/browser.args \(--lang\).*--unsafe/)],
  ]);
  const stage = await openStage(browser, {
    baseUrl: site.url,
    viewport: { width: 400, height: 300 },
    projectDir: process.cwd(),
    secrets: new Secrets(),
    audience: nobody(),
  });
  await stage.start('/');
  await stage.perform(parseStep({ click: 'button' }));
  const [button] = await stage.matches('button');
  expect(await button?.textContent()).toBe('Clicked');
  await browser.close();
  expect(stage.closed).toBe(true);
});

test('no browser outlives a killed process', async () => {
  const launch = new URL('../../dist/browser/launch.js', import.meta.url).href;
  const script = `const { launchBrowser } = await import('${launch}');
    await (await launchBrowser(undefined, { headless: true })).newPage();
    console.log('ready');`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script]);
  await once(child.stdout, 'data');
  const processes = descendantsOf(child.pid!);
  expect(processes).not.toEqual([]);
  child.kill('SIGKILL');
  await expect.poll(() => survivorsOf(processes), { timeout: 30_000, interval: 200 }).toEqual([]);
});
