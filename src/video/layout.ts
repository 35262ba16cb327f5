import type { Viewport } from '../demo/demo.js';
import type { Box } from '../overlay/cues.js';
import type { WindowFrame } from '../overlay/frame.js';
import { boxOf } from '../overlay/geometry.js';
import { ShowrunnerError } from '../support/errors.js';
import { scaleBox } from './boxes.js';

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
  /** The app's part: all of the picture, or the inside of the window frame. */
  page: Box;
  /** Video pixels per CSS pixel of the app. */
  density: number;
}

export function layOut(viewport: Viewport, scale: number, frame?: WindowFrame): Layout {
  const even = (length: number): number => 2 * Math.floor((length * scale) / 2);
  const [width, height] = [even(viewport.width), even(viewport.height)];
  if (width * height > MOST_PIXELS || Math.max(width, height) > LONGEST_SIDE) {
    throw new ShowrunnerError(
      'LIMIT_EXCEEDED',
      `The video would be ${width}x${height}, which is more than 8K. Lower video.scale in the config, or the demo's viewport.`,
    );
  }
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
