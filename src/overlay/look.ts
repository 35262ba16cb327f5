import type { Viewport } from '../demo/demo.js';
import { clamp } from './geometry.js';

/** The config's `theme` with its defaults filled in. Plain data, so that a page can be sent it. */
export interface Theme {
  /** Font families to try before the bundled one. */
  font?: string;
  subtitle: { color: string; background: string; size?: number; position: 'bottom' | 'top' };
  /** `note` is the colour of a note's text on its `plate`, and `shade` that of what a spotlight leaves dark. */
  highlight: { color: string; spotlight: boolean; note: string; plate?: string; shade?: string };
  cursor: { style: 'auto' | 'arrow' | 'touch' | 'none'; color: string; size?: number };
  chapter: { color: string; background: string; rule?: string };
  /** The brand's gradient, behind a window. */
  backdrop?: string[];
  glow?: string;
  keys: boolean;
}

export const DEFAULT_THEME: Theme = {
  subtitle: { color: '#ffdf52', background: '#111115', position: 'bottom' },
  highlight: { color: '#f43f4e', spotlight: false, note: '#ffffff' },
  cursor: { style: 'auto', color: '#111114' },
  chapter: { color: '#ffffff', background: '#0e0e12' },
  keys: true,
};

const SUBSETS = ['latin', 'latin-ext', 'cyrillic', 'cyrillic-ext', 'greek', 'vietnamese'];
const WEIGHTS = [400, 500, 600] as const;
const familyOf = (subset: string): string => `Showrunner ${subset}`;

/**
 * The bundled font, as module paths. Each subset is a family of its own, because a canvas in Node
 * falls back from family to family but not between the faces of one.
 */
export const FONT_FILES = SUBSETS.flatMap((subset) =>
  WEIGHTS.map((weight) => ({
    family: familyOf(subset),
    weight,
    module: `@fontsource/inter/files/inter-${subset}-${weight}-normal.woff2`,
  })),
);

export interface Font {
  css: string;
  size: number;
}

/** The width of a text in a CSS font. */
export type Measure = (text: string, font: string) => number;

/** What every part of a scene needs to lay itself out. */
export interface Look {
  theme: Theme;
  viewport: Viewport;
  /** 1 at 1280x720. The overlay grows with the viewport, but stays readable on a phone. */
  unit: number;
  phone: boolean;
  /** Nothing travels or zooms gradually; things only fade. */
  reducedMotion: boolean;
  font(size: number, weight: (typeof WEIGHTS)[number]): Font;
  width(text: string, font: Font): number;
}

const GENERIC = /^(serif|sans-serif|monospace|cursive|system-ui)$/;

export function createLook(
  theme: Theme,
  viewport: Viewport,
  measure: Measure,
  reducedMotion = false,
): Look {
  const chosen = (theme.font ?? '').split(',').map((name) => name.replace(/["'\\]/g, '').trim());
  const families = [...chosen.filter(Boolean), ...SUBSETS.map(familyOf), 'system-ui', 'sans-serif']
    .map((name) => (GENERIC.test(name) ? name : `"${name}"`))
    .join(', ');
  return {
    theme,
    viewport,
    unit: clamp(Math.sqrt((viewport.width * viewport.height) / (1280 * 720)), 0.72, 3),
    phone: viewport.width < 600,
    reducedMotion,
    font: (size, weight) => ({ css: `${weight} ${size.toFixed(2)}px ${families}`, size }),
    width: (text, font) => measure(text, font.css),
  };
}
