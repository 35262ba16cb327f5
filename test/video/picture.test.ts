import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright';
import type { Box } from '../../src/overlay/cues.js';
import { describe, expect, it } from 'vitest';
import { SCREEN, useFilming } from './film.js';
import {
  changedFrames,
  coloursAt,
  countColour,
  framesOf,
  isNear,
  lumaPsnr,
  probe,
  sharpestEdge,
  type Rgb,
} from './frames.js';

const film = useFilming();
const theme = { cursor: { style: 'none' } } as const;
const [YELLOW, RING, BLACK, WHITE]: [Rgb, Rgb, Rgb, Rgb] = [
  [255, 223, 82],
  [244, 63, 78],
  [0, 0, 0],
  [255, 255, 255],
];
const PROSE = `<p style="font: 14px serif">${'Pack my box with five dozen liquor jugs. '.repeat(200)}</p>`;
const fps = 10;
const frameAt = (ms: number): number => Math.floor((ms * fps) / 1000);

describe('zoom', () => {
  it('eases in and out, and is as sharp as a screenshot at that scale', async () => {
    const square =
      'position: absolute; left: 300px; top: 160px; width: 40px; height: 40px; background: #00f';
    let rested = 0;
    let other!: Page;
    const { video } = await film({
      theme,
      video: { scale: 1.5 },
      pages: { '/': `${PROSE}<div id=square style="${square}"></div>` },
      steps: [
        { zoom: { target: '#square', scale: 2 } },
        { wait: 300 },
        async ({ page }, now) => {
          other = await page
            .context()
            .browser()!
            .newPage({ viewport: SCREEN, deviceScaleFactor: 3 });
          await other.goto(page.url());
          rested = now;
        },
        { zoom: null },
      ],
    });
    // The zoom's edges look for gaps in the text, so the square tells where it came to rest.
    const startOfSquare = (line: Box): number => {
      const pixels = framesOf(video, line)[Math.floor((rested - 100) * 0.06)]!;
      const isBlue = (at: number): boolean =>
        countColour(pixels.subarray(3 * at, 3 * at + 3), [0, 0, 255], 90) > 0;
      return Math.round(Array.from({ length: 960 }, (_, at) => isBlue(at)).indexOf(true) / 3);
    };
    const x = 300 - startOfSquare({ x: 0, y: 270, width: 960, height: 1 });
    const y = 160 - startOfSquare({ x: 3 * (320 - x), y: 0, width: 1, height: 540 });
    const png = await other.screenshot({ clip: { x, y, width: 320, height: 180 } });
    await other.close();
    expect(lumaPsnr(video, rested / 1000 - 0.1, png)).toBeGreaterThan(40);
    const widths = framesOf(video, { x: 0, y: 270, width: 960, height: 1 }).map((row) =>
      countColour(row, [0, 0, 255], 90),
    );
    const steps = widths.slice(1).map((width, index) => Math.abs(width - widths[index]!));
    expect([widths[0], Math.max(...widths), widths.at(-1)]).toEqual([60, 120, 60]);
    expect(Math.max(...steps)).toBeLessThanOrEqual(6);
  });

  it('follows typing when asked to, and comes back to a page that is up to date', async () => {
    const { video } = await film({
      theme,
      video: { autoZoom: true, fps },
      pages: {
        '/': `<div id=far style="width: 40px; height: 40px; background: red"></div>
          <input style="margin: 200px 0 0 400px" oninput="far.style.background = 'blue'">`,
      },
      steps: [{ type: { target: 'input', text: 'Closer', per_char_ms: 150 } }, { wait: 1000 }],
    });
    const corner = coloursAt(video, 20, 20);
    expect(corner.some((colour) => isNear(colour, WHITE))).toBe(true);
    expect(isNear(corner.at(-1)!, [0, 0, 255])).toBe(true);
  });
});

describe('privacy', () => {
  it('blurs in every frame, through scrolling and navigation', async () => {
    const page = `<body style="height: 900px"><p data-demo-id=key style="margin: 200px 0 0 300px; font: bold 16px serif">sk-live-4242</p>`;
    const record = (setup: object[]) =>
      film({
        theme,
        setup,
        pages: { '/': page, '/next': page },
        steps: [{ scroll: { by: 120 } }, { goto: '/next' }],
      });
    const sharpest = async (setup: object[]): Promise<number[]> =>
      framesOf((await record(setup)).video, { x: 280, y: 60, width: 160, height: 180 }).map(
        sharpestEdge,
      );
    expect(Math.min(...(await sharpest([])))).toBeGreaterThan(100);
    expect(Math.max(...(await sharpest([{ blur: 'key' }])))).toBeLessThan(40);
  });

  it('shows the same pictures and captions whatever the secret is', async () => {
    const record = async (secret: string) => {
      const result = await film({
        secret,
        video: { fps },
        pages: { '/': '<input>' },
        steps: [{ subtitle: `Type ${secret}` }, { type: { target: 'input', text: secret } }],
      });
      return {
        frames: framesOf(result.video, SCREEN),
        captions: await readFile(result.captions.vtt, 'utf8'),
      };
    };
    const [one, other] = [await record('WWWWWWWW'), await record('illililj')];
    expect(other.captions).toBe(one.captions);
    expect(
      one.frames.flatMap((frame, index) => changedFrames([frame, other.frames[index]!])),
    ).toEqual([]);
  });
});

