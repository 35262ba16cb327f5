import { availableParallelism } from 'node:os';
import type { Format } from '../options.js';

export interface Encoding {
  fps: number;
  width: number;
  gifWidth: number;
  /** It is composed once the browser is done, and its camera moves the whole picture. */
  isFilm: boolean;
}

interface Length {
  fps: number;
  durationMs: number;
}

export interface Recipe {
  defaultFps: number;
  mostFps: number;
  hasSound: boolean;
  /** The file that the frames are encoded into as they come. */
  draft: string;
  encode(encoding: Encoding): string[];
  /** The runs of ffmpeg that make `output` from the draft. `sound` is the arguments that read that. */
  finish(output: string, length: Length, sound?: string[]): string[][];
}

export const COMPLETE_H264 = 'picture.h264';

/** A player can seek only to a keyframe, or by decoding on from one. */
export const KEYFRAME_S = 2;

const words = (text: string): string[] => text.split(' ');

/** Browsers draw in sRGB. A player that took it for BT.709's curve would show it washed out. */
export const COLOUR = words(
  '-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1',
);

/** While the browser works, one core is left to it, since everything else waits for it. */
function threads(isAlone: boolean): string[] {
  return ['-threads', String(Math.min(8, Math.max(1, availableParallelism() - (isAlone ? 0 : 1))))];
}

/**
 * Most frames of a demo differ little from the one before, and looking ahead or back further costs
 * more than encoding them. A fixed quantiser keeps text equally sharp after every change.
 */
const X264 = 'bframes=0:ref=1:scenecut=0:weightp=0:rc-lookahead=0:sync-lookahead=0:mbtree=0';
/**
 * Where the page stands still or scrolls, nothing moves by less than a pixel, so x264 need not look.
 * At so fine a quantiser there are no blocks to hide, and the filter for them only softens text.
 */
const PLAIN_QUALITY = `-qp 20 -subq 0 -x264-params ${X264}:no-deblock=1`;
/**
 * Camera moves are most of a film's bytes. Only they get a coarser quantiser, which motion hides in
 * text. Faint edges would smear, so flat areas keep a finer one.
 */
const FILM_QUALITY = `-crf 27.5 -qmin 20 -qmax 37 -qcomp 0.45 -aq-strength 0.6 -x264-params ${X264}`;

/** Encodes every frame, for an ffmpeg whose draft the repeats cannot be copied into. */
export function plainH264(draft: string, fps: number, frames: number): string[] {
  const picture = `fps=${fps},trim=start_frame=2,setpts=PTS-STARTPTS`;
  return [
    ...words(`-i ${draft} -vf ${picture} -frames:v ${frames} -r ${fps}`),
    // Finer than the draft, so that little is lost in encoding it a second time.
    ...words(
      `-c:v libx264 -preset superfast -qp 16 -g ${KEYFRAME_S * fps} -x264-params bframes=0:scenecut=0`,
    ),
    ...[...threads(true), ...COLOUR, COMPLETE_H264],
  ];
}

/** ffmpeg 7.1 shows the last frame for as long as the one before it stayed. */
const cutTo = ({ fps, durationMs }: Length): string => `-t ${durationMs / 1000 - 0.25 / fps}`;

/** Puts the title, chapters and sound with a picture that is encoded already. */
function mux(draft: string, sound: string[] | undefined, soundCodec: string): string[] {
  return [
    ...words(`-i ${draft} -f ffmetadata -i metadata`),
    ...(sound ? [...sound, ...words(`-map 0:v -map 2:a ${soundCodec}`)] : []),
    ...words('-map_metadata 1 -map_chapters 1 -c:v copy'),
  ];
}

/** Only options that the packaged ffmpeg of 2018 knows. */
export const RECIPES: Record<Format, Recipe> = {
  mp4: {
    defaultFps: 60,
    mostFps: 120,
    hasSound: true,
    // Matroska keeps each frame's time, and ffmpeg does not fill the gaps between them.
    draft: 'changes.mkv',
    encode: ({ fps, isFilm }) => [
      ...words(
        `-c:v libx264 -preset superfast ${isFilm ? FILM_QUALITY : PLAIN_QUALITY} -g ${KEYFRAME_S * fps + 1}`,
      ),
      // From the first real frame on, after the two that `withRepeats` takes its pattern from.
      ...words(`-force_key_frames expr:gte(t,${KEYFRAME_S}*n_forced+1.5/${fps}) -forced-idr 1`),
      ...threads(isFilm),
      ...COLOUR,
    ],
    finish: (output, { fps }, sound) => [
      [
        ...['-r', String(fps), ...mux(COMPLETE_H264, sound, '-c:a aac -b:a 128k')],
        // Not `write_colr`: old builds would put "unspecified" in the place of the sRGB curve.
        ...words(`-video_track_timescale ${fps * 256} -movflags +faststart`),
        output,
      ],
    ],
  },
  webm: {
    defaultFps: 60,
    mostFps: 120,
    hasSound: true,
    draft: 'picture.webm',
    encode: ({ fps, isFilm }) => [
      ...words(`-vf fps=${fps} -c:v libvpx-vp9 -deadline realtime -cpu-used 8 -crf 22 -b:v 0`),
      ...words('-static-thresh 1 -lag-in-frames 0 -tile-columns 2'),
      ...['-g', String(KEYFRAME_S * fps), ...threads(isFilm), ...COLOUR],
    ],
    finish: (output, length, sound) => [
      [...mux('picture.webm', sound, '-c:a libopus -b:a 96k'), ...words(cutTo(length)), output],
    ],
  },
  gif: {
    defaultFps: 15,
    // Browsers slow a faster GIF down.
    mostFps: 50,
    hasSound: false,
    draft: 'picture.mkv',
    // Lossless, because a GIF stores the pixels that changed, and noise would change them all.
    encode: ({ fps, width, gifWidth }) => {
      const scale = `scale=${Math.min(width, gifWidth)}:-1:flags=area+accurate_rnd+full_chroma_int`;
      const colour = 'in_color_matrix=bt709:in_range=tv';
      return words(
        `-vf ${scale}:${colour},format=rgb24,fps=${fps} -c:v libx264rgb -preset ultrafast -qp 0`,
      );
    },
    // The palette has a pass of its own: in one, ffmpeg would hold every frame in memory.
    // It counts all pixels, since counting those that change misses the colours of the last picture.
    finish: (output, length) => [
      words('-i picture.mkv -vf palettegen=max_colors=128 palette.png'),
      [
        ...words('-i picture.mkv -i palette.png'),
        ...words(`-lavfi paletteuse=dither=none:diff_mode=rectangle -loop 0 ${cutTo(length)}`),
        output,
      ],
    ],
  },
};
