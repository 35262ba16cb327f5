import { z } from 'zod';
import { DEFAULT_THEME, type Theme } from './look.js';

export type { Theme } from './look.js';

// A canvas ignores a colour that it cannot read and paints with the one before, so check here.
const COLOR = /^(#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|(rgb|hsl)a?\([\d\s.,%/deg+-]+\)|[a-z]+)$/i;
const color = z.string().regex(COLOR, 'expected a colour such as "#ffd84d" or "rgb(0 0 0 / 80%)"');

/** The config's `theme`. */
export const themeSchema = z.strictObject({
  font: z.string().regex(/\S/, 'expected the name of a font').optional(),
  subtitle: z
    .strictObject({
      color: color.optional(),
      background: color.optional(),
      size: z.number().min(8).max(120).optional(),
      position: z.enum(['bottom', 'top']).optional(),
    })
    .optional(),
  highlight: z
    .strictObject({ color: color.optional(), spotlight: z.boolean().optional() })
    .optional(),
  cursor: z
    .strictObject({
      style: z.enum(['auto', 'arrow', 'touch', 'none']).optional(),
      color: color.optional(),
      size: z.number().min(8).max(120).optional(),
    })
    .optional(),
  chapter: z.strictObject({ color: color.optional(), background: color.optional() }).optional(),
  keys: z.boolean().optional(),
});

export type ThemeInput = z.input<typeof themeSchema>;

/** The window frame around a video: `true`, or its options. */
export const frameSchema = z.union([
  z.boolean(),
  z.strictObject({
    /** One colour, or several for a diagonal gradient. */
    background: z.union([color, z.array(color).min(1)]).optional(),
    dark: z.boolean().optional(),
    addressBar: z.boolean().optional(),
    /** Shown in the address bar in place of the app's own host. */
    host: z.string().optional(),
  }),
]);

export type FrameOptions = Exclude<z.output<typeof frameSchema>, boolean>;

function over<T extends object>(defaults: T, given: Partial<T> = {}): T {
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(set) };
}

export function resolveTheme(input: ThemeInput = {}): Theme {
  return {
    font: input.font,
    subtitle: over(DEFAULT_THEME.subtitle, input.subtitle),
    highlight: over(DEFAULT_THEME.highlight, input.highlight),
    cursor: over(DEFAULT_THEME.cursor, input.cursor),
    chapter: over(DEFAULT_THEME.chapter, input.chapter),
    keys: input.keys ?? DEFAULT_THEME.keys,
  };
}
