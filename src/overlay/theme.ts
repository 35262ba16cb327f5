import type { ThemeInput } from '../demo/style.js';
import { inkOn, isAlarming, NEUTRAL_BRAND, paletteOf, plateOf } from './brand.js';
import { DEFAULT_THEME, type Theme } from './look.js';

export type { ThemeInput } from '../demo/style.js';
export type { Theme } from './look.js';

/** What the colours of a theme depend on, beside its own keys. */
export interface Setting {
  film?: boolean;
  /** The app's own colour, which stands in for a brand. */
  accent?: string;
  darkApp?: boolean;
}

function over<T extends object>(defaults: T, given: Partial<T> = {}): T {
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(set) };
}

function branded({ brand }: ThemeInput, { film, accent, darkApp }: Setting): Theme {
  if (!brand && !film) return DEFAULT_THEME;
  const { ring, backdrop, glow, tint } = paletteOf(brand ?? accent ?? NEUTRAL_BRAND, darkApp);
  const color = !brand && isAlarming(ring) ? inkOn(darkApp ? 'black' : 'white') : ring;
  const { subtitle, highlight, chapter } = DEFAULT_THEME;
  return {
    ...DEFAULT_THEME,
    backdrop,
    glow,
    subtitle: { ...subtitle, color: '#ffffff' },
    highlight: { ...highlight, color },
    chapter: { ...chapter, background: backdrop[1]!, rule: tint },
  };
}

export function resolveTheme(input: ThemeInput = {}, setting: Setting = {}): Theme {
  const base = branded(input, setting);
  const subtitle = over(base.subtitle, input.subtitle);
  const highlight = over(base.highlight, input.highlight);
  const { plate, ink } = plateOf(highlight.color);
  const background = input.chapter?.background ?? base.chapter.background;
  return {
    ...base,
    font: input.font,
    subtitle,
    highlight: { ...highlight, plate, note: ink },
    cursor: over(base.cursor, input.cursor),
    chapter: {
      background,
      color: input.chapter?.color ?? inkOn(background),
      rule: base.chapter.rule ?? subtitle.color,
    },
    keys: input.keys ?? base.keys,
  };
}
