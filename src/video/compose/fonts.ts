import { createRequire } from 'node:module';
import { createCanvas, GlobalFonts, type SKRSContext2D } from '@napi-rs/canvas';
import { graphemesOf } from '../../demo/pacing.js';
import { createLook, DEFAULT_THEME, FONT_FILES, type Theme } from '../../overlay/look.js';

const SIZE = 24;
let scratch: SKRSContext2D | undefined;

/** A small canvas, made once the bundled font is registered. */
function scratchPen(): SKRSContext2D {
  if (scratch) return scratch;
  const { resolve } = createRequire(import.meta.url);
  // Fonts belong to the process, so another thread may have registered them.
  const isRegistered = GlobalFonts.has(FONT_FILES.at(-1)!.family);
  for (const { module, family, weight } of isRegistered ? [] : FONT_FILES) {
    GlobalFonts.registerFromPath(resolve(module), family, { weight: String(weight) });
  }
  return (scratch = createCanvas(2 * SIZE, 2 * SIZE).getContext('2d'));
}

export function measure(text: string, font: string): number {
  const pen = scratchPen();
  if (pen.font !== font) pen.font = font;
  return pen.measureText(text).width;
}

/** The overlay's font, as CSS. */
export function overlayFont(theme: Theme, size: number): string {
  scratchPen();
  return createLook(theme, { width: 1, height: 1 }, measure).font(size, 600).css;
}

/** The first that matches names the font. */
const REMEDIES: [characters: RegExp, font: string, debianPackage: string][] = [
  [
    /\p{Extended_Pictographic}|\p{Regional_Indicator}/u,
    'Noto Color Emoji',
    'fonts-noto-color-emoji',
  ],
  [/[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{scx=Hang}]/u, 'Noto Sans CJK', 'fonts-noto-cjk'],
  [/\p{scx=Arabic}/u, 'Noto Sans Arabic', 'fonts-noto-core'],
  [/\p{scx=Hebrew}/u, 'Noto Sans Hebrew', 'fonts-noto-core'],
  [/\p{scx=Devanagari}/u, 'Noto Sans Devanagari', 'fonts-noto-core'],
  [/\p{scx=Thai}/u, 'Noto Sans Thai', 'fonts-noto-core'],
  [/./su, 'the Noto font of that script', 'fonts-noto'],
];

/** One warning for each font that `text` needs and this machine lacks, with how to get it. */
export function missingFonts(text: string, theme: Theme = DEFAULT_THEME): string[] {
  const pen = scratchPen();
  pen.font = overlayFont(theme, SIZE);
  const pixelsOf = (character: string): Buffer => {
    pen.clearRect(0, 0, 2 * SIZE, 2 * SIZE);
    pen.fillText(character, SIZE / 2, 1.5 * SIZE);
    return pen.canvas.data();
  };
  // No font has a glyph for an unassigned code point, so this is what a missing one looks like.
  const missing = pixelsOf('\u{50000}');
  const lacking = new Map<(typeof REMEDIES)[number], string[]>();
  for (const [character = ''] of graphemesOf(text)) {
    if (/[\p{ASCII}\s\p{Cf}\p{M}]/u.test(character)) continue;
    const remedy = REMEDIES.find(([characters]) => characters.test(character))!;
    const seen = lacking.get(remedy) ?? [];
    if (seen.length === 8 || seen.includes(character)) continue;
    if (pixelsOf(character).equals(missing)) lacking.set(remedy, [...seen, character]);
  }
  const warnings = [...lacking].map(
    ([[, font, debianPackage], characters]) =>
      `No installed font can draw "${characters.join('')}". Install ${font} (Debian and Ubuntu: apt install ${debianPackage}).`,
  );
  const chosen = theme.font?.split(',')[0]?.replace(/["']/g, '').trim();
  if (chosen && !/^(serif|sans-serif|monospace|cursive|system-ui)$/.test(chosen)) {
    const installed = GlobalFonts.families.some(
      ({ family }) => family.toLowerCase() === chosen.toLowerCase(),
    );
    if (!installed)
      warnings.push(`The theme's font "${chosen}" is not installed, so another is used.`);
  }
  return warnings;
}
