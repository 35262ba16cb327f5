import type { RequestListener } from 'node:http';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { packageRoot } from '../../src/support/paths.js';
import { SCREEN, useFilming } from './film.js';
import {
  changedFrames,
  coloursAt,
  countColour,
  framesOf,
  isNear,
  probe,
  type Rgb,
} from './frames.js';

const film = useFilming();
const [RED, GREEN, NAVY]: [Rgb, Rgb, Rgb] = [
  [255, 0, 0],
  [0, 128, 0],
  [0, 0, 128],
];
const CORNER = 'position: fixed; top: 0; right: 0; width: 60px; height: 60px';
const theme = { cursor: { style: 'none' } } as const;

const delayed =
  (ms: number, body: string, type = 'text/html'): RequestListener =>
  (_, response) =>
    void setTimeout(() => response.writeHead(200, { 'content-type': type }).end(body), ms);

/** The most frames between two changes, and the frames from the first change to the last. */
function motionIn(frames: Buffer[]): { gap: number; span: number } {
  const changes = changedFrames(frames);
  const gaps = changes.slice(1).map((frame, index) => frame - changes[index]!);
  return { gap: Math.max(...gaps), span: changes.at(-1)! - changes[0]! };
}

describe('motion', () => {
  it('moves the cursor in every frame, at a constant 60 a second', async () => {
    const { video, durationMs } = await film({
      pages: { '/': '<p id=a style="float: left">A</p><p id=b style="float: right">B</p>' },
      steps: [{ hover: '#a' }, { wait: 1200 }, { hover: '#b' }],
    });
    const { times, video: stream } = probe(video);
    expect(stream).toMatchObject({ r_frame_rate: '60/1', avg_frame_rate: '60/1' });
    expect(times.map((time) => Math.round(time * 600))).toEqual(
      times.map((_, index) => index * 10),
    );
    expect(times.length).toBe(Math.round(durationMs * 0.06));
    const crossing = framesOf(video, { x: 120, y: 0, width: 400, height: 140 }).slice(120);
    expect(motionIn(crossing).gap).toBe(1);
    expect(motionIn(crossing).span).toBeGreaterThan(10);
  });

  it("shows each kind of the app's animation at 30 frames a second, for its own length", async () => {
    const lanes = ['css', 'script', 'timer', 'library'];
    const { video } = await film({
      theme,
      pages: {
        '/': `<style>i { position: absolute; left: 0; width: 20px; height: 20px; background: #000 }</style>
          ${lanes.map((id, index) => `<i id=${id} style="top: ${100 + 40 * index}px"></i>`).join('')}
          <button onclick="go()">Go</button>
          <script>function go() {
            const move = (dot, share) => dot.style.translate = 300 * Math.min(1, share) + 'px';
            css.style.transition = 'translate 1s linear';
            move(css, 1);
            const [start, date] = [performance.now(), Date.now()];
            requestAnimationFrame(function frame(now) {
              move(script, (now - start) / 1000);
              if (now - start < 1000) requestAnimationFrame(frame);
            });
            setInterval(() => move(timer, (Date.now() - date) / 1000), 10);
            library.animate({ translate: ['0', '300px'] }, { duration: 1000, fill: 'both' }).startTime = start;
          }</script>`,
      },
      steps: [{ click: 'button' }],
    });
    lanes.forEach((lane, index) => {
      const { gap, span } = motionIn(
        framesOf(video, { x: 0, y: 110 + 40 * index, width: 340, height: 1 }),
      );
      expect(gap, lane).toBe(2);
      expect(Math.abs(span - 58), lane).toBeLessThanOrEqual(4);
    });
  });

  it.each([
    [
      'a script',
      '<button onclick="end.scrollIntoView({ behavior: \'smooth\' })">Go</button>',
      { click: 'button' },
    ],
    [
      'a link',
      '<style>html { scroll-behavior: smooth }</style><a href=#end>Go</a>',
      { click: 'a' },
    ],
    ['a step', '', { scroll: { by: 700 } }],
  ])('shows a smooth scroll by %s at 30 frames a second', async (_, control, step) => {
    const rows = Array.from({ length: 24 }, (_, row) => `<h2>${'#'.repeat(row + 1)}</h2>`).join('');
    let scrolled = 0;
    const { video } = await film({
      theme,
      pages: { '/': `${control}${rows}<p id=end>End</p>` },
      steps: [step, async ({ page }) => (scrolled = await page.evaluate(() => scrollY))],
    });
    const { gap, span } = motionIn(framesOf(video, { x: 0, y: 80, width: 200, height: 200 }));
    expect(scrolled).toBeGreaterThanOrEqual(700);
    expect(gap).toBe(2);
    expect(span).toBeGreaterThan(20);
  });
});

