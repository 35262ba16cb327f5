import { createHash } from 'node:crypto';
import { open, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { ShowrunnerError } from '../../support/errors.js';
import { writeAtomic } from '../../support/write-atomic.js';
import type { FfmpegRunner } from '../encode/run.js';
import type { VoiceOptions } from '../options.js';
import { speakByCommand } from './command.js';
import { speakByEndpoint } from './endpoint.js';

/** Speech is kept as raw 16-bit mono, whose length shows in its size. */
const RATE = 48_000;
const RAW = ['-f', 's16le', '-ar', String(RATE), '-ac', '1'];
/** Part of every cache key: raise it when the stored format changes. */
const CACHE_VERSION = 1;
const SOUNDTRACK = 'sound.raw';

const bytesAt = (ms: number): number => 2 * Math.round((ms * RATE) / 1000);

interface Clip {
  file: string;
  durationMs: number;
}

export interface NarratorOptions {
  voice: VoiceOptions;
  cacheDir: string;
  projectDir?: string;
  ffmpeg: FfmpegRunner;
  signal: AbortSignal;
}

/** Speaks subtitles, one at a time and ahead of the camera, and lays them on a soundtrack. */
export class Narrator {
  private readonly clips = new Map<string, Promise<Clip>>();
  private readonly spoken: { at: number; clip: Clip }[] = [];
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: NarratorOptions) {}

  /** A failure shows when the text's turn comes. */
  clipFor(text: string): Promise<Clip> {
    const line = text.replace(/\s+/g, ' ').trim();
    let clip = this.clips.get(line);
    if (!clip) {
      // After one refusal, the other lines are not asked for.
      this.queue = clip = this.queue.then(() => this.record(line));
      clip.catch(() => {});
      this.clips.set(line, clip);
    }
    return clip;
  }

  /** Puts `text` on the soundtrack at a time of the video, and answers with its length. */
  async speak(text: string, at: number): Promise<number> {
    const clip = await this.clipFor(text);
    this.spoken.push({ at, clip });
    return clip.durationMs;
  }

  /** Writes the soundtrack, and answers with ffmpeg's arguments to read it. */
  async soundtrack(durationMs: number): Promise<string[]> {
    const track = await open(path.join(this.options.ffmpeg.folder, SOUNDTRACK), 'w');
    try {
      for (const { at, clip } of this.spoken) {
        const samples = await readFile(clip.file);
        await track.write(samples, 0, samples.length, bytesAt(at));
      }
      await track.truncate(bytesAt(durationMs));
    } finally {
      await track.close();
    }
    return [...RAW, '-i', SOUNDTRACK];
  }

  /** Resolves once no program or request is under way. */
  async settled(): Promise<void> {
    await this.queue.catch(() => {});
  }

  private async record(text: string): Promise<Clip> {
    const { voice, cacheDir } = this.options;
    const key = JSON.stringify([CACHE_VERSION, { ...voice, apiKey: undefined }, text]);
    const file = path.join(
      cacheDir,
      'voice',
      `${createHash('sha256').update(key).digest('hex')}.pcm`,
    );
    let size = (await stat(file).catch(() => undefined))?.size;
    if (size === undefined) {
      const samples = await this.synthesize(text);
      await writeAtomic(file, samples);
      size = samples.length;
    }
    return { file, durationMs: (size / 2 / RATE) * 1000 };
  }

  private async synthesize(text: string): Promise<Buffer> {
    const { voice, ffmpeg, signal, projectDir } = this.options;
    // Engines refuse a line such as "🎉" or "…", or read out its name.
    if (!/[\p{L}\p{N}]/u.test(text)) return Buffer.alloc(0);
    const name = `line-${createHash('sha1').update(text).digest('hex')}`;
    const audio = path.join(ffmpeg.folder, `${name}.wav`);
    if ('url' in voice) await speakByEndpoint(voice, text, audio, signal);
    else await speakByCommand(voice, text, audio, { signal, cwd: projectDir });
    try {
      await ffmpeg.run(['-i', `${name}.wav`, ...RAW, `${name}.raw`]);
    } catch (cause) {
      if (!(cause instanceof ShowrunnerError) || cause.code !== 'RECORDING_FAILED') throw cause;
      throw new ShowrunnerError(
        'VOICE_FAILED',
        `The voice gave no audio that ffmpeg can read for "${text}". Check "voice" in the config.`,
        { cause },
      );
    }
    return readFile(path.join(ffmpeg.folder, `${name}.raw`));
  }
}
