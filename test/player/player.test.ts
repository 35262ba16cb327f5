import { gzipSync } from 'node:zlib';
import type { Browser, BrowserContextOptions, Page } from 'playwright';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { liveAudience } from '../../src/browser/live/audience.js';
import { resolveTheme } from '../../src/overlay/theme.js';
import { pageScript } from '../../src/support/paths.js';
import { inkOn, PURE_BLUE, RING_RED, SUBTITLE_YELLOW } from '../overlay/painting.js';
import { perform, stageFor } from '../overlay/staging.js';
import { serveSite, type Site } from '../support/site.js';
import { offerDemo, openTab, outcomeOf, PLAYER_TAG, startPlaying, stateBecomes } from './app.js';

let browser: Browser;
let site: Site;
let page: Page;

beforeAll(async () => {
  [browser, site] = await Promise.all([launchBrowser({}, { headless: true }), serveSite()]);
});
afterEach(() => page?.context().close());
afterAll(() => Promise.all([browser.close(), site.close()]));

async function open(
  html: string,
  steps: unknown[],
  options?: BrowserContextOptions,
): Promise<void> {
  site.routes['/'] = PLAYER_TAG + html;
  offerDemo(site, steps);
  page = await openTab(browser, site.url, options);
}

async function play(html: string, steps: unknown[]): Promise<string> {
  await open(html, steps);
  await startPlaying(page);
  return outcomeOf(page);
}

const COUNTER = '<button id="add" onclick="this.textContent++">0</button>';
const state = () => page.locator('html').getAttribute('data-showrunner');

test('the player weighs at most 50 KB gzipped, and does nothing until asked', async () => {
  expect(gzipSync(pageScript('player')).length).toBeLessThanOrEqual(50_000);
  await open('<p>Hello</p>', [{ subtitle: 'Hello' }]);
  const traces = await page.evaluate(() => ({
    children: document.documentElement.children.length,
    attributes: document.documentElement.attributes.length,
    stored: sessionStorage.length,
    fetch: String(fetch).includes('[native code]'),
    requests: performance.getEntriesByType('resource').filter(({ name }) => name.includes('json')),
  }));
  expect(traces).toEqual({ children: 2, attributes: 0, stored: 0, fetch: true, requests: [] });
});

test('a link starts the demo, under a strict policy, and the end panel leads back', async () => {
  offerDemo(site, [
    { subtitle: '</script><img src=x>' },
    { upload: { target: 'h1', files: 'a.png' } },
  ]);
  site.routes['/strict'] = (_request, response) => {
    const policy =
      "default-src 'none'; script-src 'self'; connect-src 'self'; require-trusted-types-for 'script'";
    response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy });
    response.end(`<!doctype html>${PLAYER_TAG}<h1>Posts</h1>`);
  };
  page = await openTab(browser, `${site.url}/strict?q=a%20b&showrunner=tour`);
  await stateBecomes(page, 'paused');
  expect(await page.getByRole('progressbar').getAttribute('aria-valuenow')).toBe('2');
  expect(await page.getByRole('status').textContent()).toBe('</script><img src=x>');
  await page.getByRole('button', { name: 'Continue' }).click();
  expect(await outcomeOf(page)).toBe('finished');
  expect(page.url()).toBe(`${site.url}/strict?q=a%20b`);
  await expect.poll(() => inkOn(page, SUBTITLE_YELLOW), { timeout: 20_000 }).not.toBeNull();
  site.routes['/mount/demos'] = '<h1>Library</h1>';
  await page.getByRole('link', { name: 'All demos' }).click();
  await page.getByRole('heading', { name: 'Library' }).waitFor();
});

test('every step happens once across slow page loads, even one that is on both pages', async () => {
  const posted: string[] = [];
  site.routes['/form'] = (request, response) => {
    const query = new URL(request.url!, site.url).searchParams;
    if (query.has('word')) posted.push(query.get('word')!);
    const form = `<form><input name="word" aria-label="Word"><button>Send</button></form>`;
    // The query is echoed, as server-rendered forms do.
    const echo = `<a href="/form?showrunner=tour&word=link">Again</a>`;
    response.setHeader('content-type', 'text/html');
    setTimeout(() => response.end(`<!doctype html>${PLAYER_TAG}${form}${echo}`), 400);
  };
  const word = (text: string) => ({ type: { target: { label: 'Word' }, text } });
  const steps = [
    { goto: '/form' },
    word('one'),
    { press: 'Enter' },
    word('two'),
    { click: 'button' },
    { click: 'a' },
    word('3'),
    { click: 'button' },
  ];
  expect(await play('', steps)).toBe('finished');
  expect(posted).toEqual(['one', 'two', 'link', '3']);
});

