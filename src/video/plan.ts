import type { Viewport } from '../demo/demo.js';
import { LIMITS } from '../demo/limits.js';
import { windowFrame, type WindowFrame } from '../overlay/frame.js';
import type { Logo } from '../overlay/layers/chapter.js';
import { Scene } from '../overlay/scene.js';
import { resolveTheme, type Theme, type ThemeInput } from '../overlay/theme.js';
import { ShowrunnerError } from '../support/errors.js';
import { measure } from './compose/fonts.js';
import { RECIPES, type Recipe } from './encode/formats.js';
import { layOutFilm, type FilmLayout } from './film/layout.js';
import { layOut, layOutForFilm, type Layout } from './layout.js';
import type { Format, VideoOptions } from './options.js';
import { formatOf } from './outputs.js';

export interface VideoRequest {
  /** The video's path. Its extension chooses the format, and the other files land beside it. */
  output: string;
  viewport: Viewport;
  theme: ThemeInput;
  /** The content of the theme's logo. */
  logo?: Uint8Array;
  video: VideoOptions;
  estimateMs: number;
  /** A film leaves no room for subtitles when the demo has none. */
  isSilent?: boolean;
  /** Only the contact sheet is made. */
  preview?: boolean;
}

/** What follows from a request, before anything is shot. */
export interface Plan {
  request: VideoRequest;
  /** A film's colours are final only in its cut. */
  theme: Theme;
  film?: FilmLayout;
  format: Format;
  recipe: Recipe;
  fps: number;
  /** The time from one look at the app to the next: a whole number of frames. */
  beatMs: number;
  layout: Layout;
  frame?: WindowFrame;
  gifWidth: number;
  estimateMs: number;
  newScene(logo?: Logo): Scene;
}

export function checkLength(ms: number): void {
  if (ms <= LIMITS.videoMs) return;
  throw new ShowrunnerError(
    'LIMIT_EXCEEDED',
    `The video would run for over ${LIMITS.videoMs / 60_000} minutes, which is the limit. Shorten its waits, or split the demo.`,
  );
}

/** Enough for a contact sheet, with the page at one pixel to a CSS pixel. */
const PREVIEW_SCALE = { plain: 1, film: 0.625 };

function filmOf({ viewport, theme, video, isSilent }: VideoRequest): FilmLayout {
  const subtitles = video.subtitles && !isSilent ? (theme.subtitle?.position ?? 'bottom') : 'none';
  const titleBar = typeof video.frame === 'object' ? video.frame.addressBar : undefined;
  return layOutFilm({
    viewport,
    aspect: video.aspect,
    subtitles,
    titleBar: titleBar ?? viewport.width >= 600,
  });
}

export function planVideo(request: VideoRequest): Plan {
  const { output, viewport, video, estimateMs } = request;
  checkLength(estimateMs);
  const format = formatOf(output);
  const recipe = RECIPES[format];
  const fps = Math.min(video.fps ?? recipe.defaultFps, recipe.mostFps);
  const film = video.look === 'film' ? filmOf(request) : undefined;
  const theme = resolveTheme(request.theme, { film: film !== undefined });
  const look = { theme, viewport, measure };
  const frameOptions = video.frame === true ? {} : video.frame;
  const frame = frameOptions && !film ? windowFrame(frameOptions, look) : undefined;
  const scale = request.preview ? PREVIEW_SCALE[video.look ?? 'plain'] : video.scale;
  const autoZoom = video.autoZoom && !film;
  return {
    request,
    theme,
    film,
    format,
    recipe,
    fps,
    beatMs: (1000 / fps) * Math.max(1, Math.floor(fps / video.appFps)),
    layout: film ? layOutForFilm(viewport, scale, film) : layOut(viewport, scale, frame),
    frame,
    gifWidth: video.gifWidth,
    estimateMs,
    newScene: (logo) => new Scene({ ...look, subtitles: video.subtitles, autoZoom, logo }),
  };
}
