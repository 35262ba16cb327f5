import { createHash } from 'node:crypto';
import { readFile, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ShowrunnerError } from '../../support/errors.js';
import { writeAtomic } from '../../support/write-atomic.js';
import type { FfmpegRunner } from '../encode/run.js';
import type { VoiceOptions } from '../options.js';
import { MONO, msOfMono } from '../sound/pcm.js';
import { speakByCommand } from './command.js';
import { speakByEndpoint } from './endpoint.js';
import { chooseModel } from './models.js';

/** Part of every cache key: raise it when the stored format changes. */
const CACHE_VERSION = 1;

/** What is said, without the case, spaces and marks that cannot be heard. */
const heard = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

interface Clip {
  /** Raw mono samples. */
  file: string;
  durationMs: number;
}

export interface NarratorOptions {
  voice: VoiceOptions;
  cacheDir: string;
  projectDir?: string;
  ffmpeg: FfmpegRunner;
  signal: AbortSignal;
  warn(message: string): void;
}

/** Speaks subtitles, one at a time and ahead of the camera. */
export class Narrator {
  private readonly clips = new Map<string, Promise<Clip>>();
  private readonly voice: VoiceOptions;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: NarratorOptions) {
    const { voice, warn } = options;
    this.voice = 'url' in voice ? chooseModel(voice, warn) : voice;
  }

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

  /** Resolves once no program or request is under way. */
  async settled(): Promise<void> {
    await this.queue.catch(() => {});
  }

  private async record(text: string): Promise<Clip> {
    const key = JSON.stringify([CACHE_VERSION, { ...this.voice, apiKey: undefined }, text]);
    const stem = path.join(
      this.options.cacheDir,
      'voice',
      createHash('sha256').update(key).digest('hex'),
    );
    const file = `${stem}.pcm`;
    let size = (await stat(file).catch(() => undefined))?.size;
    if (size === undefined) {
      const { samples, transcript = '' } = await this.synthesize(text);
      await writeAtomic(`${stem}.txt`, transcript);
      await writeAtomic(file, samples);
      size = samples.length;
    }
    const said = await readFile(`${stem}.txt`, 'utf8').catch(() => '');
    if (said && heard(said) !== heard(text)) {
      this.options.warn(
        `The voice says "${said}" where the subtitle is "${text}". Reword the subtitle, or delete ${file} to have it spoken again.`,
      );
    }
    return { file, durationMs: msOfMono(size) };
  }

  private async synthesize(text: string): Promise<{ samples: Buffer; transcript?: string }> {
    const { voice } = this;
    const { ffmpeg, signal, projectDir } = this.options;
    // Engines refuse a line such as "🎉" or "…", or read out its name.
    if (!heard(text)) return { samples: Buffer.alloc(0) };
    const name = `line-${createHash('sha1').update(text).digest('hex')}`;
    const audio = path.join(ffmpeg.folder, `${name}.wav`);
    const speech = await ('url' in voice
      ? speakByEndpoint(voice, text, this.options)
      : speakByCommand(voice, text, audio, { signal, cwd: projectDir }));
    if (speech) await writeFile(audio, speech.audio);
    try {
      await ffmpeg.run([...(speech?.format ?? []), '-i', `${name}.wav`, ...MONO, `${name}.raw`]);
    } catch (cause) {
      if (!(cause instanceof ShowrunnerError) || cause.code !== 'RECORDING_FAILED') throw cause;
      throw new ShowrunnerError(
        'VOICE_FAILED',
        `The voice gave no audio that ffmpeg can read for "${text}". Check "voice" in the config.`,
        { cause },
      );
    }
    const samples = await readFile(path.join(ffmpeg.folder, `${name}.raw`));
    return { samples, transcript: speech?.transcript };
  }
}
