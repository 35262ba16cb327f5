import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { TimedCue } from '../../overlay/cues.js';
import type { FfmpegRunner } from '../encode/run.js';
import type { VideoOptions } from '../options.js';
import type { Narrator } from '../voice/narrator.js';
import { effectsOf } from './effects.js';
import { mix, type Tracks } from './mix.js';
import { Music } from './music.js';
import { writeTrack, type Placed } from './pcm.js';

export interface SoundtrackOptions {
  video: Pick<VideoOptions, 'sounds' | 'music'>;
  projectDir?: string;
  ffmpeg: FfmpegRunner;
  narrator?: Narrator;
}

/** All that is heard. It follows from the cues, as the overlay does, and so keeps to the picture. */
export class Soundtrack {
  private readonly cues: TimedCue[] = [];
  private readonly music?: Music;

  constructor(private readonly options: SoundtrackOptions) {
    const { video, projectDir = '.', ffmpeg } = options;
    if (video.music) this.music = new Music(video.music, projectDir, ffmpeg);
  }

  /** Fails before anything is shot, if the music cannot be used. */
  async check(): Promise<void> {
    await this.music?.check();
  }

  /** `cue.at` is a time of the finished video. */
  add(cue: TimedCue): void {
    this.cues.push(cue);
  }

  /** Answers with ffmpeg's arguments to read the sound, unless the video is to have none. */
  async finish(durationMs: number): Promise<string[] | undefined> {
    const { video, ffmpeg, narrator } = this.options;
    const cues = this.cues.toSorted((a, b) => a.at - b.at);
    const tracks: Tracks = {};
    const lay = (track: keyof Tracks, sounds: Placed[]): Promise<void> =>
      writeTrack(path.join(ffmpeg.folder, (tracks[track] = `${track}.raw`)), sounds, durationMs);
    if (narrator) await lay('voice', speechOf(cues, narrator));
    if (video.sounds) await lay('effects', effectsOf(cues));
    await this.music?.write((tracks.music = 'music.raw'), durationMs);
    return Object.keys(tracks).length > 0 ? mix(ffmpeg, tracks) : undefined;
  }
}

function speechOf(cues: TimedCue[], narrator: Narrator): Placed[] {
  return cues.flatMap((cue) => {
    if (cue.kind !== 'subtitle' || cue.text === null) return [];
    const { at, text } = cue;
    return { at, samples: async () => readFile((await narrator.clipFor(text)).file) };
  });
}
