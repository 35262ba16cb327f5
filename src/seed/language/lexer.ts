import { SEED_LIMITS } from './limits.js';
import type { Span } from './syntax.js';

type Punctuation = '{' | '}' | ':' | '=' | ',' | '(' | ')';

export interface Token extends Span {
  kind:
    | Punctuation
    | 'name'
    | 'constant'
    | 'variable'
    | 'macro-use'
    | 'path'
    | 'string'
    | 'template'
    | 'duration'
    | 'number'
    | 'time'
    | 'time-of-day'
    | 'error'
    | 'end';
  /** Without its quotes, brackets or sigil. For an error, what to tell the author. */
  text: string;
  /** Of a template: each `${…}`. */
  holes?: Span[];
}

const SECONDS_IN = { w: 604_800, d: 86_400, h: 3600, m: 60, s: 1 } as const;

export const NOT_A_NUMBER = 'this is not a number. Put it in quotes if it is text or a date.';

/** Of a duration such as `1d12h`, or of a time's offsets such as `+1d-2h`. */
export function secondsOf(text: string): number {
  let seconds = 0;
  for (const part of text.replace(/\s/g, '').match(/[+-]?[\d.]+./g) ?? []) {
    seconds += parseFloat(part) * SECONDS_IN[part.at(-1) as keyof typeof SECONDS_IN];
  }
  return seconds;
}

