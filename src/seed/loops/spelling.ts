const NUMBER = /^[+-]?(?:\d+(?:[.,]\d+)*|[.,]\d+)$/;
const COULD_BE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = {
  '.': /^[+-]?(\d{1,3}(,\d\d\d?)*,\d{3}|\d*)(\.\d+)?$/,
  ',': /^[+-]?(\d{1,3}(\.\d{3})+|\d*)(,\d+)?$/,
};
const DATE = /^(\d{1,4})([/.-]) ?(\d{1,2})\2 ?(\d{1,4})(?:,?[ T](.+))?$/;
const TIME = /^(\d{1,2})(:\d\d(?::\d\d(?:\.\d+)?)?)\s*(?:([ap])\.?m\.?)?$/i;

/** Without a currency sign, spaces and apostrophes; an accountant's brackets become a minus. */
function bare(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[\p{Sc}\s'’]/gu, '')
    .replace('−', '-')
    .replace(/^\((.*)\)$|^([\d.,]+)-$/, '-$1$2');
}

/** The decimal mark that a number shows its file to have, if it does. */
function markIn(text: string): '.' | ',' | undefined {
  const marks = NUMBER.test(text) && !COULD_BE_THOUSANDS.test(text) ? text.match(/[.,]/g) : null;
  if (!marks) return undefined;
  const isGrouping = marks.length > 1 && marks[0] === marks.at(-1);
  return (marks.at(-1) === '.') === isGrouping ? ',' : '.';
}

function onlyOne<T>(found: (T | undefined)[]): T | 'mixed' | undefined {
  const [only, second] = new Set(found.filter((each) => each !== undefined));
  return second === undefined ? only : 'mixed';
}

function isoTime(text: string): string {
  const [, hour, rest, half] = TIME.exec(text) ?? [];
  if (hour === undefined) return text;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour;
  return `${String(hours).padStart(2, '0')}${rest}`;
}

/**
 * How one column of a CSV file writes numbers and dates. `1,234` and `01/02/2026` each have two
 * readings: the column's other cells decide, and where they do not, it is an error. A text that
 * looks like neither is left for Postgres to judge.
 */
export class ColumnSpelling {
  private mark?: { is: '.' | ',' | 'mixed' | undefined };
  private first?: { is: 'day' | 'month' | 'mixed' | undefined };

  constructor(
    private readonly texts: string[],
    private readonly separator: string,
  ) {}

  number(written: string): string {
    const text = bare(written);
    if (/^nan$/i.test(text))
      throw new Error(`"${written}" is no number. Leave the cell empty for none.`);
    if (!NUMBER.test(text)) return written;
    if (!/[.,]/.test(text)) return text;
    this.mark ??= { is: onlyOne(this.texts.map((each) => markIn(bare(each)))) };
    // Semicolons are what spreadsheets write where the point groups thousands.
    const usual = text.includes('.') && this.separator !== ';' ? '.' : undefined;
    const mark = markIn(text) ?? this.mark.is ?? usual;
    if (mark === undefined || mark === 'mixed') {
      const readings = `${text.replace(/[.,]/, '')} or ${text.replace(',', '.')}0`;
      throw new Error(`"${written}" could be thousands or a decimal. Write it as ${readings}.`);
    }
    if (!GROUPED[mark].test(text)) return written;
    return text.replaceAll(mark === '.' ? ',' : '.', '').replace(',', '.');
  }

  /** For a column without decimals, where `1,200` has only one reading, and `7.0` is 7. */
  integer(written: string): string {
    const text = bare(written);
    if (COULD_BE_THOUSANDS.test(text) && !text.endsWith('000')) return text.replace(/[.,]/, '');
    if (COULD_BE_THOUSANDS.test(text) && this.separator === ',' && text.includes(','))
      return text.replace(',', '');
    return this.number(written).replace(/\.0+$/, '');
  }

  date(text: string): string {
    const [, a = '', mark, b = '', c = '', time] = DATE.exec(text) ?? [];
    if (mark === undefined) return text;
    let parts = [a, b, c];
    if (a.length < 4) {
      this.first ??= { is: onlyOne(this.texts.map(firstPartOf)) };
      const first = this.first.is ?? (mark === '.' || +a === +b ? 'day' : undefined);
      if (first === undefined || first === 'mixed' || c.length < 4) {
        throw new Error(`"${text}" could be more than one date. Write dates as 2026-03-02.`);
      }
      parts = first === 'day' ? [c, b, a] : [c, a, b];
    }
    const day = parts.map((part) => part.padStart(2, '0')).join('-');
    return time === undefined ? day : `${day} ${isoTime(time)}`;
  }
}

function firstPartOf(text: string): 'day' | 'month' | undefined {
  const [, a = '', , b = ''] = DATE.exec(text) ?? [];
  if (a.length > 2) return undefined;
  return +a > 12 ? 'day' : +b > 12 ? 'month' : undefined;
}
