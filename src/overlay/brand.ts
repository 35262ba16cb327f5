import {
  clampChroma,
  formatHex,
  modeHsl,
  modeLrgb,
  modeOklch,
  modeRgb,
  useMode,
  wcagContrast,
} from 'culori/fn';

useMode(modeRgb);
useMode(modeLrgb);
useMode(modeHsl);
const toOklch = useMode(modeOklch);

/** For an app with no colour of its own. */
export const NEUTRAL_BRAND = '#4f5bea';
/** Below this chroma, a colour reads as grey. */
const GREY = 0.06;

/** What one colour yields. One ink, white or dark, reads on every colour of the backdrop. */
export interface Palette {
  ring: string;
  /** From the top left to the bottom right. */
  backdrop: string[];
  /** A neighbouring hue, which lights a corner of the backdrop. */
  glow: string;
  /** For marks on the backdrop. */
  tint: string;
}

function hex(l: number, c: number, h: number): string {
  return formatHex(clampChroma({ mode: 'oklch', l, c, h }, 'oklch'));
}

export function isColor(color: string): boolean {
  return toOklch(color) !== undefined;
}

/** WCAG's ratio, from 1 to 21. */
export function contrast(one: string, other: string): number {
  return isColor(one) && isColor(other) ? wcagContrast(one, other) : 21;
}

/** White or near black, whichever reads on all these colours. */
export function inkOn(...grounds: string[]): string {
  const worst = (ink: string): number => Math.min(...grounds.map((one) => contrast(ink, one)));
  return worst('#ffffff') >= Math.min(4.5, worst('#16161c')) ? '#ffffff' : '#16161c';
}

/** A colour on which text reads, and that text's. One that is nearly dark enough for white is made so. */
export function plateOf(color: string): { plate: string; ink: string } {
  const { l = 0, c = 0, h = 0 } = toOklch(color) ?? {};
  if (contrast('#ffffff', color) < 3) return { plate: color, ink: inkOn(color) };
  let plate = color;
  for (let by = 0.02; contrast('#ffffff', plate) < 4.5; by += 0.02) plate = hex(l - by, c, h);
  return { plate, ink: '#ffffff' };
}

/** A ring in this colour would be taken for a validation error. */
export function isAlarming(color: string): boolean {
  const { c = 0, h = 0 } = toOklch(color) ?? {};
  return c > 0.1 && h > 8 && h < 42;
}

/** The most prominent of an app's colours that is neither grey, faint nor an error's red. */
export function accentOf(votes: [color: string, weight: number][]): string | undefined {
  const tally = new Map<string, number>();
  for (const [color, weight] of votes) {
    const { l = 0, c = 0, h = 0, alpha = 1 } = toOklch(color) ?? {};
    if (c < GREY || l < 0.3 || l > 0.88 || alpha < 0.8) continue;
    const key = hex(l, c, h);
    tally.set(key, (tally.get(key) ?? 0) + weight * c ** 3 * (isAlarming(key) ? 0.05 : 1));
  }
  return [...tally].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export function paletteOf(brand: string, onDarkApp = false): Palette {
  const { l, c, h = 265 } = toOklch(brand) ?? toOklch(NEUTRAL_BRAND)!;
  let ring = hex(l, c, h);
  const page = onDarkApp ? '#16161c' : '#ffffff';
  for (let by = 0.02; contrast(ring, page) < 3; by += 0.02)
    ring = hex(l + (onDarkApp ? by : -by), c, h);

  // Orange, yellow and lime are themselves only while they are light.
  if (c >= GREY && l > 0.68 && h > 40 && h < 140) {
    const [light, chroma] = [Math.max(l, 0.76), Math.min(c, 0.17)];
    const backdrop = [
      hex(light + 0.06, chroma * 0.85, h + 8),
      hex(light, chroma, h),
      hex(light - 0.05, chroma, h - 12),
    ];
    return { ring, backdrop, glow: hex(0.93, chroma / 2, h + 16), tint: hex(0.35, chroma / 2, h) };
  }
  // Dark yellow is olive and dark orange is mud, so these lean to the nearest hue that stays rich.
  const hue = h > 50 && h < 112 ? 50 : h >= 112 && h < 150 ? 150 : h;
  const chroma = c < GREY ? c / 2 : Math.min(c, 0.17);
  const lift = onDarkApp ? 0.05 : 0;
  return {
    ring,
    backdrop: [
      hex(0.47 + lift, chroma, hue + 6),
      hex(0.35 + lift, chroma * 0.85, hue - 4),
      hex(0.25 + lift, chroma * 0.6, hue - 14),
    ],
    glow: hex(0.52, chroma, hue > 40 && hue < 200 ? hue + (hue < 100 ? -30 : 30) : hue - 28),
    tint: hex(0.86, Math.min(c, 0.11), h),
  };
}