describe('the overlay', () => {
  it('keeps the ring on an element that moves', async () => {
    const { video } = await film({
      video: { fps },
      pages: { '/': '<p id=p style="width: 80px; margin: 40px">Ringed</p>' },
      steps: [{ highlight: '#p' }, ({ page }) => page.evaluate('p.style.marginLeft = "440px"')],
    });
    const ringed = (x: number) =>
      framesOf(video, { x, y: 0, width: 200, height: 100 }).map(
        (frame) => countColour(frame, RING) > 100,
      );
    const [left, right] = [ringed(0), ringed(400)];
    expect([left.includes(true), left.at(-1), right.at(-1)]).toEqual([true, false, true]);
  });

  it('draws keys, a select and a dialog, which a screenshot does not have', async () => {
    const times: number[] = [];
    const mark = (_: unknown, now: number) => times.push(frameAt(now));
    const { video } = await film({
      theme,
      video: { fps },
      pages: {
        '/': `<select><option>One<option>Two<option>Three</select>
          <button onclick="if (confirm('Sure?')) document.documentElement.style.background = 'black'">Ask</button>`,
      },
      steps: [
        mark,
        { select: { target: 'select', option: 'Three' } },
        mark,
        { press: 'Control+K' },
        mark,
        { wait: 1500 },
        mark,
        { click: 'button' },
        { dialog: 'accept' },
        mark,
      ],
    });
    const frames = framesOf(video, { ...SCREEN, y: 40, height: 320 });
    const drawn = (from: number, to: number): boolean =>
      frames.slice(times[from], times[to]).some((frame) => {
        const white = countColour(frame, WHITE, 10) / (frame.length / 3);
        return white < 0.997 && countColour(frame, BLACK, 5) < 10_000;
      });
    expect([drawn(0, 1), drawn(1, 2), drawn(3, 4)]).toEqual([true, true, true]);
    expect(countColour(frames.at(-1)!, BLACK)).toBe(640 * 320);
  });

  it('follows a popup, at the full size, and comes back', async () => {
    const { video } = await film({
      theme,
      video: { fps },
      pages: {
        '/': `<html style="background: red"><button onclick="open('/popup', '', 'width=300,height=200')">Open</button>`,
        '/popup': '<html style="background: blue"><button onclick="window.close()">Done</button>',
      },
      steps: [{ click: { text: 'Open' } }, { click: { text: 'Done' } }],
    });
    const names = coloursAt(video, 630, 350).map((colour) =>
      isNear(colour, [255, 0, 0]) ? 'opener' : isNear(colour, [0, 0, 255]) ? 'popup' : 'flash',
    );
    expect(names.filter((name, index) => name !== names[index - 1])).toEqual([
      'opener',
      'popup',
      'opener',
    ]);
  });

  it('puts the page in a window on a background, and can leave subtitles out', async () => {
    const record = (subtitles: boolean) =>
      film({
        video: { fps, subtitles, frame: { background: '#008000' } },
        pages: { '/': '<html style="background: blue">Page' },
        steps: [{ subtitle: 'Shown or not' }],
      });
    const [burned, bare] = [await record(true), await record(false)];
    const yellow = (file: string) =>
      Math.max(...framesOf(file, SCREEN).map((frame) => countColour(frame, YELLOW, 25)));
    expect(probe(bare.video).video).toMatchObject({ width: 640, height: 360 });
    expect(isNear(coloursAt(bare.video, 2, 2)[0]!, [0, 128, 0])).toBe(true);
    expect(isNear(coloursAt(bare.video, 320, 180)[0]!, [0, 0, 255])).toBe(true);
    expect(yellow(burned.video)).toBeGreaterThan(yellow(bare.video) + 30);
    expect(await readFile(bare.captions.vtt, 'utf8')).toContain('Shown or not');
  });

  it('opens on the card when the first step is a chapter', async () => {
    const { video } = await film({
      video: { fps },
      pages: { '/': 'Page' },
      steps: [{ chapter: 'Hi' }],
    });
    const corner = coloursAt(video, 630, 10);
    expect([isNear(corner[0]!, BLACK, 24), isNear(corner.at(-1)!, WHITE)]).toEqual([true, true]);
  });

  it('warns of a font that is missing, and of no other', async () => {
    const { warnings } = await film({
      video: { fps: 2 },
      pages: { '/': 'Page' },
      steps: [{ subtitle: '🎉 你好 مرحبا שלום \u{10fffd}' }],
    });
    expect(warnings).toEqual([expect.stringContaining('No installed font can draw "\u{10fffd}"')]);
  });
});
