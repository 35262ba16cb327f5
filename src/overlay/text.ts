import { graphemesOf, wordsOf } from '../demo/pacing.js';
import type { Point } from './cues.js';
import type { Pen } from './layer.js';
import type { Font, Look } from './look.js';

export interface Line {
  text: string;
  /** Each keeps its trailing space. */
  words: string[];
  width: number;
}

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/** By the first letter, as `dir="auto"` decides; undefined for text without one. */
export function readsRightToLeft(text: string): boolean | undefined {
  const letter = /\p{L}/u.exec(text)?.[0];
  return letter === undefined ? undefined : RIGHT_TO_LEFT.test(letter);
}

/** A word that no line can hold, such as a URL, is cut wherever it must be. */
function cut(look: Look, word: string, font: Font, width: number): string[] {
  if (look.width(word.trimEnd(), font) <= width) return [word];
  const pieces = [''];
  for (const grapheme of graphemesOf(word)) {
    const last = pieces.at(-1)!;
    if (last && look.width((last + grapheme).trimEnd(), font) > width) pieces.push(grapheme);
    else pieces[pieces.length - 1] += grapheme;
  }
  return pieces;
}

function fill(words: string[], widths: number[], space: number, width: number): string[][] {
  const lines: string[][] = [];
  let used = Infinity;
  words.forEach((word, index) => {
    if (used + widths[index]! > width) {
      lines.push([]);
      used = 0;
    }
    lines.at(-1)!.push(word);
    used += widths[index]! + (word.endsWith(' ') ? space : 0);
  });
  return lines;
}

/** Breaks text into the fewest lines that fit, and at its own line breaks. `even` levels them. */
export function wrap(look: Look, text: string, font: Font, width: number, even = true): Line[] {
  const space = look.width('n n', font) - look.width('nn', font);
  return text.split(/[\r\n]+/).flatMap((paragraph) => {
    const words = wordsOf(paragraph.replace(/\s+/g, ' ')).flatMap((word) =>
      cut(look, word, font, width),
    );
    const widths = words.map((word) => look.width(word.trimEnd(), font));
    let lines = fill(words, widths, space, width);
    for (
      let narrower = width;
      even && lines.length > 1 && narrower > 0;
      narrower -= font.size / 2
    ) {
      const tighter = fill(words, widths, space, narrower);
      if (tighter.length > lines.length) break;
      lines = tighter;
    }
    return lines.map((line) => {
      const text = line.join('').trimEnd();
      return { text, words: line, width: look.width(text, font) };
    });
  });
}

/** One line that fits, with an ellipsis where text had to go. */
export function shorten(look: Look, text: string, font: Font, width: number): string {
  const line = text.replace(/\s+/g, ' ').trim();
  if (look.width(line, font) <= width) return line;
  const graphemes = graphemesOf(line.slice(0, 1000));
  const upTo = (count: number): string => `${graphemes.slice(0, count).join('').trimEnd()}…`;
  let [fits, overflows] = [0, graphemes.length];
  while (overflows - fits > 1) {
    const middle = (fits + overflows) >> 1;
    if (look.width(upTo(middle), font) <= width) fits = middle;
    else overflows = middle;
  }
  return upTo(fits);
}

/** The words of a line from left to right: a run against the line's direction is turned round. */
function visualOrder(words: string[], rightToLeft: boolean): number[] {
  const directions = words.map(readsRightToLeft);
  const against = directions.map((own, index) => {
    if (own !== undefined) return own !== rightToLeft;
    // A number goes with the word before it; anything else needs such words on both sides.
    const before = directions.slice(0, index).findLast((other) => other !== undefined);
    const after = directions.slice(index).find((other) => other !== undefined);
    return before === !rightToLeft && (/\d/.test(words[index]!) || after === before);
  });
  const runs: number[][] = [];
  against.forEach((turned, index) => {
    if (turned && against[index - 1]) runs.at(-1)!.unshift(index);
    else runs.push([index]);
  });
  return rightToLeft ? runs.flat().reverse() : runs.flat();
}

/** Where each word lies, from the line's left edge. The spans meet in the middle of the spaces. */
export function spansOf(
  look: Look,
  line: Line,
  font: Font,
  rightToLeft: boolean,
): { left: number; right: number }[] {
  const order = visualOrder(line.words, rightToLeft);
  const widths = line.words.map((word) => look.width(word.trimEnd(), font));
  const spaced = order.slice(1).map((word, at) => line.words[Math.min(word, order[at]!)]!);
  const gaps = spaced.map((word) => Number(word.endsWith(' ')));
  const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);
  const space = (line.width - sum(widths)) / (sum(gaps) || 1);
  const spans: { left: number; right: number }[] = [];
  let [left, x] = [-font.size, 0];
  order.forEach((word, at) => {
    const gap = (gaps[at] ?? 0) * space;
    x += widths[word]! + gap;
    const right = at === order.length - 1 ? line.width + font.size : x - gap / 2;
    spans[word] = { left, right };
    left = right;
  });
  return spans;
}

export interface TextStyle {
  font: Font;
  color: string;
  align?: 'left' | 'center' | 'right';
  rightToLeft?: boolean;
}

/** Draws one line whose capitals are centred on `at.y`, whichever fonts its glyphs come from. */
export function drawText(pen: Pen, text: string, at: Point, style: TextStyle): void {
  pen.font = style.font.css;
  pen.fillStyle = style.color;
  pen.direction = (style.rightToLeft ?? readsRightToLeft(text)) ? 'rtl' : 'ltr';
  pen.textAlign = style.align ?? 'left';
  pen.fillText(text, at.x, at.y + style.font.size * 0.355);
}
