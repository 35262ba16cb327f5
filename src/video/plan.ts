import type { Viewport } from '../demo/demo.js';
import { LIMITS } from '../demo/limits.js';
import { windowFrame, type WindowFrame } from '../overlay/frame.js';
import type { Theme } from '../overlay/look.js';
import { Scene } from '../overlay/scene.js';
import { ShowrunnerError } from '../support/errors.js';
import { measure } from './compose/fonts.js';
import { RECIPES, type Recipe } from './encode/formats.js';
import { layOut, type Layout } from './layout.js';
import type { Format, VideoOptions } from './options.js';
import { formatOf } from './outputs.js';

export interface VideoRequest {
  /** The video's path. Its extension chooses the format, and the other files land beside it. */
  output: string;
  viewport: Viewport;
  theme: Theme;
  video: VideoOptions;
  estimateMs: number;
}

/** What follows from a request, before anything is shot. */
export interface Plan {
  format: Format;
  recipe: Recipe;
  fps: number;
  /** The time from one look at the app to the next: a whole number of frames. */
  beatMs: number;
  layout: Layout;
  frame?: WindowFrame;
  gifWidth: number;
  estimateMs: number;
  newScene(): Scene;
}

export function checkLength(ms: number): void {
  if (ms <= LIMITS.videoMs) return;
  throw new ShowrunnerError(
    'LIMIT_EXCEEDED',
    `The video would run for over ${LIMITS.videoMs / 60_000} minutes, which is the limit. Shorten its waits, or split the demo.`,
  );
}

export function planVideo({ output, viewport, theme, video, estimateMs }: VideoRequest): Plan {
  checkLength(estimateMs);
  const format = formatOf(output);
  const recipe = RECIPES[format];
  const fps = Math.min(video.fps ?? recipe.defaultFps, recipe.mostFps);
  const look = { theme, viewport, measure };
  const frameOptions = video.frame === true ? {} : video.frame;
  const frame = frameOptions ? windowFrame(frameOptions, look) : undefined;
  return {
    format,
    recipe,
    fps,
    beatMs: (1000 / fps) * Math.max(1, Math.floor(fps / video.appFps)),
    layout: layOut(viewport, video.scale, frame),
    frame,
    gifWidth: video.gifWidth,
    estimateMs,
    newScene: () => new Scene({ ...look, subtitles: video.subtitles, autoZoom: video.autoZoom }),
  };
}
