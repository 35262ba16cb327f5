import { execFileSync } from 'node:child_process';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { findFfmpeg, packagedFfmpeg } from '../ffmpeg.js';
import { RECIPES } from './formats.js';
import { UnexpectedStream, withRepeats } from './h264.js';

const FRAMES = 300;
const SIZE = ['-s', '96x64', '-pix_fmt', 'yuv420p', '-f', 'rawvideo'];

describe.each([findFfmpeg().path, packagedFfmpeg()])('with %s', (binary = 'none is packaged') => {
  const ffmpeg = (args: string[], input?: Buffer): Buffer =>
    execFileSync(binary, ['-v', 'error', ...args], { input, maxBuffer: 2 ** 26 });
  const hashesOf = (stream: Buffer): string[] =>
    ffmpeg(
      ['-xerror', '-err_detect', 'explode', '-f', 'h264', '-i', '-', '-f', 'framemd5', '-'],
      stream,
    )
      .toString()
      .match(/[\da-f]{32}$/gm) ?? [];
  const motion = ffmpeg(['-f', 'lavfi', '-i', 'testsrc', '-frames:v', `${FRAMES}`, ...SIZE, '-']);
  const encode = (args: string[]): Buffer =>
    ffmpeg(
      [...SIZE, '-i', '-', ...args, '-f', 'h264', '-'],
      Buffer.concat([Buffer.alloc(96 * 64 * 3, 128), motion]),
    );
  const shownFor = Array.from({ length: FRAMES }, (_, frame) => [1, 1, 2, 1, 17, 3, 1][frame % 7]!);
  // In pieces that cut through start codes.
  const inPieces = (stream: Buffer) =>
    Readable.from(
      Array.from({ length: stream.length / 37 + 1 }, (_, at) =>
        stream.subarray(at * 37, at * 37 + 37),
      ),
    );

  it('repeats frames exactly, across keyframes and as their numbers wrap round', async () => {
    const changes = encode(RECIPES.mp4.encode({ fps: 25, width: 96, gifWidth: 96 }));
    const complete = await buffer(withRepeats(inPieces(changes), shownFor));
    const wanted = hashesOf(changes)
      .slice(2)
      .flatMap((hash, frame) => Array<string>(shownFor[frame]!).fill(hash));
    expect(new Set(wanted).size).toBeGreaterThan(FRAMES / 2);
    expect(hashesOf(complete)).toEqual(wanted);
  });

  it('refuses a stream that was encoded in another way', async () => {
    const changes = encode(['-c:v', 'libx264']);
    await expect(buffer(withRepeats(inPieces(changes), shownFor))).rejects.toThrow(
      UnexpectedStream,
    );
  });
});