/** Includes what pasting from a web page leaves behind: non-breaking and zero-width spaces. */
const SPACE = /[\s\u0085\u200B\u200E\u200F\u2060]/;
const LINE_END = /[\r\n]|$/g;
const NAME = /\p{L}[\p{L}\p{M}\p{N}_]*/uy;
const VARIABLE = /env\.\w+/y;
const NUMBER = /[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?![\p{L}\p{N}_.:/-])/uy;
/** Between brackets a weight may follow: `pick(1: 70, 2: 30)`. */
const WEIGHED_NUMBER = /[+-]?\d+(?:\.\d+)?(?=:)/y;
const DURATION = /(?:\d+(?:\.\d+)?[wdhms]){1,5}(?![\p{L}\p{N}_])/uy;
const MEMBER = /\.(?:\p{L}[\p{L}\p{M}\p{N}_]*|"[^"\n]*")/uy;
const TEMPLATE_STOP = /`|\$\{/g;
const TIME_OF_DAY = /\[\s*(\d+\s*:\s*\d+(?:\s*:\s*\d+)?)\s*\]/y;
const CLOCK = /🕒[\uFE0E\uFE0F]?|now(?=\s*[+-])/uy;
const OFFSET = /\s*[+-]\s*\d+(?:\.\d+)?[wdhms](?![\p{L}\p{N}_])/uy;
const BAD_OFFSET = /\s*[+-][^\s{},)]*/y;

/** What people write by mistake, and what to say. The first that matches is used. */
const MISTAKES: [RegExp, string][] = [
  [
    /[“”„«‘’][^\n“”»‘’"{}]*[“”»‘’"]?/y,
    'these are curly quotes, which word processors put in. Write a string in straight quotes: "…".',
  ],
  [/'[^\n']*'?/y, 'a string takes double quotes: "…".'],
  [/\/\/.*|--.*/y, 'a comment starts with #.'],
  [
    /\[\s*\d+\s*[:.h][^\n\]{},]*\]?/y,
    'write a time of day as [09:00] or [09:00:30], on the 24-hour clock.',
  ],
  [/\[[^\n\]]*\]?/y, 'write a list as JSON in a string: """["a", "b"]""".'],
  [/[+-]?\.?\d[^\s{},"]*/y, NOT_A_NUMBER],
  [/\.\p{L}\w*/uy, 'a column follows its symbol directly: ines.name. For any(c), loop with each.'],
  [/[$@][^\s{},=]*/y, 'a name starts with a letter, followed by letters, digits and underscores.'],
  [/[🕐-🕧⏰]\uFE0F?/uy, 'the clock is 🕒, or the word now: now+1d.'],
];

/** Cuts a script into tokens, on demand. It never throws: bad text becomes an `error` token. */
export class Lexer {
  /** The parser moves this back to recover from a string that was never closed. */
  position = 0;
  private openBrackets = 0;
  private openTemplates = 0;

  constructor(private readonly text: string) {}

  next(): Token {
    this.skipSpace();
    const start = this.position;
    const first = this.text[start];
    switch (first) {
      case undefined:
        return this.token('end', start, '');
      case '{':
      case '}':
      case ':':
      case '=':
      case ',':
      case '(':
      case ')':
        this.position++;
        if (first === '(') this.openBrackets++;
        else if (first === ')' && this.openBrackets > 0) this.openBrackets--;
        return this.token(first, start, first);
      case '`':
        return this.template(start);
      case '"':
        return this.string(start);
      case '$':
      case '@':
        return this.sigil(first === '$' ? 'constant' : 'macro-use', start);
      default:
        return this.word(start);
    }
  }

  endOfLine(from: number): number {
    LINE_END.lastIndex = from;
    return LINE_END.exec(this.text)?.index ?? this.text.length;
  }

  private token(kind: Token['kind'], start: number, text: string): Token {
    return { kind, start, end: this.position, text };
  }

  private eat(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return false;
    this.position = pattern.lastIndex;
    return true;
  }

  private since(start: number): string {
    return this.text.slice(start, this.position);
  }

  private skipSpace(): void {
    for (let character; (character = this.text[this.position]);) {
      if (character === '#') this.position = this.endOfLine(this.position);
      else if (character > ' ' && character <= '~') return;
      else if (character === ' ' || SPACE.test(character)) this.position++;
      else return;
    }
  }

  private string(start: number): Token {
    const quote = this.text.startsWith('"""', start) ? '"""' : '"';
    let close = this.text.indexOf(quote, start + quote.length);
    if (close < 0) {
      this.position = this.endOfLine(start);
      const hint = /[“”]/.test(this.since(start)) ? ' A curly quote does not end it.' : '';
      return this.token('error', start, `this string has no closing ${quote}.${hint}`);
    }
    // In """say "hi"""", the first of the four quotes is text.
    while (quote.length > 1 && this.text[close + quote.length] === '"') close++;
    this.position = close + quote.length;
    return this.token('string', start, this.text.slice(start + quote.length, close));
  }

  private template(start: number): Token {
    const holes: Span[] = [];
    let problem = this.openTemplates++ > SEED_LIMITS.depth ? 'this nests too deeply.' : undefined;
    for (this.position++; problem === undefined;) {
      TEMPLATE_STOP.lastIndex = this.position;
      const stop = TEMPLATE_STOP.exec(this.text);
      this.position = TEMPLATE_STOP.lastIndex;
      if (stop?.[0] === '`') break;
      problem = stop ? this.skipHole() : 'this template has no closing `.';
      if (stop) holes.push({ start: stop.index, end: this.position });
    }
    this.openTemplates--;
    if (problem === undefined) return { ...this.token('template', start, ''), holes };
    this.position = this.endOfLine(start);
    return this.token('error', start, problem);
  }

  /** Moves past the `}` that ends a template's `${`, or answers with what is wrong. */
  private skipHole(): string | undefined {
    for (;;) {
      const { kind, start } = this.next();
      if (kind === '}') return undefined;
      if (kind === 'end' || kind === '{' || (kind === 'error' && this.text[start] === '`')) {
        return 'a ${ in this template has no closing }.';
      }
    }
  }

  private name(kind: Token['kind'], start: number, text: string): Token {
    if (text.length <= SEED_LIMITS.nameLength) return this.token(kind, start, text);
    return this.token('error', start, `a name may have ${SEED_LIMITS.nameLength} characters.`);
  }

  private sigil(kind: 'constant' | 'macro-use', start: number): Token {
    this.position++;
    if (this.eat(NAME)) return this.name(kind, start, this.since(start + 1));
    this.position = start;
    return this.mistake(start);
  }

  private word(start: number): Token {
    if (this.eat(CLOCK)) return this.time(start);
    if (this.eat(VARIABLE)) return this.token('variable', start, this.since(start + 'env.'.length));
    if (this.eat(NAME)) {
      const { position } = this;
      while (this.text[this.position] === '.' && this.eat(MEMBER));
      return this.name(this.position === position ? 'name' : 'path', start, this.since(start));
    }
    if (this.eat(NUMBER) || (this.openBrackets > 0 && this.eat(WEIGHED_NUMBER))) {
      return this.token('number', start, this.since(start));
    }
    if (this.eat(DURATION)) return this.token('duration', start, this.since(start));
    if (!this.eat(TIME_OF_DAY)) return this.mistake(start);
    return this.token('time-of-day', start, this.since(start).slice(1, -1));
  }

  private time(start: number): Token {
    const offsets = this.position;
    while (this.eat(OFFSET));
    if (!this.eat(BAD_OFFSET)) return this.token('time', start, this.since(offsets));
    const rule = 'each offset takes a sign, a number and one of w, d, h, m, s: now+1d-2h.';
    return this.token('error', start, rule);
  }

  private mistake(start: number): Token {
    for (const [pattern, message] of MISTAKES) {
      if (this.eat(pattern)) return this.token('error', start, message);
    }
    const code = this.text.codePointAt(start) ?? 0;
    const character = String.fromCodePoint(code);
    this.position += character.length;
    const shown = /[\p{C}\p{M}]/u.test(character)
      ? `the invisible character U+${code.toString(16).toUpperCase().padStart(4, '0')}`
      : `"${character}"`;
    return this.token('error', start, `${shown} means nothing here. Text goes in double quotes.`);
  }
}
