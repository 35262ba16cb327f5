import { PACING, readingTime } from '../../demo/pacing.js';
import type { Font, Look } from '../look.js';
import { readsRightToLeft, spansOf, wrap, type Line } from '../text.js';

/** In ems of the subtitle's font. */
export const SUBTITLE = { padX: 0.9, padY: 0.44, line: 1.36, radius: 0.52, longestLine: 33 };

export interface SubtitlePage {
  /** Milliseconds after the subtitle's cue. */
  start: number;
  width: number;
  height: number;
  rightToLeft: boolean;
  lines: (Line & { spans: { left: number; right: number }[] })[];
}

export function subtitleFont(look: Look): Font {
  return look.font(look.theme.subtitle.size ?? Math.round(23 * look.unit), 600);
}

/** The words that open the next page: after a sentence or a clause, where one ends late enough. */
function pageBreak(lines: Line[]): number {
  const words = lines.flatMap((line) => line.words);
  const ends = [/[.!?…。！？؟]["'”’)]?\s*$/, /[,;:，、；：،—]\s*$/]
    .map((mark) => words.findLastIndex((word) => mark.test(word)) + 1)
    .find((count) => count >= words.length * 0.45);
  return ends ?? words.length;
}

function pageTexts(look: Look, text: string, font: Font, width: number): string[] {
  const most = look.phone ? 3 : 2;
  const pages: string[] = [];
  for (let rest = text.trim(); rest;) {
    // Levelling only the last two pages keeps a lone word off the final one.
    const head = rest.slice(0, 1500);
    const tight = wrap(look, head, font, width, false);
    if (tight.length <= most && head === rest) return [...pages, rest];
    const lines = (tight.length <= 2 * most ? wrap(look, head, font, width) : tight).slice(0, most);
    let end = 0;
    for (const word of lines.flatMap((line) => line.words).slice(0, pageBreak(lines))) {
      end = rest.indexOf(word.trimEnd(), end) + word.trimEnd().length;
    }
    pages.push(rest.slice(0, end));
    rest = rest.slice(Math.max(1, end)).trimStart();
  }
  return pages;
}

/** Lays a subtitle out in full, so that its box has its final size before the first word shows. */
export function pagesOf(
  look: Look,
  text: string,
  duration = 0,
  font = subtitleFont(look),
  longestLine = SUBTITLE.longestLine,
): SubtitlePage[] {
  const padding = 2 * SUBTITLE.padX * font.size;
  const room = Math.min(look.viewport.width - 24 - padding, longestLine * font.size);
  const rightToLeft = readsRightToLeft(text) ?? false;
  const texts = pageTexts(look, text, font, Math.max(room, font.size));
  const total = Math.max(duration, readingTime(text));
  const length = texts.join('').length;
  let start = 0;
  return texts.map((part) => {
    const lines = wrap(look, part, font, Math.max(room, font.size));
    const page = {
      start,
      width: Math.ceil(Math.max(...lines.map((line) => line.width)) + padding),
      height: Math.round((lines.length * SUBTITLE.line + 2 * SUBTITLE.padY) * font.size),
      rightToLeft,
      lines: lines.map((line) => ({ ...line, spans: spansOf(look, line, font, rightToLeft) })),
    };
    const words = lines.flatMap((line) => line.words).length;
    start += Math.max(words * PACING.word, (total * part.length) / length);
    return page;
  });
}
