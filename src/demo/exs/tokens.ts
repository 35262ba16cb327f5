import { LocatedError } from '../../support/errors.js';
import { problemAt, type Source } from '../../support/problems.js';
import { LIMITS } from '../limits.js';
import { matchAt, readString, type Fault } from './strings.js';

export interface Token {
  /** A `name` holds its dots (`DD.click`), and a `group` is a pair of brackets with its content. */
  kind: 'name' | 'key' | 'number' | 'string' | 'comment' | 'sign' | 'group';
  /** A string's value, a group's opening bracket, or else the text as written. */
  text: string;
  start: number;
  end: number;
  inside: Token[];
  fault?: Fault;
}

const PATTERNS: [Token['kind'], RegExp][] = [
  ['comment', /#[^\n]*/y],
  ['key', /[\p{L}_][\p{L}\p{M}\p{N}_]*[?!]?:(?!:)/uy],
  ['name', /[\p{L}_][\p{L}\p{M}\p{N}_]*[?!]?/uy],
  ['number', /\d[\w.]*/y],
  // `?"` and `?]` are characters, which open and close nothing.
  ['sign', /<>|\|>|\?\\?[^]|[^]/uy],
];

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

export function refuse(source: Source, faults: Fault[]): never {
  const problems = faults
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end, message }) => problemAt(source, start, end, message));
  throw new LocatedError('IMPORT_INVALID', problems, { footer: 'Nothing was written.' });
}

function readToken(source: Source, start: number): Token {
  const literal = readString(source.text, start);
  if (literal === 'unclosed') {
    const message = 'this text is never closed. Add its closing quote.';
    refuse(source, [{ start, end: start + 1, message }]);
  }
  if (literal) {
    const { value: text, end, fault } = literal;
    return { kind: 'string', text, start, end, inside: [], fault };
  }
  for (const [kind, pattern] of PATTERNS) {
    const text = matchAt(pattern, source.text, start)?.[0];
    if (text) return { kind, text, start, end: start + text.length, inside: [] };
  }
  throw new Error(`No token at offset ${start}.`);
}

/** Joins `DD`, `.` and `click` into one name. */
function append(tokens: Token[], token: Token): void {
  const [owner, dot] = [tokens.at(-2), tokens.at(-1)];
  if (token.kind === 'name' && isSign(dot, '.') && owner?.kind === 'name') {
    tokens.pop();
    owner.text += `.${token.text}`;
    owner.end = token.end;
  } else {
    tokens.push(token);
  }
}

export function isSign(token: Token | undefined, text: string): boolean {
  return token?.kind === 'sign' && token.text === text;
}

export function isGroup(token: Token | undefined, opener: string): token is Token {
  return token?.kind === 'group' && token.text === opener;
}

/** An Elixir file as a tree of brackets, with its comments apart. */
export function readTokens(source: Source): { tokens: Token[]; comments: Token[] } {
  const [tokens, comments, open]: [Token[], Token[], Token[]] = [[], [], []];
  const fail = (at: Token, message: string): never => refuse(source, [{ ...at, message }]);
  let next = matchAt(/\S/g, source.text, 0);
  while (next) {
    const token = readToken(source, next.index);
    const group = open.at(-1);
    const sign = token.kind === 'sign' ? token.text : '';
    if (/^[“”„‘’]$/.test(sign)) {
      fail(token, 'curly quotes do not quote in Elixir. Use straight ones (").');
    } else if (/^[)\]}]$/.test(sign)) {
      if (!group) return fail(token, `this "${sign}" closes nothing.`);
      if (CLOSERS[group.text] !== sign) break;
      group.end = token.end;
      open.pop();
    } else if (token.kind === 'comment') {
      comments.push(token);
    } else {
      append(group?.inside ?? tokens, token);
      if (CLOSERS[sign]) open.push(Object.assign(token, { kind: 'group' }));
      if (open.length > LIMITS.nesting) fail(token, `brackets may nest ${LIMITS.nesting} deep.`);
    }
    next = matchAt(/\S/g, source.text, token.end);
  }
  const unclosed = open.at(-1);
  if (unclosed) fail(unclosed, `this "${unclosed.text}" lacks its "${CLOSERS[unclosed.text]}".`);
  return { tokens, comments };
}
