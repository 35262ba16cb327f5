import { expect, test } from 'vitest';
import { SCREEN, useFilming } from '../video/film.js';
import { countColour, framesOf } from '../video/frames.js';

const film = useFilming();

test('a video shows a scrollbar while a pane scrolls, and never what is dismissed', async () => {
  const { video } = await film({
    theme: { cursor: { style: 'none' } },
    video: { fps: 10 },
    dismiss: [{ text: 'Accept' }],
    pages: {
      '/': `<div style="position: fixed; left: 0; top: 0; width: 200px; height: 200px; overflow: auto">
          <p id="end" style="margin-top: 900px">End</p></div>
        <button id="banner" hidden style="position: fixed; inset: 0; background: #f00" onclick="this.remove(); fetch('/in')">Accept</button>
        <script>addEventListener('scroll', () => window.banner && (banner.hidden = false), true)</script>`,
      '/in': 'Noted',
    },
    steps: [
      { wait: 200 },
      { scroll: '#end' },
      { wait: 700 },
      async ({ page }) => expect(await page.locator('#banner').count()).toBe(0),
    ],
  });
  const red = framesOf(video, SCREEN).map((frame) => countColour(frame, [255, 0, 0]));
  expect(Math.max(...red)).toBe(0);
  const track = framesOf(video, { x: 190, y: 0, width: 10, height: 200 });
  const hasThumb = track.map((frame) => countColour(frame, [126, 126, 129]) > 50);
  expect([hasThumb[0], hasThumb.includes(true), hasThumb.at(-1)]).toEqual([false, true, false]);
});
