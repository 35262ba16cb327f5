import { readFileSync } from 'node:fs';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { expect, it } from 'vitest';
import type { Box } from '../../src/overlay/cues.js';
import { SURVEY_KEY, type Survey } from '../../src/video/survey.js';
import { runCli, makeProject } from '../support/cli.js';
import { serveSite } from '../support/site.js';
import { SCREEN, useFilming } from './film.js';
import { countColour, framesOf, isNear, probe, type Rgb } from './frames.js';

const film = useFilming();
const [TEAL, BLUE, LIME, PINK]: [Rgb, Rgb, Rgb, Rgb] = [
  [15, 118, 110],
  [0, 0, 255],
  [0, 255, 0],
  [255, 0, 255],
];
const APP = `<body style="font: 14px sans-serif; margin: 40px"><h1>Orders</h1>
  <button id=save style="background: #0f766e; color: #fff; border: 0" onclick="toast.hidden = false">Save</button>
  <div id=square style="width: 60px; height: 60px; margin: 20px 0; background: #00f"></div>
  <div id=toast hidden style="position: fixed; right: 20px; bottom: 20px; width: 200px; height: 50px; background: #0f0">Saved</div>`;
const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10"><rect width="10" height="10" fill="#f0f"/></svg>';
const DEMO = `description: All in one place.
video: { look: film, fps: 5, scale: 0.5 }
theme: { logo: demos/logo.svg }
steps:
  - chapter: Orders
  - subtitle: One click.
  - screenshot: poster
  - click: "#save"
  - chapter: Try it
`;

it("a film opens and closes on cards in the app's colour, closes in on a click, and goes to its toast", async () => {
  const site = await serveSite({ '/': APP });
  const dir = makeProject({ 'demos/orders.yaml': DEMO, 'demos/logo.svg': LOGO });
  const { stdout, stderr } = await runCli([
    'record',
    'orders',
    '--project',
    dir,
    '--base-url',
    site.url,
  ]);
  await site.close();
  const video = stdout.trim();
  expect(probe(video).video, stderr).toMatchObject({ width: 640, height: 360 });
  const frames = framesOf(video, SCREEN);
  const amounts = (colour: Rgb): number[] => frames.map((frame) => countColour(frame, colour, 60));
  const [logo, square, toast] = [amounts(PINK), amounts(BLUE), amounts(LIME)];
  for (const index of [0, frames.length - 1]) {
    // The app shows under the first title, and not under the last.
    expect([logo[index]! > 500, square[index]! > 0, toast[index]]).toEqual([true, index === 0, 0]);
    const [red, green, blue] = frames[index]!;
    expect(Math.min(green!, blue!) - red!).toBeGreaterThan(50);
  }
  // The square is 24 pixels wide in the wide shot, and 39 once text of 14 reads at 700.
  expect(square[17]).toBeCloseTo(24 ** 2, -2.3);
  expect(Math.max(...square)).toBeGreaterThan(39 ** 2);
  expect(Math.max(...toast)).toBeGreaterThan(0.8 * 200 * 50 * 0.65 ** 2);

  // However close the shot, the subtitle's band is the backdrop.
  for (const strip of framesOf(video, { x: 0, y: 332, width: 200, height: 20 }).slice(16, -17))
    expect(countColour(strip, [255, 255, 255], 60)).toBe(0);

  const pen = createCanvas(640, 360).getContext('2d');
  pen.drawImage(await loadImage(readFileSync(video.replace('.mp4', '.poster.jpg'))), 0, 0);
  const poster = Buffer.from(pen.getImageData(0, 0, 640, 360).data.filter((_, at) => at % 4 < 3));
  expect([countColour(poster, BLUE, 60) > 400, countColour(poster, LIME, 60)]).toEqual([true, 0]);
});

it("a survey sees a dialog's shade under a clear layer of the dialog's own", async () => {
  let survey!: Survey;
  await film({
    video: { fps: 5 },
    pages: {
      '/': `<p>Behind</p><div style="position: fixed; inset: 0; background: black; opacity: 0.5"></div>
        <div style="position: fixed; inset: 0"><p style="margin: 100px; background: white">In front</p></div>`,
    },
    steps: [
      async ({ page }) => {
        survey = await page.evaluate(`window[Symbol.for('${SURVEY_KEY}')].survey()`);
      },
    ],
  });
  expect([survey.isShaded, survey.inks.map(({ dim }) => dim)]).toEqual([true, [true, false]]);
});

it("a film's ring holds a list item's bullet, and a field's label", async () => {
  let boxes!: Box[];
  await film({
    video: { fps: 5 },
    pages: {
      '/': `<ul style="font: 20px monospace"><li id=item>Item</ul>
        <label for=price>List price</label> <input id=price>`,
    },
    steps: [
      async ({ page }) => {
        boxes = await page.evaluate(
          `[item, price].map((it) => window[Symbol.for('${SURVEY_KEY}')].sight(it, true).box)`,
        );
      },
    ],
  });
  expect([boxes[0]!.x < -20, boxes[1]!.x < -50]).toEqual([true, true]);
});

it('a ring follows text that wraps', async () => {
  const { video } = await film({
    theme: { brand: '#0f766e', highlight: { spotlight: true } },
    video: { fps: 5 },
    pages: {
      '/': `<p style="position: absolute; left: 100px; top: 100px; margin: 0; width: 400px; font: 20px/40px monospace"><i style="display: inline-block; width: 300px"></i><b>aaaaaa bbbbbb</b></p>`,
    },
    steps: [{ highlight: { css: 'b' } }],
  });
  const isLit = (x: number, y: number): boolean =>
    isNear(framesOf(video, { x, y, width: 2, height: 2 }).at(-1)!, [255, 255, 255], 60);
  expect([isLit(430, 111), isLit(130, 111), isLit(130, 170), isLit(430, 170)]).toEqual([
    true,
    false,
    true,
    false,
  ]);
});

it('one ring in the brand colour holds two targets, passes under a cover, and speed shortens a wait', async () => {
  const at = (x: number, more = ''): string =>
    `style="position: absolute; left: ${x}px; top: 100px; width: 100px; height: 100px; background: #eee; ${more}"`;
  const { video, durationMs } = await film({
    theme: { brand: '#0f766e' },
    video: { fps: 5 },
    pages: {
      '/': `<p id=a ${at(100)}></p><p id=b ${at(400)}></p><p ${at(450, 'top: 60px; background: #00f')}></p><style>p { margin: 0 }</style>`,
    },
    steps: [{ highlight: { targets: ['#a', '#b'] } }, { speed: 8 }, { wait: 4000 }, { speed: 1 }],
  });
  expect(durationMs).toBe(500 + 1400 + 500 + 1200);
  const line = framesOf(video, { x: 0, y: 95, width: 640, height: 1 }).at(-1)!;
  const has = (x: number, colour: Rgb): boolean => isNear(line.subarray(3 * x), colour, 40);
  expect([has(150, TEAL), has(300, TEAL), has(420, TEAL), has(480, BLUE)]).toEqual([
    true,
    true,
    true,
    true,
  ]);
});
