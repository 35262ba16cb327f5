import { createReadStream, createWriteStream } from 'node:fs';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Plan } from '../plan.js';
import { COLOUR, COMPLETE_H264, plainH264 } from './formats.js';
import { UnexpectedStream, withRepeats } from './h264.js';
import type { FfmpegRunner } from './run.js';

const CHANGES = 'changes.h264';

/**
 * Feeds frames to ffmpeg. They travel as IVF, the simplest container with a time on each frame, so
 * that a frame which stays the same need not be sent again.
 */
export class Encoder {
  /** Rejects as soon as ffmpeg fails. */
  readonly done: Promise<void>;
  private readonly input: Writable;
  private ending = false;

  constructor(ffmpeg: FfmpegRunner, { layout, fps, recipe, gifWidth, film }: Plan) {
    const { width, height } = layout;
    const { child, done } = ffmpeg.start([
      ...['-probesize', '32', '-analyzeduration', '0', '-fpsprobesize', '0'],
      // From 7.1 on, ffmpeg converts an input that does not say that it has the output's colours.
      ...[...COLOUR, '-f', 'ivf', '-i', 'pipe:0'],
      ...recipe.encode({ fps, width, gifWidth, isFilm: film !== undefined }),
      recipe.draft,
    ]);
    this.input = child.stdin!;
    this.done = done.then(() => {
      if (!this.ending) throw ffmpeg.failure('it exited early');
    });
    const header = Buffer.alloc(32);
    header.write('DKIF');
    header.writeUInt16LE(header.length, 6);
    header.write('I420', 8);
    header.writeUInt16LE(width, 12);
    header.writeUInt16LE(height, 14);
    header.writeUInt32LE(fps, 16);
    header.writeUInt32LE(1, 20);
    this.input.write(header);
  }

  /** The frame stays on screen until the next that is written. Resolves once `bytes` have left this process. */
  async write(frame: number, bytes: Uint8Array): Promise<void> {
    const header = Buffer.alloc(12);
    header.writeUInt32LE(bytes.length, 0);
    header.writeUInt32LE(frame, 4);
    this.input.write(header);
    const failed = await new Promise((resolve) => this.input.write(bytes, resolve));
    if (failed) await this.done;
  }

  end(): Promise<void> {
    this.ending = true;
    this.input.end();
    return this.done;
  }
}

/** Encodes only the frames that it is given, and then copies in the repeats between them. */
export class H264Encoder extends Encoder {
  private readonly frames: number[] = [];

  constructor(
    private readonly ffmpeg: FfmpegRunner,
    private readonly plan: Plan,
  ) {
    super(ffmpeg, plan);
    const blank = Buffer.alloc(plan.layout.width * plan.layout.height * 1.5, 128);
    for (const frame of [0, 1]) super.write(frame, blank).catch(() => {});
  }

  override write(frame: number, bytes: Uint8Array): Promise<void> {
    this.frames.push(frame);
    return super.write(frame + 2, bytes);
  }

  override async end(): Promise<void> {
    await super.end();
    const { frames, ffmpeg, plan } = this;
    const shownFor = frames.map((frame, index) => (frames[index + 1] ?? frame + 1) - frame);
    const { draft } = plan.recipe;
    await ffmpeg.run(['-i', draft, '-c:v', 'copy', '-bsf:v', 'h264_mp4toannexb', CHANGES]);
    try {
      await pipeline(
        createReadStream(path.join(ffmpeg.folder, CHANGES), { highWaterMark: 2 ** 18 }),
        (stream) => withRepeats(stream, shownFor),
        createWriteStream(path.join(ffmpeg.folder, COMPLETE_H264)),
      );
    } catch (error) {
      if (!(error instanceof UnexpectedStream)) throw error;
      await ffmpeg.run(plainH264(draft, plan.fps, frames.at(-1)! + 1));
    }
  }
}
