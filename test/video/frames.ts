import { execFileSync } from 'node:child_process';
import type { Box } from '../../src/overlay/cues.js';

export type Rgb = [red: number, green: number, blue: number];

function ffmpeg(args: string[], input?: Buffer): Buffer {
  return execFileSync('ffmpeg', ['-v', 'error', ...args], { input, maxBuffer: 2 ** 30 });
}

/** Every frame of a video as a player would show it, cut to `area`. */
export function framesOf(file: string, { x, y, width, height }: Box): Buffer[] {
  const filter = `scale=flags=accurate_rnd+full_chroma_int,format=rgb24,crop=${width}:${height}:${x}:${y}`;
  const all = ffmpeg(['-i', file, '-vf', filter, '-vsync', '0', '-f', 'rawvideo', '-']);
  const size = width * height * 3;
  return Array.from({ length: all.length / size }, (_, at) =>
    all.subarray(at * size, (at + 1) * size),
  );
}

/** The colour of one pixel in every frame. */
export function coloursAt(file: string, x: number, y: number): Rgb[] {
  return framesOf(file, { x, y, width: 1, height: 1 }).map((pixel) => [...pixel] as Rgb);
}

export function isNear(colour: ArrayLike<number>, wanted: Rgb, tolerance = 12): boolean {
  return wanted.every((value, index) => Math.abs(value - colour[index]!) <= tolerance);
}

export function countColour(frame: Buffer, wanted: Rgb, tolerance = 40): number {
  let count = 0;
  for (let at = 0; at < frame.length; at += 3)
    count += +isNear(frame.subarray(at, at + 3), wanted, tolerance);
  return count;
}

/** Which frames differ in green from the one before, by more than an encoder's noise. */
export function changedFrames(frames: Buffer[]): number[] {
  return frames.flatMap((frame, index) => {
    const before = frames[index - 1];
    return before && frame.some((value, at) => at % 3 === 1 && Math.abs(value - before[at]!) > 100)
      ? [index]
      : [];
  });
}

/** The largest step in brightness from one pixel to the next. */
export function sharpestEdge(frame: Buffer): number {
  let most = 0;
  for (let at = 4; at < frame.length; at += 3)
    most = Math.max(most, Math.abs(frame[at]! - frame[at - 3]!));
  return most;
}

/** Luma PSNR, in dB, of a video's frame at `seconds` against a PNG of the same size. */
export function lumaPsnr(file: string, seconds: number, png: Buffer): number {
  const raw = ['-frames:v', '1', '-pix_fmt', 'yuv420p', '-f', 'rawvideo', '-'];
  const got = ffmpeg(['-ss', String(seconds), '-i', file, ...raw]);
  const matrix = probe(file).video.color_space === 'bt709' ? 'bt709' : 'bt601';
  const wanted = ffmpeg(['-i', '-', '-vf', `scale=out_color_matrix=${matrix}`, ...raw], png);
  if (got.length !== wanted.length) throw new Error('The frame and the picture differ in size.');
  const pixels = got.length / 1.5;
  let sum = 0;
  for (let at = 0; at < pixels; at++) sum += (got[at]! - wanted[at]!) ** 2;
  return 10 * Math.log10((255 ** 2 * pixels) / sum);
}

/** The sound as mono samples, 1000 to the second. */
export function loudness(file: string): number[] {
  const raw = ffmpeg(['-i', file, '-vn', '-ac', '1', '-ar', '8000', '-f', 's16le', '-']);
  const peaks: number[] = [];
  for (let at = 0; at < raw.length; at += 2) {
    peaks[at >> 4] = Math.max(peaks[at >> 4] ?? 0, Math.abs(raw.readInt16LE(at)));
  }
  return peaks;
}

/** When each keyframe shows, in seconds. */
export function keyframesOf(file: string): number[] {
  const show = ['-select_streams', 'v', '-show_entries', 'packet=pts_time,flags', '-of', 'csv=p=0'];
  const packets = execFileSync('ffprobe', ['-v', 'error', ...show, file], { encoding: 'utf8' });
  return (packets.match(/^.*(?=,K)/gm) ?? []).map(Number);
}

type Fields = Record<string, string | number>;

export interface Probe {
  video: Fields;
  audio?: Fields;
  format: { duration: string; tags?: Fields };
  chapters: { start_time: string; end_time: string; tags: Fields }[];
  /** When each frame shows, in seconds. */
  times: number[];
}

export function probe(file: string): Probe {
  const show = ['-show_streams', '-show_format', '-show_chapters'];
  const args = [
    '-v',
    'error',
    ...show,
    '-show_entries',
    'packet=pts_time,codec_type',
    '-of',
    'json',
    file,
  ];
  const { streams, packets, format, chapters } = JSON.parse(
    execFileSync('ffprobe', args, { encoding: 'utf8', maxBuffer: 2 ** 28 }),
  ) as Pick<Probe, 'format' | 'chapters'> & Record<'streams' | 'packets', Fields[]>;
  const of = (type: string) => (fields: Fields) => fields.codec_type === type;
  return {
    video: streams.find(of('video'))!,
    audio: streams.find(of('audio')),
    format,
    chapters,
    times: packets.filter(of('video')).map((packet) => Number(packet.pts_time)),
  };
}
