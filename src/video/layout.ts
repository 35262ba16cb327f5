import type { Viewport } from '../demo/demo.js';
import type { Box } from '../overlay/cues.js';
import type { WindowFrame } from '../overlay/frame.js';
import { boxOf } from '../overlay/geometry.js';
import { ShowrunnerError } from '../support/errors.js';
import { scaleBox } from './boxes.js';
import type { FilmLayout } from './film/layout.js';

/** What the highest level of H.264 allows. */
const [MOST_PIXELS, LONGEST_SIDE] = [8192 * 4352, 8192];

/** Where things are in the video, in its pixels. */
export interface Layout {
  viewport: Viewport;
  /** Even, as 4:2:0 video must be. */
  width: number;
  height: number;
  /** Video pixels per CSS pixel of the whole picture. */
  scale: number;
  /** The app's part: all of the picture, or the inside of the window frame. A film scales it. */
  page: Box;
  /** Video pixels per CSS pixel of the app. */
  density: number;
  /** In a film, the density of the wide shot. */
  wide?: number;
}

/** The `scale` at which a film has its design size. */
const FILM_SCALE = 1.5;

function sizeOf(picture: Viewport, scale: number): Viewport {
  const even = (length: number): number => 2 * Math.floor((length * scale) / 2 + 1e-6);
  const [width, height] = [even(picture.width), even(picture.height)];
  if (width * height > MOST_PIXELS || Math.max(width, height) > LONGEST_SIDE) {
    throw new ShowrunnerError(
      'LIMIT_EXCEEDED',
      `The video would be ${width}x${height}, which is more than 8K. Lower video.scale in the config, or the demo's viewport.`,
    );
  }
  return { width, height };
}

/** The whole page is captured as sharp as the closest shot needs it, so a move needs no capture. */
export function layOutForFilm(
  viewport: Viewport,
  scale: number,
  { screen, lens }: FilmLayout,
): Layout {
  const unit = scale / FILM_SCALE;
  const density = Math.round(lens.sharp * unit * 10) / 10;
  const length = (side: number): number => Math.floor(side * density + 1e-6);
  const page = boxOf({ width: length(viewport.width), height: length(viewport.height) });
  return { viewport, ...sizeOf(screen, unit), scale, page, density, wide: lens.wide * unit };
}

export function layOut(viewport: Viewport, scale: number, frame?: WindowFrame): Layout {
  const { width, height } = sizeOf(viewport, scale);
  if (!frame)
    return { viewport, width, height, scale, page: boxOf({ width, height }), density: scale };
  const exact = scaleBox(frame.page, scale);
  const page = {
    x: Math.round(exact.x),
    y: Math.round(exact.y),
    width: Math.floor(exact.width + 1e-6),
    height: Math.floor(exact.height + 1e-6),
  };
  return { viewport, width, height, scale, page, density: scale * frame.scale };
}
