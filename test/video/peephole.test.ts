import type { Browser } from 'playwright';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { layOut } from '../../src/video/layout.js';
import { serveSite, type Site } from '../support/site.js';
import { openStudio, type Studio } from './studio.js';

const FAR = 'position: absolute; left: 500px; top: 300px; width: 100px; height: 50px; border: 0';

let browser: Browser;
let site: Site;
let studio: Studio;

beforeAll(async () => {
  site = await serveSite({
    '/': `<script>seen = []; onresize = () => seen.push('resize'); onmessage = ({ data }) => seen.push(data)</script>
      <p draggable=true style="position: absolute; margin: 0; left: 200px; top: 200px">Card</p>
      <button style="${FAR}" onmouseover="seen.push('over')" onclick="seen.push('click')"
        ondragover="event.preventDefault()" ondrop="seen.push('drop')">Far</button>`,
    '/inner': `<html style="height: 100%" onclick="parent.postMessage('inside', '*')">Inner`,
  });
  browser = await launchBrowser({ args: ['--site-per-process'] }, { headless: true });
  studio = await openStudio(browser, layOut({ width: 640, height: 360 }, 1.5));
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
});

it('lets the pointer hover, click and drop far from the corner that is drawn', async () => {
  const { page, camera } = studio;
  await page.goto(site.url);
  await camera.pass(100);
  await page.mouse.click(550, 325);
  await page.mouse.move(210, 210);
  await page.mouse.down();
  await page.mouse.move(550, 325, { steps: 4 });
  await camera.pass(100);
  await page.mouse.up();
  expect(await page.evaluate('[...new Set(seen)]')).toEqual(['over', 'click', 'drop']);
});

it('lets the pointer into a frame of another process that comes later', async () => {
  const { page, camera } = studio;
  await page.goto(site.url);
  await camera.pass(100);
  const src = `${site.url.replace('127.0.0.1', 'localhost')}/inner`;
  await page.evaluate(`new Promise((onload) => document.body.append(
    Object.assign(document.createElement('iframe'), { src: '${src}', style: '${FAR}', onload })))`);
  await camera.pass(500);
  await page.mouse.click(550, 325);
  await expect.poll(() => page.evaluate('seen')).toContain('inside');
});

it('leaves a key its whole page to scroll, and observers their whole viewport', async () => {
  const { page, camera } = studio;
  site.routes['/long'] = `<body style="height: 3000px"><p id=low style="margin-top: 600px">Low</p>
    <script>new IntersectionObserver(([entry]) => (window.shows = entry.isIntersecting)).observe(low)</script>`;
  await page.goto(`${site.url}/long`);
  await camera.pass(100);
  await page.keyboard.press('PageDown');
  await expect.poll(() => page.evaluate('[scrollY, window.shows]')).toEqual([315, true]);
});