test('typing goes on where it was when a key loads a page', async () => {
  const reload = `if (value.length === 2 && !location.search) location.search = value`;
  const html = `<input oninput="${reload}"><script>document.querySelector('input').value = location.search.slice(1)</script>`;
  expect(await play(html, [{ type: { target: 'input', text: 'abcd', per_char_ms: 1000 } }])).toBe(
    'finished',
  );
  expect(await page.locator('input').inputValue()).toBe('abcd');
});

test('the demo goes on after a link that turns out to be a download', async () => {
  site.routes['/posts.csv'] = (_request, response) =>
    response.setHeader('content-disposition', 'attachment').end('x');
  await open(`<a href="/posts.csv">Export</a>${COUNTER}`, [{ click: 'a' }, { click: '#add' }]);
  await startPlaying(page);
  await page.locator('#add', { hasText: '1' }).waitFor();
});

test('play() goes to the first page, and blur and the subtitle carry over a page load', async () => {
  const secret = `${PLAYER_TAG}<b style="color: #00f; font: bold 14px sans-serif">sk_live_123</b>`;
  site.routes['/first'] = `${secret}<a href="/second" target="_blank">Next</a>`;
  site.routes['/second'] =
    `${secret}<iframe srcdoc="<b style='color: #00f'>sk_live_456</b>"></iframe>`;
  await open('', []);
  offerDemo(
    site,
    [{ blur: 'b' }, { subtitle: 'Still here' }, { click: 'a' }, { wait: 600_000 }],
    '/first',
  );
  await startPlaying(page, 5);
  await page.waitForURL('**/second');
  await expect
    .poll(async () => (await inkOn(page, SUBTITLE_YELLOW))?.x, { timeout: 20_000 })
    .toBeLessThan(640);
  expect(await inkOn(page, PURE_BLUE)).toBeNull();
});

test('the controls pause, change speed, resume and stop, above a modal and without taking focus', async () => {
  const modal = `<dialog><input></dialog><script>document.querySelector('dialog').showModal(); onclick = () => window.heard = true</script>`;
  await open(modal, [{ wait: 600_000 }]);
  await startPlaying(page, 1);
  const press = async (name: string | RegExp): Promise<void> => {
    const box = await page.getByRole('button', { name }).boundingBox();
    await page.mouse.click(box!.x + 10, box!.y + 10);
  };
  await press('Pause');
  expect(await state()).toBe('paused');
  await press(/^Speed/);
  await press(/^Speed/);
  expect(await page.getByRole('button', { name: /^Speed/ }).textContent()).toBe('2×');
  expect(await page.evaluate('[document.activeElement.localName, window.heard]')).toEqual([
    'input',
    undefined,
  ]);
  await press('Resume');
  expect(await state()).toBe('playing');
  await press('Stop demo');
  expect(await state()).toBeNull();
});

test("the viewer's Escape stops the demo, and the demo's own does not", async () => {
  await open(COUNTER, [
    { press: 'Escape' },
    { zoom: '#add' },
    { click: '#add' },
    { wait: 600_000 },
  ]);
  await startPlaying(page);
  await page.locator('#add', { hasText: '1' }).waitFor();
  await page.keyboard.press('Escape');
  expect(await state()).toBeNull();
  expect(
    await page.evaluate(
      '[document.documentElement.children.length, document.getAnimations().length]',
    ),
  ).toEqual([2, 0]);
});

