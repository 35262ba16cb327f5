import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { makeProject } from '../support/cli.js';
import { useFilming } from './film.js';
import { coloursAt } from './frames.js';

const film = useFilming();
const theme = { cursor: { style: 'none' } } as const;
const FPS = 10;
const viewport = { width: 480, height: 200 };

/** One second of red and one of blue. */
function clip(name: string, ...options: string[]): Buffer {
  const colours = 'color=red:32x32:10:1[a];color=blue:32x32:10:1[b];[a][b]concat,format=rgb24';
  const file = path.join(makeProject(), name);
  execFileSync('ffmpeg', ['-v', 'error', '-lavfi', colours, ...options, file]);
  return readFileSync(file);
}

const serve =
  (type: string, bytes: Buffer, { ranges = true } = {}): RequestListener =>
  (request, response) => {
    const from = ranges && request.headers.range?.match(/\d+/)?.[0];
    response.setHeader('content-type', type);
    if (!from) return void response.end(bytes);
    const range = `bytes ${from}-${bytes.length - 1}/${bytes.length}`;
    response.writeHead(206, { 'content-range': range }).end(bytes.subarray(Number(from)));
  };

/** How many frames each whole run of blue lasts in a lane. */
function blueRuns(video: string, lane: number): number[] {
  const colours = coloursAt(video, 40 * lane + 20, 20);
  const letters = colours.map(([red, , blue]) => (blue > red + 100 ? 'b' : '-')).join('');
  return Array.from(letters.matchAll(/(?<=-)b+(?=-)/g), ([run]) => run.length);
}

const lanes = (...html: string[]): string =>
  `<style>body { margin: 0; display: flex } body > * { width: 40px; height: 40px }</style>${html.join('')}`;

describe('video time', () => {
  it('is kept by videos, animated images and every kind of delay', async () => {
    const gif = clip('clip.gif');
    const movie = clip('clip.mp4', '-pix_fmt', 'yuv420p', '-movflags', 'faststart');
    const kinds = {
      'a video':
        '<video src=/movie autoplay muted loop onwaiting="stalls++" onratechange="stalls++"></video>',
      'a video that cannot be sought in': '<video src=/whole autoplay muted loop></video>',
      'a GIF': '<img src=/gif>',
      'a GIF in the markup': `<img src="data:image/gif;base64,${gif.toString('base64')}">`,
      'an animated PNG as a background': '<div style="background: url(/png)"></div>',
      'AbortSignal.timeout': '<div id=signal></div>',
      'scheduler.postTask': '<div id=task></div>',
    };
    let seen: unknown;
    const { video, warnings } = await film({
      theme,
      viewport,
      video: { fps: FPS },
      pages: {
        '/': `<script>let stalls = 0</script>${lanes(...Object.values(kinds))}<script>
          async function blink(lane, wait) {
            for (let turn = 0; ; turn++) { lane.style.background = turn % 2 ? 'blue' : 'red'; await wait() }
          }
          blink(signal, () => new Promise((done) => AbortSignal.timeout(1000).onabort = done));
          blink(task, () => scheduler.postTask(() => {}, { delay: 1000 }));
          </script>`,
        '/movie': serve('video/mp4', movie),
        '/whole': serve('video/mp4', movie, { ranges: false }),
        '/gif': serve('image/gif', gif),
        '/png': serve('image/png', clip('clip.apng', '-plays', '0')),
      },
      steps: [
        ({ page }) => page.evaluate('stalls = 0'),
        { wait: 2500 },
        async ({ page }) => {
          seen = await page.evaluate(
            `({ stalls, rate: document.querySelector('video').playbackRate })`,
          );
        },
      ],
    });
    Object.keys(kinds).forEach((kind, lane) => {
      const runs = blueRuns(video, lane);
      expect(runs.length, kind).toBeGreaterThan(0);
      // One that has to be played for real overshoots a little on a busy machine.
      for (const run of runs)
        expect(Math.abs(run - FPS), kind).toBeLessThanOrEqual(lane === 1 ? 3 : 1);
    });
    expect(seen).toEqual({ stalls: 0, rate: 1 });
    expect(warnings).toEqual([]);
  });

  const ticks = (script: string): string =>
    `new Worker(URL.createObjectURL(new Blob([${JSON.stringify(script)}])))`;
  it.each([
    [
      'a live stream',
      `<video id=v autoplay muted></video><script>
        const canvas = document.createElement('canvas'); canvas.getContext('2d').fillRect(0, 0, 9, 9);
        v.srcObject = canvas.captureStream()</script>`,
      /plays a live/,
    ],
    [
      'a worker that counts',
      `<p id=p>0</p><script>${ticks('let n = 0; setInterval(() => postMessage(n++), 1)')}.onmessage = (e) => p.textContent = e.data</script>`,
      /A worker or the server/,
    ],
    ['an SVG image', '<img src=/svg>', /near x 20, y 2\d moves by itself/],
  ])('is not kept by %s, which is warned of', async (_, html, warning) => {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg"><rect width="40" height="40">
      <animate attributeName="fill" values="red;blue;red" dur="0.7s" repeatCount="indefinite"/></rect></svg>`;
    const { warnings } = await film({
      theme,
      viewport,
      video: { fps: FPS },
      pages: { '/': lanes(html), '/svg': serve('image/svg+xml', Buffer.from(svg)) },
      steps: [{ wait: 1500 }],
    });
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });
});
