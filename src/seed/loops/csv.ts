import { CsvError, parse } from 'csv-parse/sync';
import { fold } from '../../database/catalog/names.js';
import type { Source } from '../../support/problems.js';
import { didYouMean } from '../../support/suggest.js';
import { shorten } from '../../support/wording.js';
import type { Member, Plain } from '../runner/member.js';
import { ColumnSpelling } from './spelling.js';

const SEPARATORS = [',', ';', '\t', '|'];
/** Excel reads, and some exports write, a first line that names the separator. */
const NAMED_SEPARATOR = /^"?sep=(.)"?[^\S\n]*(?=\n)/i;
/** Around a table that was copied from a chat or a README. */
const FENCES = /^\s*```\w*(\n.*\n)```\s*$/s;
const TOTAL = /^(grand |sub)?(totals?|sum|summe|gesamt|totale|totaal)\s*:?$/i;
/** The separator and the header are looked for in this many rows. */
const SAMPLE = 60;

interface Line {
  number: number;
  cells: string[];
}

/** `="007"` is how an export keeps a spreadsheet from dropping the zeros. */
const tidy = (cell: string): string =>
  cell
    .trim()
    .replace(/^="(.*)"$/, '$1')
    .normalize();
const widthOf = ({ cells }: Line): number => cells.findLastIndex((cell) => cell !== '') + 1;
const filledOf = ({ cells }: Line): number => cells.filter((cell) => cell !== '').length;

function linesOf(text: string, delimiter: string, most?: number): Line[] {
  const lines: Line[] = [];
  let number = 1;
  parse(text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== '\t',
    to: most,
    on_record(record: string[], { lines: last }) {
      const line = { number, cells: record.map(tidy) };
      number = last + 1;
      if (filledOf(line) > 0) lines.push(line);
      return most === undefined ? null : record;
    },
  });
  return lines;
}

/** The first of those whose scores are highest, the first score counting most. */
function best<T>(items: T[], scoresOf: (item: T) => number[]): T | undefined {
  const scored = items.map((item) => ({ item, scores: scoresOf(item) }));
  const lead = (a: number[], b: number[]): number =>
    b.map((n, i) => n - (a[i] ?? 0)).find(Boolean) ?? 0;
  return scored.sort((a, b) => lead(a.scores, b.scores))[0]?.item;
}

/** The header is the row that has the columns which the script reads; a title may stand above it. */
function findHeader(text: string, separators: string[], wanted: string[]): [string, Line?] {
  const hits = ({ cells }: Line): number =>
    wanted.filter((name) => cells.map(fold).includes(name)).length;
  const readings = separators.map((separator) => {
    let lines: Line[] = [];
    try {
      lines = linesOf(text, separator, SAMPLE);
    } catch {
      // The whole file is read next, and any fault that is not this separator's is reported then.
    }
    return { separator, lines, header: best(lines, (line) => [hits(line), filledOf(line)]) };
  });
  const found = best(readings, ({ lines, header }) => {
    if (!header) return [-1];
    const { length } = header.cells;
    const alike = lines.filter(({ cells }) => length > 1 && cells.length === length);
    return [hits(header), alike.length, -lines.filter((line) => widthOf(line) > length).length];
  });
  return [found?.separator ?? ',', found?.header];
}

function readTable({ file, text }: Source, wanted: string[]): [string, string[], Line[]] {
  const [mark = '', named] = NAMED_SEPARATOR.exec(text) ?? [];
  const body = text.slice(mark.length).replace(FENCES, '$1');
  const [separator, header] = findHeader(body, named ? [named] : SEPARATORS, wanted.map(fold));
  let lines: Line[];
  try {
    lines = linesOf(body, separator);
  } catch (cause) {
    if (!(cause instanceof CsvError)) throw cause;
    const advice = 'Close it, and write a " inside quotes as "".';
    throw new Error(
      `${file} has a quote that is never closed, after its row ${cause.records}. ${advice}`,
      { cause },
    );
  }
  if (!header) throw new Error(`${file} is empty. Its first row must name the columns.`);
  // A file that was joined from several repeats its header.
  const isHeader = ({ cells }: Line): boolean =>
    cells.length > 1 && cells.every((cell, index) => cell === header.cells[index]);
  const rows = lines.filter((line) => line.number > header.number && !isHeader(line));
  const wide = rows.find((line) => widthOf(line) > header.cells.length);
  if (wide) {
    throw new Error(
      `${file}:${wide.number} has ${widthOf(wide)} cells, and the header ${header.cells.length}. Put a cell that holds ${JSON.stringify(separator)} in double quotes.`,
    );
  }
  return [separator, header.cells, rows];
}

function isTotals({ cells }: Line): boolean {
  const [label = '', ...figures] = cells.filter(Boolean);
  return TOTAL.test(label) && figures.length > 0 && figures.every((cell) => !/\p{L}/u.test(cell));
}

/**
 * The rows of a CSV file as people save it, as members called `symbol`. `wanted` are the columns
 * that the script reads. Throws what to tell the author.
 */
export function readRows(
  source: Source,
  symbol: string,
  wanted: string[],
  warn: (message: string) => void,
): Member[] {
  const { file } = source;
  const [separator, names, rows] = readTable(source, wanted);
  const last = rows.at(-1);
  if (last && rows.length > 1 && isTotals(last)) {
    rows.pop();
    warn(`${file}:${last.number} looks like a row of totals, and is left out.`);
  }
  const findColumn = (name: string): { index: number; spelling: ColumnSpelling } => {
    const matching = names.filter((known) => fold(known) === fold(name));
    const [only, second] = matching.length > 1 ? matching.filter((n) => n === name) : matching;
    if (only === undefined || second !== undefined) {
      const hint = didYouMean(name, names) || ` It has ${shorten(names.join(', '), 300)}.`;
      throw new Error(
        matching.length > 1
          ? `${file} has several columns called "${name}". Rename all but one.`
          : `${file} has no column "${name}".${hint}`,
      );
    }
    const index = names.indexOf(only);
    const texts = rows.map(({ cells }) => cells[index] ?? '');
    return { index, spelling: new ColumnSpelling(texts, separator) };
  };
  const columns = new Map(wanted.map((name) => [name, findColumn(name)]));

  return rows.map(({ number, cells }) => ({
    symbol,
    origin: `${file}:${number}`,
    value: Object.fromEntries(names.map((name, index) => [name, cells[index] || null])),
    readCell(name): Plain {
      if (name === undefined)
        throw new Error(`${symbol} is a row of ${file}. Name a column of it.`);
      const { index, spelling } = columns.get(name) ?? findColumn(name);
      const text = cells[index];
      if (!text) return { kind: 'null', isBlank: true };
      return { kind: 'string', text, readAs: (kind) => spelling[kind](text) };
    },
  }));
}
