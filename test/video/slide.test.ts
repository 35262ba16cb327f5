import { createCanvas, loadImage } from '@napi-rs/canvas';
import type { Browser, CDPSession } from 'playwright';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { areaOf, boxOf, WIDE } from '../../src/overlay/geometry.js';
import { Bitmap, blankCanvas } from '../../src/video/compose/bitmap.js';
import { layOut } from '../../src/video/layout.js';
import { serveSite, type Site } from '../support/site.js';
import { BEAT, openStudio, type Studio } from './studio.js';

const viewport = { width: 480, height: 320 };
const layout = layOut(viewport, 2);
const STEPS = [3, 7, 22, 41, 60, -35, -4];
const ROWS = Array.from(
  { length: 60 },
  (_, row) => `<p class=row>${`Row ${row} `.repeat(1 + (row % 5))}</p>`,
).join('');
const BAR = 'top: 0; width: 100%; height: 41px';
const PANE = 'position: fixed; inset: 40px 0 0 60px; overflow: auto';

let browser: Browser;
let site: Site;
let studio: Studio;
let session: CDPSession;
const bitmap = new Bitmap(WIDE, layout.page);

beforeAll(async () => {
  site = await serveSite({});
  browser = await launchBrowser(undefined, { headless: true });
  studio = await openStudio(browser, layout);
  session = await studio.context.newCDPSession(studio.page);
  const metrics = { ...viewport, deviceScaleFactor: layout.density, mobile: false };
  await session.send('Emulation.setDeviceMetricsOverride', metrics);
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
});

/** How many samples of the take differ from a screenshot. */
async function wrongNow(): Promise<number> {
  for (const shot of studio.shots.splice(0)) await bitmap.add(shot);
  const [taken, truth] = [blankCanvas(layout), createCanvas(layout.width, layout.height)];
  bitmap.paint(taken, boxOf(layout), boxOf(layout));
  const { data } = await session.send('Page.captureScreenshot', { optimizeForSpeed: true });
  truth.getContext('2d').drawImage(await loadImage(Buffer.from(data, 'base64')), 0, 0);
  const [a, b] = [taken.canvas.data(), truth.data()];
  return a.reduce((count, value, at) => count + Number(Math.abs(value - b[at]!) > 24), 0);
}

interface Beat {
  slid: boolean;
  /** Of the whole picture. */
  captured: number;
  wrong: number;
}

/** Scrolls the element `pane`, or else the page, and ends with a rest. */
async function scrollThrough(html: string, steps = STEPS): Promise<Beat[]> {
  const { page, camera, shots } = studio;
  site.routes['/'] =
    `<!doctype html><style>body { margin: 0; font: 16px/20px sans-serif } .row { margin: 0; padding: 5px }</style>${html}`;
  await page.goto(site.url);
  const scroll = (by: number) => page.evaluate(`(window.pane ?? window).scrollBy(0, ${by})`);
  await scroll(200);
  await page.mouse.move(240, 150);
  await camera.pass(BEAT);
  await camera.pass(200);
  await wrongNow();
  const beats = [];
  for (const by of [...steps, 0]) {
    await scroll(by);
    await camera.pass(BEAT);
    const area = shots.reduce((sum, shot) => sum + (shot.slide ? 0 : areaOf(shot.area)), 0);
    beats.push({
      slid: shots.some(({ slide }) => slide),
      captured: area / areaOf(layout.page),
      wrong: await wrongNow(),
    });
  }
  return beats;
}

describe('a scroll slides the picture, which equals a screenshot at each beat', () => {
  it.each([
    ['of a plain page', ROWS],
    [
      'under a sticky bar',
      `<nav style="position: sticky; ${BAR}"><div style="height: 100%; background: navy; color: white">Bar</div></nav>${ROWS}`,
    ],
    [
      'past a fixed button between two pixels',
      `${ROWS}<div style="position: fixed; right: 9px; bottom: 9.4px; width: 120px; height: 20.3px; background: teal"></div>`,
    ],
    [
      'beside a sticky column',
      `<div style="display: flex; background: #eee"><nav style="position: sticky; top: 0; flex: 0 0 90px; height: 100vh">One<br>Two</nav><main>${ROWS}</main></div>`,
    ],
    [
      'of a pane over the page',
      `${ROWS}<div id=pane style="${PANE}; background: #ffd">${ROWS}</div>`,
    ],
  ])('%s', async (_, html) => {
    const beats = await scrollThrough(html);
    // In a capture of a part, a layer of one colour may be a row taller.
    for (const { wrong } of beats) expect(wrong).toBeLessThanOrEqual(3 * layout.width);
    expect(beats.at(-1)!.wrong).toBe(0);
    expect(beats.map(({ slid }) => slid)).toEqual([...STEPS.map(() => true), false]);
    for (const { captured } of beats.slice(0, 4)) expect(captured).toBeLessThan(0.3);
  });
});

describe('a scroll leaves no trail of', () => {
  it.each([
    [
      'a translucent bar with a shadow',
      `<nav style="position: fixed; ${BAR}; background: #00f8; box-shadow: 0 4px 6px red">Bar</nav>${ROWS}`,
    ],
    [
      'a fixed button whose parent is far away',
      `${ROWS}<footer>End<button style="position: fixed; left: 20px; bottom: 40px">Top</button></footer>`,
    ],
    [
      'a fixed pseudo-element',
      `<style>body::after { content: 'Draft'; position: fixed; top: 150px; left: 300px }</style>${ROWS}`,
    ],
    [
      'a fixed background',
      `<style>html { background: repeating-linear-gradient(white 0 9px, gold 9px 18px) fixed }</style>${ROWS}`,
    ],
    [
      'the stripes and corners of a pane',
      `<div id=pane style="${PANE}; border-radius: 20px; background: repeating-linear-gradient(white 0 9px, gold 9px 18px)">${ROWS}</div>`,
    ],
    ['a row that the pointer has left', `<style>.row:hover { background: gold }</style>${ROWS}`],
    [
      'a bar that a script moves',
      `<div id=bar style="position: fixed; top: 90px; height: 9px; background: red"></div>${ROWS}
        <script>const by = scrollBy; scrollBy = (x, y) => { by(x, y); bar.style.width = scrollY + 'px' }</script>`,
    ],
  ])('%s', async (_, html) => {
    // Slow, or a beat that does not slide would be soft.
    const beats = await scrollThrough(html, [3, 7, 6, 7, 7, -5]);
    expect(beats.map(({ wrong }) => wrong)).toEqual(beats.map(() => 0));
  });
});

it('stops sliding once a scan shows what the page did not tell', async () => {
  const beats = await scrollThrough(
    `<div><template shadowrootmode=closed><b style="position: fixed; top: 150px; left: 300px">Hidden away</b></template></div>${ROWS}`,
    [4, 4, 4, 4, 4],
  );
  expect(beats.map(({ slid }) => slid)).toEqual([true, true, false, false, false, false]);
  expect(beats.slice(2).map(({ wrong }) => wrong)).toEqual([0, 0, 0, 0]);
});