describe('time', () => {
  it('keeps a toast of 3 s on screen for 3 s, with the clock of "now"', async () => {
    const dates: number[] = [];
    const note = async ({ page }, at: number) =>
      dates.push((await page.evaluate(() => Date.now())) - at);
    const now = new Date('2026-03-02T10:00:00Z');
    const { video } = await film({
      now,
      pages: {
        '/': `<p id=toast hidden style="${CORNER}; margin: 0; background: red">Saved</p>
          <button onclick="toast.hidden = false; setTimeout(() => toast.hidden = true, 3000)">Save</button>`,
      },
      steps: [
        note,
        { click: 'button' },
        { expect: { target: '#toast', visible: false } },
        { goto: '/' },
        note,
      ],
    });
    const shown = coloursAt(video, 630, 50).filter((colour) => isNear(colour, RED));
    expect(Math.abs(shown.length / 60 - 3)).toBeLessThanOrEqual(0.05);
    for (const date of dates) expect(Math.abs(date - now.getTime())).toBeLessThan(1000);
  });

  it('cuts the time that the server takes, and never shows a page half loaded', async () => {
    const picture =
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><rect width="1" height="1" fill="green"/></svg>';
    const head = '<!doctype html><link rel=stylesheet href=/style.css>';
    const body = `<img src=/picture.svg style="${CORNER}">`;
    const record = (ms: number) =>
      film({
        now: new Date('2026-03-02T10:00:00Z'),
        pages: {
          '/': delayed(ms, `${head}${body}<a href=/next>Next</a>`),
          // As a single-page app does, it shows nothing at first.
          '/next': delayed(
            ms,
            `${head}<script>setTimeout(() => document.body.innerHTML = \`${body}<button>Load</button>\`, 100);
             onclick = async () => {
               document.body.append(await (await fetch('/data')).text());
               new EventSource('/events').onmessage = (event) => document.body.append(event.data);
             }</script><body>`,
          ),
          '/style.css': delayed(ms, 'html { background: navy; color: white }', 'text/css'),
          '/picture.svg': delayed(ms, picture, 'image/svg+xml'),
          '/data': delayed(ms, 'Fetched'),
          '/events': delayed(3 * ms, 'retry: 600000\ndata: Pushed\n\n', 'text/event-stream'),
        },
        steps: [{ click: 'a' }, { click: 'button' }, { expect: { text: 'Pushed' } }],
      });
    const [quick, slow] = [await record(0), await record(400)];
    expect(Math.abs(slow.durationMs - quick.durationMs)).toBeLessThanOrEqual(34);
    expect(coloursAt(slow.video, 500, 300).filter((colour) => !isNear(colour, NAVY))).toEqual([]);
    expect(coloursAt(slow.video, 610, 30).filter((colour) => !isNear(colour, GREEN))).toEqual([]);
  });

  it('runs React beside a spinner, a poll and a script that waits for the clock', async () => {
    const contents = `
      import { createElement as h, useEffect, useState, useTransition } from 'react';
      import { createRoot } from 'react-dom/client';
      function App() {
        const [colour, setColour] = useState('red');
        const [, start] = useTransition();
        useEffect(() => void setInterval(() => fetch('/poll'), 200), []);
        const onClick = () => {
          for (const until = Date.now() + 5; Date.now() < until; );
          setTimeout(() => start(() => setColour('green')), 200);
        };
        return h('button', { onClick, style: { background: colour, width: 200, height: 100 } }, colour);
      }
      createRoot(document.getElementById('app')).render(h(App));`;
    const bundle = await build({
      stdin: { contents, resolveDir: packageRoot },
      bundle: true,
      minify: true,
      write: false,
    });
    const { video, durationMs } = await film({
      video: { fps: 10 },
      pages: {
        '/': `<div id=app></div><p style="width: 20px; animation: spin 1s infinite">|</p>
          <style>@keyframes spin { to { rotate: 1turn } }</style><script src=/app.js></script>`,
        '/app.js': delayed(0, bundle.outputFiles[0]!.text, 'text/javascript'),
        '/poll': '',
      },
      steps: [{ click: 'button' }, { expect: { text: 'green' } }],
    });
    const colours = coloursAt(video, 30, 30);
    expect([isNear(colours[0]!, RED), isNear(colours.at(-1)!, GREEN)]).toEqual([true, true]);
    expect(durationMs).toBeLessThan(5000);
  });

  it('leaves the clock running in a live capture, and still draws the overlay', async () => {
    // No stopped clock reaches a worker.
    const worker = 'onmessage = () => setTimeout(() => postMessage(0), 300)';
    const { video, durationMs } = await film({
      video: { capture: 'live' },
      now: new Date('2026-03-02T10:00:00Z'),
      pages: {
        '/': `<div id=light style="${CORNER}; background: red"></div><button onclick="worker.postMessage(0)">Go</button>
          <script>const worker = new Worker('/worker.js');
          worker.onmessage = () => { light.style.background = 'green'; light.append(new Date().getFullYear() + '-' + new Date().getMonth()) }</script>`,
        '/worker.js': delayed(0, worker, 'text/javascript'),
      },
      steps: [{ subtitle: 'Live' }, { click: 'button' }, { expect: { text: '2026-2' } }],
    });
    const colours = coloursAt(video, 630, 50);
    expect([isNear(colours[0]!, RED), isNear(colours.at(-1)!, GREEN)]).toEqual([true, true]);
    expect(colours.length).toBe(Math.round(durationMs * 0.06));
    const lower = framesOf(video, { ...SCREEN, y: 280, height: 80 });
    expect(countColour(lower.at(-1)!, [255, 223, 82])).toBeGreaterThan(20);
  });
});
