import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import type { TimedCue } from '../../src/overlay/cues.js';
import { FfmpegRunner } from '../../src/video/encode/run.js';
import { findFfmpeg, packagedFfmpeg } from '../../src/video/ffmpeg.js';
import { Soundtrack } from '../../src/video/sound/soundtrack.js';
import { Narrator } from '../../src/video/voice/narrator.js';
import { makeProject, removeProjects } from '../support/cli.js';

afterAll(removeProjects);

const projectDir = makeProject({ 'list.m3u8': '#EXTM3U\n#EXTINF:1,\nmusic: 1.wav\n' });
const tone = (source: string, file: string): string[] => [
  '-v',
  'error',
  '-f',
  'lavfi',
  '-i',
  source,
  file,
];
execFileSync('ffmpeg', tone('sine=f=400:d=1.3:r=44100', path.join(projectDir, 'music: 1.wav')));
execFileSync('ffmpeg', tone('aevalsrc=0:d=1', path.join(projectDir, 'silent.wav')));
symlinkSync(
  path.join(makeProject({ 'song.mp3': '' }), 'song.mp3'),
  path.join(projectDir, 'link.mp3'),
);

interface Wanted {
  sounds?: boolean;
  music?: string;
  voice?: boolean;
}

function soundtrackOf(binary: string, { sounds = false, music, voice }: Wanted) {
  const { signal } = new AbortController();
  const ffmpeg = new FfmpegRunner(binary, makeProject(), signal);
  const command = ['ffmpeg', ...tone('sine=f=900:d=2', '{output}')];
  const narrator = voice
    ? new Narrator({ voice: { command }, cacheDir: projectDir, ffmpeg, signal, warn() {} })
    : undefined;
  return {
    ffmpeg,
    track: new Soundtrack({ video: { sounds, music }, projectDir, ffmpeg, narrator }),
  };
}

/** Ten seconds of sound, and ways to measure it. */
async function hear(binary: string, wanted: Wanted, cues: TimedCue[] = []) {
  const { ffmpeg, track } = soundtrackOf(binary, wanted);
  for (const cue of cues) track.add(cue);
  await ffmpeg.run([...(await track.finish(10_000))!, '-f', 's16le', 'heard.raw', 'heard.wav']);
  const samples = new Int16Array(
    new Uint8Array(readFileSync(path.join(ffmpeg.folder, 'heard.raw'))).buffer,
  );
  expect(samples.length / 96).toBeCloseTo(10_000, -1.5);
  return {
    /** In dB under full scale. */
    peak: (fromMs: number, toMs: number): number =>
      20 *
      Math.log10(
        samples.subarray(fromMs * 96, toMs * 96).reduce((a, b) => Math.max(a, Math.abs(b)), 0) /
          32768,
      ),
    lufs(from = 0, to = 10): number {
      const args = ['-i', 'heard.wav', '-af', `atrim=${from}:${to},ebur128`, '-f', 'null', '-'];
      const { stderr } = spawnSync('ffmpeg', args, { cwd: ffmpeg.folder, encoding: 'utf8' });
      return Number(/Integrated loudness:\s+I:\s+(\S+)/.exec(stderr)?.[1]);
    },
  };
}

const music = 'music: 1.wav';
const line: TimedCue = { kind: 'subtitle', text: 'Hello', at: 2000 };

describe.each([findFfmpeg().path, packagedFfmpeg()])('with %s', (binary = 'none is packaged') => {
  it('loops and fades music 14 dB under the voice, in a mix of -16 LUFS', async () => {
    const { lufs, peak } = await hear(binary, { music, voice: true }, [line]);
    expect(lufs()).toBeCloseTo(-16, 0);
    expect(lufs(2, 4) - lufs(5, 7)).toBeCloseTo(14, 0);
    expect(peak(0, 50)).toBeLessThan(peak(5000, 7000) - 18);
    expect(peak(9900, 10_000)).toBeLessThan(peak(5000, 7000) - 18);
  });

  it.each([{ music }, { voice: true }])('brings %j alone to -16 LUFS', async (wanted) => {
    expect((await hear(binary, wanted, [line])).lufs()).toBeCloseTo(-16, 0);
  });

  it('puts quiet clicks and keys at their times, and nothing between', async () => {
    const cues: TimedCue[] = [
      { kind: 'click', button: 'left', at: 1000 },
      { kind: 'keystroke', at: 2000 },
      { kind: 'keys', keys: 'Enter', at: 3000 },
      { kind: 'grip', down: true, at: 4000 },
    ];
    const { peak } = await hear(binary, { sounds: true }, cues);
    for (const { at } of cues) {
      expect(peak(at, at + 15)).toBeGreaterThan(-32);
      expect(peak(at, at + 150)).toBeLessThan(-17);
      expect(peak(at - 800, at)).toBe(-Infinity);
    }
  });

  it('is silent, and still there, when the voice has nothing to say', async () => {
    expect((await hear(binary, { voice: true })).peak(0, 10_000)).toBe(-Infinity);
  });

  it.each([
    ['gone.mp3', 'does not exist'],
    ['../song.mp3', 'is outside the project'],
    ['link.mp3', 'is outside the project'],
    ['list.m3u8', 'is not audio'],
    ['silent.wav', 'is silent'],
  ])('refuses %s before anything is shot', (name, why) =>
    expect(soundtrackOf(binary, { music: name }).track.check()).rejects.toMatchObject({
      code: 'CONFIG_INVALID',
      message: expect.stringContaining(`video.music: ${name} ${why}`),
    }),
  );
});
