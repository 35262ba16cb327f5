/** A file's text, and its name as errors should show it. */
export interface Source {
  file: string;
  text: string;
}

/** Something wrong at a place in a file. Lines and columns count from 1. */
export interface Problem {
  file: string;
  line: number;
  column: number;
  /** How many characters to underline. */
  length: number;
  /** The whole line, for display. */
  excerpt: string;
  message: string;
}

const lineStarts = new WeakMap<Source, number[]>();

function startsOf(source: Source): number[] {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\r\n?|\n/g), (m) => m.index + m[0].length)];
    lineStarts.set(source, starts);
  }
  return starts;
}

/** The line, counted from 1, that holds a string offset. */
export function lineAt(source: Source, offset: number): number {
  const starts = startsOf(source);
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low + 1;
}

/** The problem that spans the string offsets `start` to `end`, cut at the end of its first line. */
export function problemAt(source: Source, start: number, end: number, message: string): Problem {
  const line = lineAt(source, start);
  const starts = startsOf(source);
  const from = starts[line - 1] ?? 0;
  const excerpt = source.text.slice(from, starts[line]).replace(/[\r\n]+$/, '');
  return {
    file: source.file,
    line,
    column: [...excerpt.slice(0, start - from)].length + 1,
    length: Math.max(1, [...excerpt.slice(start - from, end - from)].length),
    excerpt,
    message,
  };
}

const EXCERPT_WIDTH = 160;
const WIDE = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;

function widthOf(characters: string[]): number {
  return characters.reduce((sum, c) => sum + (WIDE.test(c) ? 2 : /\p{M}/u.test(c) ? 0 : 1), 0);
}

/** `FILE:LINE:COLUMN: message`, the line with a caret, then any further lines of the message. */
export function formatProblem(problem: Problem): string {
  const characters = [...problem.excerpt.replace(/\p{Cc}/gu, ' ')];
  const at = problem.column - 1;
  const from = at < EXCERPT_WIDTH - 20 ? 0 : at - EXCERPT_WIDTH / 2;
  const to = from + EXCERPT_WIDTH;
  const indent = ' '.repeat(widthOf(characters.slice(from, at)));
  const carets = '^'.repeat(widthOf(characters.slice(at, Math.min(to, at + problem.length))) || 1);
  const [headline, ...details] = problem.message.split('\n');
  return [
    `${problem.file}:${problem.line}:${problem.column}: ${headline}`,
    `  ${problem.line} | ${characters.slice(from, to).join('')}`,
    `  ${' '.repeat(String(problem.line).length)} | ${indent}${carets}`,
    ...details,
  ].join('\n');
}

export function formatWarning({
  file,
  line,
  column,
  message,
}: Omit<Problem, 'length' | 'excerpt'>): string {
  return `${file}:${line}:${column}: warning: ${message}`;
}
