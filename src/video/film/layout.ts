import type { Viewport } from '../../demo/demo.js';
import type { Box } from '../../overlay/cues.js';
import { boxOf } from '../../overlay/geometry.js';
import type { Lens } from './framing.js';

/** A film is designed at this size on its short side, and painted at any. */
export const SHORT_SIDE = 1080;

/** Where things are in a film, in pixels of its design size. */
export interface FilmLayout {
  screen: Viewport;
  /** The subject of a shot stays in this. */
  stage: Box;
  /** The window may grow past the picture's edges, but ends at these rows, so that no subtitle lies on it. */
  limits: { top: number; bottom: number };
  /** Where subtitles stand, and their font size. */
  band: Box;
  subtitleSize: number;
  lens: Lens;
}

export interface FilmShape {
  viewport: Viewport;
  /** Such as `16:9`. The viewport's, unless given. */
  aspect?: string;
  subtitles: 'top' | 'bottom' | 'none';
  titleBar: boolean;
}

/** The margins, and how large text must be, by where a film of that shape is watched. */
const FORMS = {
  // Ten pixels, when it is shown 700 wide.
  wide: {
    side: 36,
    far: 38,
    band: 126,
    subtitleSize: 40,
    legible: (width: number) => width / 70,
  },
  square: {
    side: 40,
    far: 40,
    band: 176,
    subtitleSize: 42,
    legible: () => 18.5,
  },
  // Phones lay their own controls over both ends.
  upright: {
    side: 36,
    far: 130,
    band: 330,
    subtitleSize: 48,
    legible: () => 20,
  },
};
/** In the wide shot. */
const TITLE_BAR = 40;
/** At this scale, text of 12 CSS pixels is legible in a wide film. */
const SHARP = 2.4;
/** A small page, such as a phone's, is legible as it is, but can still be zoomed in on. */
const LEAST_ZOOM = 1.5;

export function layOutFilm({ viewport, aspect, subtitles, titleBar }: FilmShape): FilmLayout {
  const [across, down] = aspect?.split(':').map(Number) ?? [viewport.width, viewport.height];
  const ratio = across! / down!;
  const long = 2 * Math.round((SHORT_SIDE * Math.max(ratio, 1 / ratio)) / 2);
  const screen =
    ratio >= 1 ? { width: long, height: SHORT_SIDE } : { width: SHORT_SIDE, height: long };
  const form = ratio > 1.2 ? FORMS.wide : ratio > 0.8 ? FORMS.square : FORMS.upright;
  const far = subtitles === 'none' ? form.far + 16 : form.far;
  const near = subtitles === 'none' ? far : form.band;
  const stage = {
    x: form.side,
    y: subtitles === 'top' ? near : far,
    width: screen.width - 2 * form.side,
    height: screen.height - far - near,
  };
  const height = Math.min(form.band, 200);
  const band = {
    ...stage,
    y: subtitles === 'top' ? near - height : stage.y + stage.height,
    height,
  };
  const bar = titleBar ? TITLE_BAR : 0;
  const window = boxOf(viewport);
  const wide = Math.min(stage.width / window.width, (stage.height - bar) / window.height);
  const sharp = Math.max(SHARP, Math.round(wide * LEAST_ZOOM * 10) / 10);
  const lens: Lens = {
    window,
    stage: { width: stage.width, height: stage.height },
    surround: {
      bar: bar / wide,
      margins: {
        x: [form.side, form.side],
        y: [subtitles === 'top' ? 0 : far, subtitles === 'bottom' ? 0 : far],
      },
    },
    wide,
    sharp,
    legible: form.legible(screen.width),
  };
  const limits = {
    top: subtitles === 'top' ? stage.y : -Infinity,
    bottom: subtitles === 'bottom' ? stage.y + stage.height : Infinity,
  };
  return { screen, stage, limits, band, subtitleSize: form.subtitleSize, lens };
}