test('a hidden tab pauses the demo', async () => {
  await open(COUNTER, [{ wait: 25_000 }, { click: '#add' }]);
  // A headless tab is never hidden, so this sends what the browser would.
  const hide = (hidden: boolean) =>
    page.evaluate((value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, hidden);
  await hide(true);
  await startPlaying(page, 100);
  await stateBecomes(page, 'paused');
  await page.waitForTimeout(800);
  expect(await page.locator('#add').textContent()).toBe('0');
  await hide(false);
  expect(await outcomeOf(page)).toBe('finished');
  expect(await page.locator('#add').textContent()).toBe('1');
});

test('with reduced motion, a scroll is a jump', async () => {
  const html = `<div style="height: 4000px"></div><h1>End</h1><script>const seen = new Set(); onscroll = () => scrollY && seen.add(scrollY)</script>`;
  await open(html, [{ highlight: 'h1' }, { wait: 600_000 }], { reducedMotion: 'reduce' });
  await startPlaying(page, 1);
  await expect.poll(() => inkOn(page, RING_RED), { timeout: 20_000 }).not.toBeNull();
  expect(await page.evaluate('seen.size')).toBe(1);
});

test('a missing target stops the demo with a message, and so does an unknown demo', async () => {
  const outcome = await play(COUNTER, [
    { wait: 0 },
    { click: { target: 'save', timeout: 100 } },
    { click: '#add' },
  ]);
  expect(outcome).toMatch(/stopped at step 2\s+No visible element matches "save" on \/\./);
  expect(await page.locator('#add').textContent()).toBe('0');
  site.routes['/mount/demos/other/script.json'] = (_request, response) =>
    response.writeHead(404).end('{"error": "There is no demo other."}');
  await page.evaluate("showrunner.play('other')");
  expect(await outcomeOf(page)).toContain('There is no demo other.');
});

test('a step that needs a secret waits for the viewer, and SQL is left out', async () => {
  const steps = [
    { fill: { target: 'input', text: '${env.DEMO_PASSWORD}' } },
    { expect: { sql: 'select 1', equals: 1 } },
    { click: '#add' },
  ];
  await open(`<input>${COUNTER}`, steps);
  await startPlaying(page);
  await stateBecomes(page, 'paused');
  await page.getByRole('button', { name: 'Continue' }).click();
  expect(await outcomeOf(page)).toBe('finished');
  expect(await page.locator('#add').textContent()).toBe('1');
});

test('a menu that opens by :hover alone opens, and keys do what the browser would', async () => {
  const html = `<style>nav a { display: none } nav:hover a { display: block }</style>
    <nav>Products <a href="#docs">Docs</a></nav>
    <dialog><input id="a" value="tail"><input type="checkbox"></dialog>
    <button onclick="document.querySelector('dialog').showModal()">Open</button>`;
  const keys = ['End', 'Backspace', 'Home', 'x', 'Tab', 'Space', 'Escape'].map((press) => ({
    press,
  }));
  expect(
    await play(html, [{ hover: 'nav' }, { click: 'nav a' }, { click: 'button' }, ...keys]),
  ).toBe('finished');
  const result =
    "[location.hash, a.value, a.nextSibling.checked, document.querySelector('dialog').open]";
  expect(await page.evaluate(result)).toEqual(['#docs', 'xtai', true, false]);
});

test('a drag reaches a handle that captures the pointer', async () => {
  const html = `<p id="grip" style="width: 20px" onpointerdown="this.setPointerCapture(event.pointerId)"
    onpointerup="window.dropped = this.hasPointerCapture(event.pointerId) && event.clientY">::</p>
    <p id="end" style="margin-top: 400px">End</p>`;
  expect(await play(html, [{ drag: { from: '#grip', to: '#end' } }])).toBe('finished');
  expect(await page.evaluate('dropped')).toBeGreaterThan(400);
});

test('the player plays in a browser that Showrunner drives, beside the injected overlay', async () => {
  site.routes['/'] = PLAYER_TAG + COUNTER;
  offerDemo(site, [{ subtitle: 'Counting' }, { click: '#add' }]);
  const audience = liveAudience({ theme: resolveTheme(), paced: false });
  const stage = await stageFor(browser, site, audience, new Date('2001-01-01'));
  await stage.start('/');
  page = stage.page;
  await perform(stage, { highlight: '#add' });
  await startPlaying(page);
  expect(await outcomeOf(page)).toBe('finished');
  await page.evaluate("DemoDirector.click('#add')");
  expect(await page.locator('#add').textContent()).toBe('2');
  expect(await inkOn(page, RING_RED)).not.toBeNull();
  await stage.close();
});

test('a viewer who is sent to sign in gets the demo afterwards, on its own first page', async () => {
  site.routes['/login'] = `${PLAYER_TAG}<form action="/home"><input type="password"></form>`;
  site.routes['/home'] = `${PLAYER_TAG}Welcome`;
  await open(COUNTER, [{ click: '#add' }, { wait: 600_000 }]);
  await page.goto(`${site.url}/login#showrunner=tour`);
  await page.getByText('Sign in, and the demo will start.').waitFor();
  await page.locator('input').press('Enter');
  await page.locator('#add', { hasText: '1' }).waitFor();
});
