import type { ServerResponse } from 'node:http';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import type { Browser, CDPSession, Page } from 'playwright';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { boxOf, WIDE } from '../../src/overlay/geometry.js';
import { DEFAULT_THEME } from '../../src/overlay/look.js';
import { Scene } from '../../src/overlay/scene.js';
import { timings } from '../../src/support/timings.js';
import { Bitmap, blankCanvas } from '../../src/video/compose/bitmap.js';
import { measure } from '../../src/video/compose/fonts.js';
import { layOut } from '../../src/video/layout.js';
import { SteppedCamera } from '../../src/video/shoot/stepped.js';
import type { Shot } from '../../src/video/take.js';
import { serveSite, type Site } from '../support/site.js';
import { CHANGES, type Change } from './changes.js';

const viewport = { width: 400, height: 280 };
const BEAT = 1000 / 30;
const layout = layOut(viewport, 1.5);

let browser: Browser;
let site: Site;
let shots: Shot[] = [];
let camera: SteppedCamera;
let page: Page;
let session: CDPSession;
const bitmap = new Bitmap(WIDE, layout.page);
const scene = new Scene({ theme: DEFAULT_THEME, viewport, measure });
let held: ServerResponse | undefined;

beforeAll(async () => {
  site = await serveSite({ '/held': (_, response) => void (held = response) });
  browser = await launchBrowser(undefined, { headless: true });
  const take = {
    add: (event) => event.kind === 'shot' && shots.push(event),
    reach: async () => {},
  };
  const options = { take, layout, scene, signal: new AbortController().signal, warn() {} };
  camera = new SteppedCamera(options, BEAT);
  const context = await browser.newContext({ viewport, ...camera.contextOptions });
  const stage = { context, viewport, dialogOpen: false, loading: false, loaded: async () => {} };
  await camera.prepare(Object.defineProperty(stage, 'page', { get: () => page }) as never);
  page = await context.newPage();
  session = await context.newCDPSession(page);
  const metrics = { ...viewport, deviceScaleFactor: layout.density, mobile: false };
  await session.send('Emulation.setDeviceMetricsOverride', metrics);
  // In a new document, the rate of the session that was attached last holds.
  await session.send('Animation.setPlaybackRate', { playbackRate: 0 });
  await camera.begin();
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
});

async function screenshot(): Promise<ArrayLike<number>> {
  const pen = createCanvas(layout.width, layout.height).getContext('2d');
  const { data } = await session.send('Page.captureScreenshot', { optimizeForSpeed: true });
  pen.drawImage(await loadImage(Buffer.from(data, 'base64')), 0, 0);
  return pen.getImageData(0, 0, layout.width, layout.height).data;
}

function painted(): ArrayLike<number> {
  const pen = blankCanvas(layout);
  bitmap.paint(pen, boxOf(layout), boxOf(layout));
  return pen.canvas.data();
}

/** The app as the take has it, from all the pieces so far. */
async function assembled(): Promise<ArrayLike<number>> {
  for (const shot of shots.splice(0)) await bitmap.add(shot);
  return painted();
}

/** Skia's antialiasing varies by a few levels with where its tiles fall. */
function differences(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let count = 0;
  for (let at = 0; at < a.length; at++) if (Math.abs(a[at]! - b[at]!) > 24) count++;
  return count;
}

async function open({ html, before }: Change): Promise<void> {
  const other = site.url.replace('127.0.0.1', 'localhost');
  site.routes['/'] =
    `<style>body { margin: 20px; font: 16px sans-serif }</style><p>Page</p>${html.replaceAll('OTHER', other)}`;
  site.routes['/inner'] = '<p id=p>Inner</p>';
  await page.mouse.move(399, 279);
  await page.goto(site.url);
  await before?.(page);
  // The routine checks are timed from here, and so cannot rescue what the next moments miss.
  await camera.pass(BEAT);
  await camera.pass(200);
  await assembled();
}

