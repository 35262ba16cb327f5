import { readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { marked } from 'marked';
import type { Browser, BrowserContextOptions, Page } from 'playwright';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { exportDemo } from '../../src/index.js';
import { createHandler } from '../../src/web/index.js';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { startAgent } from '../support/mcp.js';
import { serveSite, type Site } from '../support/site.js';
import { ORDER, ROUTES, SECRET, STILLS, SUBTITLE, TITLE } from './app.js';

const [RING, SETUP] = ['255,128,0', '255,0,255'];
let site: Site;
let browser: Browser;
let dir: string;

const folder = (demo: string, format: string) =>
  path.join(dir, '.showrunner/exports', demo, format);

async function picture(file: string) {
  const image = await loadImage(readFileSync(file));
  const canvas = createCanvas(image.width, image.height);
  canvas.getContext('2d').drawImage(image, 0, 0);
  const data = canvas.data();
  const count = (color: string) => {
    const [r, g, b] = color.split(',').map(Number);
    let found = 0;
    for (let at = 0; at < data.length; at += 4)
      if (data[at] === r && data[at + 1] === g && data[at + 2] === b) found++;
    return found;
  };
  return { size: [image.width, image.height], count };
}

beforeAll(async () => {
  vi.stubEnv('DEMO_TOKEN', SECRET);
  site = await serveSite({ ...ROUTES });
  dir = makeProject({ 'demos/order.yaml': ORDER, 'demos/stills.yaml': STILLS });
  browser = await launchBrowser(undefined, { headless: true });
});

afterAll(async () => {
  await Promise.all([site.close(), browser.close()]);
  removeProjects();
  vi.unstubAllEnvs();
});

describe('shots', () => {
  const shot = (name: string) => path.join(folder('stills', 'shots'), `${name}.png`);
  const stamps = () =>
    Object.fromEntries(
      readdirSync(folder('stills', 'shots')).map((name) => [
        name,
        statSync(shot(name.slice(0, -4))).mtimeMs,
      ]),
    );
  const cli = (demo: string) =>
    runCli(['export', demo, '--format', 'shots', '--project', dir, '--base-url', site.url]);

  it('are twice the size of the page or the element, wherever that is', async () => {
    const { code, stdout, stderr } = await cli('stills');
    expect(code, stderr).toBe(0);
    expect(stdout.split('\n')).toContain(shot('page'));
    const [page, box, noted, paned, tall, echo] = await Promise.all(
      ['page', 'box', 'noted', 'paned', 'tall', 'echo'].map((name) => picture(shot(name))),
    );
    expect([page.size, page.count(RING)]).toEqual([[1800, 1000], 0]);
    expect([box.size, box.count('0,0,255')]).toEqual([[464, 264], 400 * 200]);
    expect(box.count(RING)).toBeGreaterThan(3000);
    expect(noted.count(RING)).toBeGreaterThan(box.count(RING) + 5000);
    expect(paned.size).toEqual([100, 40]);
    expect(paned.count('0,255,0')).toBeGreaterThan(3700);
    expect(tall.size).toEqual([216, 1816]);
    expect(tall.count('0,255,255')).toBeGreaterThan(200 * 1797);
    // The app shows the secret in red.
    expect(echo.count('255,0,0')).toBe(0);
    // Nothing stays scrolled, and neither the caret nor the spinner has moved.
    expect(readFileSync(shot('again')).equals(readFileSync(shot('page')))).toBe(true);
  });

  it('are rewritten only where the picture has changed, also by the tool', async () => {
    writeFileSync(shot('mine'), 'mine');
    const before = stamps();
    site.routes['/stills'] = ROUTES['/stills'].replace('#0ff', '#0ee');
    const agent = await startAgent(['--project', dir, '--base-url', site.url]);
    const { text } = await agent.finish('demo_export', { name: 'stills', format: 'shots' });
    await agent.close();
    expect(text).toContain('7 files, 1 of them new or changed');
    expect(stamps()).toEqual({
      ...before,
      'tall.png': expect.not.toSatisfy((it) => it === before['tall.png']),
    });
  });

  it('are left as they were when the demo fails after them', async () => {
    const before = stamps();
    site.routes['/stills'] = ROUTES['/stills'].replace('#00f', '#f00').replace('<input', '<br');
    const options = { dir, baseUrl: site.url, format: 'shots' } as const;
    await expect(exportDemo('stills', options)).rejects.toThrow(/stills\.yaml:1:\d+/);
    expect(stamps()).toEqual(before);
  });

  it('need a screenshot step, and the error shows one', async () => {
    const { code, stderr } = await cli('order');
    expect([code, stderr]).toEqual([2, expect.stringContaining('- screenshot: overview')]);
  });
});

describe('a guide', () => {
  let page: Page;
  let markdown: string;

  beforeAll(async () => {
    const { index } = await exportDemo('order', { dir, baseUrl: site.url, format: 'guide' });
    markdown = readFileSync(index!, 'utf8');
    page = await browser.newPage();
    await page.setContent(await marked.parse(markdown));
  });

  it('tells each action in words, under the chapters and between the subtitles', async () => {
    expect(await page.locator('h1, h2, body > p:not(:has(img))').allTextContents()).toEqual([
      TITLE,
      'Writing',
      SUBTITLE,
      'The token is ••••••.',
      'Sending',
      'That is all',
      'Try it yourself.',
    ]);
    expect(markdown.match(/^\d+\. .*/gm)).toEqual([
      '1. Click **New \\*order\\* &lt;img src=x&gt;**.',
      '2. In **Title**, type ``Ten `blue` mugs``.',
      '3. Fill in **Token**.',
      '4. Fill in **Card**.',
      '5. In **Size**, choose **Large**.',
      '6. Select **Gift wrap**.',
      '7. Click **Send**.',
      '8. Click **OK**.',
      '9. Point at the marked button.',
    ]);
    expect(markdown).not.toMatch(/hunter2|4242|Lovelace|Backstage/);
  });

  it('has one cropped and marked picture for an action or a form', async () => {
    const images = await page.$$eval('li img', (all) =>
      all.map((it) => ({ src: it.getAttribute('src')!, alt: it.getAttribute('alt')! })),
    );
    expect(images.map(({ src }) => /step-(\d+)/.exec(src)![1])).toEqual(['1', '6', '7', '8', '9']);
    expect(images[1].alt).toMatch(/Title.*Token.*Card.*Size.*Gift wrap/);
    for (const { src } of images) {
      const { size, count } = await picture(path.join(folder('order', 'guide'), src));
      expect(size[0] * size[1]).toBeLessThan(1800 * 1000);
      expect([count(RING) > 1000, count(SETUP)]).toEqual([true, 0]);
    }
  });
});

describe('a click-through', () => {
  let index: string;
  const state = (page: Page) => page.getAttribute('html', 'data-showrunner');
  const hotspot = (page: Page) => page.locator('button[data-hotspot]');

  async function open(options?: BrowserContextOptions) {
    const page = await browser.newPage({ offline: true, ...options });
    const [requests, errors]: [string[], unknown[]] = [[], []];
    page.on('request', (request) => requests.push(request.url()));
    page.on('pageerror', (error) => errors.push(error)).on('dialog', (it) => errors.push(it));
    await page.goto(pathToFileURL(index).href);
    return { page, requests, errors };
  }

  beforeAll(async () => {
    index = (await exportDemo('order', { dir, baseUrl: site.url, format: 'clickthrough' })).index!;
  });

  it('is walked by keyboard from disk, and fetches each picture just ahead', async () => {
    const { page, requests, errors } = await open({ reducedMotion: 'reduce' });
    expect(await page.title()).toBe(TITLE);
    await page.locator('#screen img').waitFor();
    expect(requests).toHaveLength(2);
    await page.keyboard.press('Tab');
    const heard = [];
    while ((await state(page)) !== 'finished') {
      heard.push(/button "(.*)"/.exec(await page.locator(':focus').ariaSnapshot())![1]);
      if (heard.length === 2)
        expect(await page.textContent('[aria-live] #subtitle')).toBe(SUBTITLE);
      if (heard.length === 3) expect(await page.textContent('#subtitle')).toBe('');
      expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);
      await page.keyboard.press('Enter');
    }
    expect(heard).toEqual([
      'Start',
      'Click New *order* <img src=x>',
      'In Title, type “Ten `blue` mugs”',
      'Fill in Token',
      'Fill in Card',
      'Open Size',
      'In Size, choose Large',
      'Select Gift wrap',
      'Continue',
      'Click Send',
      'Click OK',
      'Point at the marked button',
      'Finish',
    ]);
    expect(await page.getByRole('region', { name: 'That is all' }).isVisible()).toBe(true);
    await page.keyboard.press('ArrowLeft');
    expect(await page.getByRole('progressbar').getAttribute('aria-valuetext')).toBe(
      'Step 13 of 13',
    );
    await page.getByLabel('Chapter').selectOption('Sending');
    await page.getByRole('button', { name: 'Back' }).click();
    expect(await hotspot(page).getAttribute('aria-label')).toBe('Select Gift wrap');
    await page.getByRole('button', { name: 'Restart' }).click();
    expect(await page.locator(':focus').textContent()).toBe('Start');
    expect([errors, requests.filter((url) => !url.startsWith('file:'))]).toEqual([[], []]);
    expect(readFileSync(index, 'utf8')).not.toMatch(/hunter2|4242|Lovelace|Backstage|127\.0\.0/);
  });

  it('shows the typing, bit by bit', async () => {
    const { page } = await open();
    for (let clicks = 0; clicks < 2; clicks++) await hotspot(page).click();
    await page.locator('#player:not(.waiting)').waitFor();
    // With frames that the test hands out, a slow machine sees as many as a quick one.
    const inks = await page.evaluate(async () => {
      let [time, frame] = [0, () => {}];
      performance.now = () => time;
      window.requestAnimationFrame = (then) => ((frame = () => then(time)), 0);
      const covers: number[] = [];
      const { fillRect } = CanvasRenderingContext2D.prototype;
      CanvasRenderingContext2D.prototype.fillRect = function (x, y, width, height) {
        if (this.fillStyle === '#ffffff') covers.push(width);
        fillRect.call(this, x, y, width, height);
      };
      document.querySelector<HTMLElement>('[data-hotspot]')!.click();
      while (document.querySelector('.typing')) {
        await new Promise((resolve) => setTimeout(resolve));
        if (covers.length > 0) time += 150;
        frame();
      }
      return [...new Set(covers)];
    });
    expect(inks.length).toBeGreaterThan(4);
    expect([inks[0] > 90, inks.at(-1)]).toEqual([true, 0]);
    expect(await hotspot(page).getAttribute('aria-label')).toBe('Fill in Token');
  });

  it('keeps a hotspot that a finger can hit on a phone', async () => {
    const viewport = { width: 360, height: 640 };
    const { page } = await open({
      viewport,
      hasTouch: true,
      isMobile: true,
      reducedMotion: 'reduce',
    });
    while ((await state(page)) !== 'finished') {
      const { x, y, width, height } = (await hotspot(page).boundingBox())!;
      expect(Math.min(width, height)).toBeGreaterThan(43.9);
      await page.touchscreen.tap(x + width / 2, y + height / 2);
      expect([x >= 0 && x + width <= 360, y + height <= 640]).toEqual([true, true]);
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it('is linked from the library, and tells a page that embeds it of its progress', async () => {
    const library = createHandler({ dir, mountPath: '/lib', enabled: true });
    const page = await browser.newPage({ reducedMotion: 'reduce' });
    await page.route(`${site.url}/lib/**`, async (route) => {
      const response = await library(new Request(route.request().url()));
      const [headers, body] = [Object.fromEntries(response.headers), await response.arrayBuffer()];
      await route.fulfill({ status: response.status, headers, body: Buffer.from(body) });
    });
    await page.goto(`${site.url}/lib/demos`);
    const link = (name: string) => page.getByRole('link', { name });
    const address = await link('Click-through').getAttribute('href');
    expect(await link('Screenshots').count()).toBe(1);
    await link('Guide').click();
    await page.waitForFunction(
      () => document.querySelector<HTMLImageElement>('li img')?.naturalWidth,
    );

    site.routes['/host'] = `<script>heard = []; onmessage = ({ data }) => heard.push(data)</script>
      <iframe src="${address}" width="900" height="548"></iframe>`;
    await page.goto(`${site.url}/host`);
    expect(await page.evaluate(() => document.activeElement === document.body)).toBe(true);
    const frame = page.frameLocator('iframe');
    await frame.getByLabel('Chapter').selectOption('Sending');
    for (let clicks = 0; clicks < 5; clicks++) await frame.locator('[data-hotspot]').click();
    await page.waitForFunction('heard.length === 7');
    const heard = await page.evaluate<object[]>('heard');
    const message = { source: 'showrunner', demo: 'order', steps: 13 };
    expect([heard[0], heard[6]]).toEqual([
      { ...message, type: 'progress', step: 1, chapter: 'Writing' },
      { ...message, type: 'finished', step: 13, chapter: 'Sending' },
    ]);
  });
});
