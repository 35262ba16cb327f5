import { realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { ShowrunnerError } from '../../support/errors.js';
import { isInside } from '../../support/paths.js';
import type { FfmpegRunner } from '../encode/run.js';
import { msOfMono, STEREO } from './pcm.js';

/** Not playlists, which would have ffmpeg open other files and addresses. */
const CONTAINERS = 'mp3,wav,ogg,flac,aac,mov,matroska,aiff,caf';
const DECODED = 'decoded.raw';
const FADE_S = { in: 0.6, out: 2.5, seam: 0.008 };
/** A track that opens with less than this starts later, where it can be heard. */
const SILENCE = '-60dB';

function unusable(name: string, why: string, cause?: unknown): ShowrunnerError {
  return new ShowrunnerError('CONFIG_INVALID', `video.music: ${name} ${why}`, { cause });
}

/** The user's music file, made to last as long as the video. */
export class Music {
  constructor(
    private readonly name: string,
    private readonly projectDir: string,
    private readonly ffmpeg: FfmpegRunner,
  ) {}

  /** Fails now for a file that would fail once the video is shot. */
  async check(): Promise<void> {
    await this.decode(1);
  }

  /** Writes the stereo track: looped, and faded in and out. */
  async write(track: string, durationMs: number): Promise<void> {
    const seconds = durationMs / 1000;
    const once = await this.decode(seconds);
    const seams = `afade=d=${FADE_S.seam},afade=t=out:st=${Math.max(0, once - FADE_S.seam)}:d=${FADE_S.seam}`;
    await this.ffmpeg.run([...STEREO, '-i', DECODED, '-af', seams, ...STEREO, 'loop.raw']);
    const [rise, fall] = [Math.min(FADE_S.in, seconds / 4), Math.min(FADE_S.out, seconds / 3)];
    // Not the filter `aloop`, in which the packaged ffmpeg hangs.
    const loop = ['-stream_loop', String(Math.floor(seconds / once))];
    const fades = `afade=d=${rise},afade=t=out:st=${seconds - fall}:d=${fall}`;
    await this.ffmpeg.run([
      ...[...loop, ...STEREO, '-i', 'loop.raw', '-af', `asetpts=N/SR/TB,${fades}`],
      ...['-t', String(seconds), ...STEREO, track],
    ]);
  }

  /** Decodes at most `seconds`, and answers with how many there were. */
  private async decode(seconds: number): Promise<number> {
    const { ffmpeg, name } = this;
    const input = ['-format_whitelist', CONTAINERS, '-i', `file:${await this.locate()}`];
    const trim = `silenceremove=start_periods=1:start_threshold=${SILENCE}`;
    try {
      await ffmpeg.run([...input, '-vn', '-af', trim, '-t', String(seconds), ...STEREO, DECODED]);
    } catch (cause) {
      if (!(cause instanceof ShowrunnerError) || cause.code !== 'RECORDING_FAILED') throw cause;
      const why = 'is not audio that ffmpeg can read. Use an MP3, M4A, WAV, Ogg or FLAC file.';
      throw unusable(name, why, cause);
    }
    const { size } = await stat(path.join(ffmpeg.folder, DECODED));
    if (size === 0) throw unusable(name, 'is silent. Choose another file.');
    return msOfMono(size / 2) / 1000;
  }

  /** Links are followed first, so that none leads out of the project. */
  private async locate(): Promise<string> {
    const { name } = this;
    const root = await realpath(this.projectDir);
    const named = path.resolve(root, name);
    const file = await realpath(named).catch(() => undefined);
    if (!isInside(root, file ?? named))
      throw unusable(name, 'is outside the project. Copy it into the project.');
    if (!file) throw unusable(name, "does not exist. Paths start at the project's folder.");
    return file;
  }
}
