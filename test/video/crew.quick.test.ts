import { expect, it } from 'vitest';
import { WIDE } from '../../src/overlay/geometry.js';
import { blankCanvas } from '../../src/video/compose/bitmap.js';
import { ComposerCrew } from '../../src/video/compose/crew.js';
import { videoSchema } from '../../src/video/options.js';
import { planVideo } from '../../src/video/plan.js';

const viewport = { width: 160, height: 100 };
const video = videoSchema.parse({ fps: 10, scale: 1 });
const plan = planVideo({ output: 'a.mp4', viewport, theme: {}, video, estimateMs: 0 });

async function compose(threads: number): Promise<[frame: number, bytes: Uint8Array][]> {
  const frames: [number, Uint8Array][] = [];
  const life = new AbortController();
  const encoder = {
    write: async (at: number, bytes: Uint8Array) => void frames.push([at, bytes.slice()]),
  };
  const onFailure = (error: unknown) => life.abort(error);
  const crew = new ComposerCrew(
    plan,
    { encoder, signal: life.signal, onProgress() {}, onFailure },
    threads,
  );
  const pen = blankCanvas(viewport);
  pen.fillStyle = '#c21';
  pen.arc(80, 50, 40, 0, 7);
  pen.fill();
  const png = pen.canvas.encodeSync('png');
  crew.add({ kind: 'shot', at: 0, viewpoint: WIDE, area: plan.layout.page, png, detail: 1 });
  crew.add({ kind: 'zoom', at: 800, box: { x: 90, y: 10, width: 30, height: 30 }, scale: 2 });
  try {
    await crew.finish(2000);
    return frames;
  } finally {
    life.abort();
    await crew.exited;
  }
}

it('paints the same frames on three threads as on one', async () => {
  const [one, three] = await Promise.all([compose(1), compose(3)]);
  expect(one.length).toBeGreaterThan(8);
  expect(three.map(([frame]) => frame)).toEqual(one.map(([frame]) => frame));
  for (const [index, [, bytes]] of one.entries()) {
    expect(bytes.every((value, at) => Math.abs(value - three[index]![1][at]!) <= 2)).toBe(true);
  }
});
