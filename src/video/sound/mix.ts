import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { FfmpegRunner } from '../encode/run.js';
import { MONO, STEREO } from './pcm.js';

/** In LUFS, as streaming sites play speech. */
const LOUDNESS = { wanted: -16, within: 0.3, silent: -70 };
const MUSIC_UNDER_VOICE_DB = 14;
/** 2 dB under full scale, which leaves room for what a lossy codec adds. */
const LIMITER = 'alimiter=limit=0.79:level=0:attack=2:release=60';
/** The limiter takes some of each gain back, so the gain is found in steps. */
const MOST_PASSES = 5;

/** Files of raw samples in the work folder, each as long as the video. Only the music is stereo. */
export interface Tracks {
  voice?: string;
  music?: string;
  effects?: string;
}

interface Fader {
  track: keyof Tracks;
  gainDb: number;
}

/** Mixes the tracks, and answers with ffmpeg's arguments to read the mix. */
export async function mix(ffmpeg: FfmpegRunner, tracks: Tracks): Promise<string[]> {
  /** Plays tracks together into `mix.raw`, and answers with the loudness of that by EBU R 128. */
  async function play(faders: Fader[], ...filters: string[]): Promise<number> {
    const channels = faders.map(({ track, gainDb }, index) => {
      const centre = track === 'music' ? '' : 'pan=stereo|c0=c0|c1=c0,';
      // amix divides by the number of its inputs, and old builds cannot be told not to.
      const gain = faders.length * 10 ** (gainDb / 20);
      return `[${index}:a]${centre}volume=${gain.toFixed(6)}:precision=float[in${index}];`;
    });
    const sum = `${faders.map((_, index) => `[in${index}]`).join('')}amix=inputs=${faders.length}`;
    const meter = 'ebur128=metadata=1,ametadata=mode=print:key=lavfi.r128.I:file=loudness';
    await ffmpeg.run([
      ...faders.flatMap(({ track }) => [
        ...(track === 'music' ? STEREO : MONO),
        '-i',
        tracks[track]!,
      ]),
      ...['-filter_complex', channels.join('') + [sum, ...filters, meter].join(',')],
      ...[...STEREO, 'mix.raw'],
    ]);
    const readings = await readFile(path.join(ffmpeg.folder, 'loudness'), 'utf8');
    return Number(readings.match(/(?<=r128\.I=)\S+/g)?.at(-1) ?? LOUDNESS.silent);
  }

  const levelled: Fader[] = [];
  for (const track of ['voice', 'music'] as const) {
    if (!tracks[track]) continue;
    const loudness = await play([{ track, gainDb: 0 }]);
    if (!(loudness > LOUDNESS.silent)) continue;
    const under = levelled.length > 0 ? MUSIC_UNDER_VOICE_DB : 0;
    levelled.push({ track, gainDb: LOUDNESS.wanted - under - loudness });
  }
  // Clicks and keys keep their own level: brought up to that of speech, they would be a racket.
  const effects: Fader[] = tracks.effects ? [{ track: 'effects', gainDb: 0 }] : [];
  for (let pass = 0; pass < MOST_PASSES && levelled.length + effects.length > 0; pass++) {
    const short = LOUDNESS.wanted - (await play([...levelled, ...effects], LIMITER));
    if (levelled.length === 0 || Math.abs(short) <= LOUDNESS.within) break;
    for (const fader of levelled) fader.gainDb += short;
  }
  return [...STEREO, '-i', 'mix.raw'];
}
