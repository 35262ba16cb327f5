import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { boxOf } from '../../src/overlay/geometry.js';
import { DEFAULT_THEME } from '../../src/overlay/look.js';
import { YuvFrame } from '../../src/video/compose/yuv.js';
import { Encoder, H264Encoder } from '../../src/video/encode/encoder.js';
import { FfmpegRunner } from '../../src/video/encode/run.js';
import { findFfmpeg, packagedFfmpeg } from '../../src/video/ffmpeg.js';
import { videoSchema } from '../../src/video/options.js';
import { planVideo } from '../../src/video/plan.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { coloursAt, isNear, keyframesOf, probe, type Rgb } from './frames.js';

afterAll(removeProjects);

const FPS = 10;
const viewport = { width: 160, height: 96 };
/** One a second. A wrong matrix shows in the vivid ones, a wrong range in black and white. */
const COLOURS: Rgb[] = [
  [15, 118, 110],
  [229, 57, 53],
  [37, 99, 235],
  [255, 255, 255],
  [0, 0, 0],
  [128, 128, 128],
];

/** Encodes as a recording does, which sends a frame only now and then while the picture is still. */
async function encode(binary: string, output: string, look = 'plain'): Promise<string> {
  const folder = makeProject({ metadata: ';FFMETADATA1\n' });
  const ffmpeg = new FfmpegRunner(binary, folder, new AbortController().signal);
  const video = videoSchema.parse({ fps: FPS, scale: look === 'film' ? 0.5 : 1, look });
  const plan = planVideo({ output, viewport, theme: DEFAULT_THEME, video, estimateMs: 0 });
  const encoder = new (plan.format === 'mp4' ? H264Encoder : Encoder)(ffmpeg, plan);
  const box = boxOf(plan.layout);
  const frame = new YuvFrame(box.width, box.height);
  for (const [second, colour] of COLOURS.entries()) {
    const rgba = new Uint8Array(
      Buffer.alloc(box.width * box.height * 4, Buffer.of(...colour, 255)),
    );
    frame.patch(box, { rgba, box });
    for (const at of [0, 5, FPS - 1]) await encoder.write(second * FPS + at, frame.bytes);
  }
  await encoder.end();
  const length = { fps: FPS, durationMs: 1000 * COLOURS.length };
  for (const args of plan.recipe.finish(output, length)) await ffmpeg.run(args);
  return path.join(folder, output);
}

function expectColours(file: string): void {
  const shown = coloursAt(file, 80, 48);
  expect(shown).toHaveLength(COLOURS.length * FPS);
  const wrong = shown.filter((colour, at) => !isNear(colour, COLOURS[Math.floor(at / FPS)]!, 3));
  expect(wrong).toEqual([]);
}

function expectSeekableAndTagged(file: string): void {
  expect(keyframesOf(file)).toEqual([0, 2, 4]);
  expect(probe(file).video).toMatchObject({
    color_range: 'tv',
    color_space: 'bt709',
    color_primaries: 'bt709',
    color_transfer: 'iec61966-2-1',
  });
  // A player believes the MP4's own box before the stream. It holds primaries, curve and matrix.
  const [, tags = '\0\x01\0\r\0\x01'] =
    /colrncl[xc](.{6})/s.exec(readFileSync(file, 'latin1')) ?? [];
  expect(tags).toBe('\0\x01\0\r\0\x01');
}

describe.each([findFfmpeg().path, packagedFfmpeg()])('with %s', (binary = 'none is packaged') => {
  it.each(['mp4', 'webm'])('%s has the same colours, and a keyframe every 2 s', async (format) => {
    const file = await encode(binary, `video.${format}`);
    expectColours(file);
    expectSeekableAndTagged(file);
  });

  it('a film has them too, with its repeats copied in', async () => {
    const file = await encode(binary, 'video.mp4', 'film');
    expect(readFileSync(file, 'latin1'), 'was encoded plainly').not.toContain(' qp=16 ');
    expectColours(file);
    expectSeekableAndTagged(file);
  });

  it('a GIF has the same colours', async () => expectColours(await encode(binary, 'video.gif')));

  it.each(['bframes=0:ref/bframes=2:ref', 'ref=1/ref=3', 'ref=1/ref=1:slices=2'])(
    'an encoder that changes %s still gives the right video',
    async (change) => {
      const wrapper = path.join(makeProject(), 'ffmpeg');
      const script = `for word; do shift; set -- "$@" "$(printf %s "$word" | sed 's/${change}/')"; done`;
      writeFileSync(wrapper, `#!/bin/sh\n${script}\nexec "${binary}" "$@"\n`);
      chmodSync(wrapper, 0o755);
      const file = await encode(wrapper, 'video.mp4');
      expect(readFileSync(file, 'latin1'), 'was encoded plainly').toContain(' qp=16 ');
      expectColours(file);
      expectSeekableAndTagged(file);
    },
  );
});