describe('the take equals a full screenshot after', () => {
  it.each(Object.entries(CHANGES))('%s', async (_, change) => {
    await open(change);
    const before = await screenshot();
    const answer = async (type: string, body: string | Buffer): Promise<void> => {
      await expect.poll(() => held).toBeDefined();
      held!.writeHead(200, { 'content-type': type }).end(body);
      held = undefined;
    };
    let changed = 0;
    for (let round = 0; round < (change.rounds ?? 1); round++) {
      if (round === 0 || change.repeats) {
        await (typeof change.act === 'string'
          ? page.evaluate(change.act)
          : change.act?.(page, answer));
      }
      await camera.pass(change.within ?? BEAT);
      if (change.clipped && round > 0) {
        const area = shots.reduce((sum, { area }) => sum + area.width * area.height, 0);
        expect(area).toBeLessThan(layout.width * layout.height * change.clipped);
      }
      const truth = await screenshot();
      expect(differences(await assembled(), truth), `round ${round}`).toBe(0);
      changed += differences(before, truth);
    }
    expect(changed).toBeGreaterThan(0);
  });
});

it('captures nothing of a page that runs scripts but looks the same', async () => {
  await open({
    html: `<div style="opacity: 0"><p style="animation: spin 1s infinite">Hidden</p></div>
      <style>@keyframes spin { to { rotate: 1turn } }</style>
      <script>setInterval(() => document.body.className = '', 50); (function loop() { requestAnimationFrame(loop) })()</script>`,
  });
  shots = [];
  await camera.pass(1200);
  expect(shots).toEqual([]);
});

/** Lets time pass beat by beat, and holds the take at each against a screenshot of that moment. */
async function compareEachBeat(beats: number, act?: (beat: number) => Promise<unknown>) {
  const [captures, truths] = [capturesSoFar(), new Map<number, ArrayLike<number>>()];
  for (let beat = 0; beat < beats; beat++) {
    await act?.(beat);
    await camera.pass(BEAT);
    truths.set(camera.videoTime(), await screenshot());
  }
  await camera.cue({ kind: 'typing', box: null });
  expect(shots.map(({ at }) => at)).toEqual(shots.map(({ at }) => at).sort((a, b) => a - b));
  const wrong = [];
  for (const [at, truth] of truths) {
    while (shots[0] && shots[0].at <= at + 1e-6) await bitmap.add(shots.shift()!);
    wrong.push(differences(painted(), truth));
  }
  return { captures: capturesSoFar() - captures, wrong };
}

const capturesSoFar = (): number =>
  [...timings].reduce((sum, [name, { times }]) => sum + (/captures/.test(name) ? times : 0), 0);

describe('one capture serves several keys', () => {
  it.each([
    [
      'a field',
      '<input id=f value=A style="width: 300px; font: 16px sans-serif">',
      'nd more text',
      5,
    ],
    [
      'a dark text area',
      '<textarea id=f style="width: 140px; height: 90px; background: #123; color: #fff">A</textarea>',
      'nd so it wraps around\nup',
      18,
    ],
  ])('in %s', async (_, html, text, most) => {
    await open({ html, before: (page) => page.focus('#f').then(() => page.keyboard.press('End')) });
    const { captures, wrong } = await compareEachBeat(text.length, async (beat) => {
      await camera.cue({ kind: 'keystroke', isControl: text[beat] === '\n' });
      await page.keyboard.type(text[beat]!);
    });
    // The drawn caret's soft edge may differ. One that is a pixel off, or a missing letter, is more.
    expect(Math.max(...wrong), wrong.join()).toBeLessThan(100);
    expect(captures).toBeLessThanOrEqual(most);
  });
});

describe('an animation that repeats is shot for one period', () => {
  it.each([
    [
      'a spinner',
      '#s { width: 30px; height: 6px; background: var(--c); animation: spin .2s linear infinite }',
    ],
    ['a background', 'body { background: var(--c); animation: fade .2s linear infinite }'],
  ])('as %s, and again once it looks different', async (_, css) => {
    await open({
      html: `<div id=s></div><style>body { --c: red } ${css} @keyframes spin { to { rotate: 1turn } }
        @keyframes fade { to { background: white } }</style>`,
    });
    await camera.pass(400);
    await assembled();
    expect(await compareEachBeat(8)).toEqual({ captures: 0, wrong: Array(8).fill(0) });
    await page.evaluate(`document.body.style.setProperty('--c', 'blue')`);
    expect((await compareEachBeat(9)).wrong).toEqual(Array(9).fill(0));
  });
});
