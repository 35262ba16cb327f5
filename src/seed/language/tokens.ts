import type { Diagnostics } from './diagnostics.js';
import { Lexer, type Token } from './lexer.js';

/** The parser's place in a script, with one token of lookahead. It reports one error at a time. */
export class Tokens {
  previous: Token = { kind: 'end', start: 0, end: 0, text: '' };
  token: Token = this.previous;
  ahead: Token = this.previous;
  /** An error has been reported in this statement, and further ones would only follow from it. */
  failed = false;
  private readonly lexer: Lexer;

  constructor(
    readonly diagnostics: Diagnostics,
    position = 0,
  ) {
    this.lexer = new Lexer(diagnostics.source.text);
    this.goTo(position);
  }

  take(): Token {
    this.previous = this.token;
    this.token = this.ahead;
    this.ahead = this.lexer.next();
    return this.previous;
  }

  at(kind: Token['kind']): boolean {
    return this.token.kind === kind;
  }

  /** Takes the token if it is this word. */
  skip(word: string): boolean {
    const isIt = this.at('name') && this.token.text === word;
    if (isIt) this.take();
    return isIt;
  }

  /** Whether a statement other than a loop starts here. */
  atStatement(): boolean {
    const { kind } = this.token;
    if (kind === 'constant') return this.ahead.kind === '=';
    if (kind !== 'name') return kind === 'time-of-day' || kind === 'macro-use' || kind === 'end';
    return this.ahead.kind === '{' || this.atMacro();
  }

  /** `macro` is a name like any other, except before `NAME =`. */
  atMacro(): boolean {
    if (this.token.text !== 'macro' || this.ahead.kind !== 'name') return false;
    const { position } = this.lexer;
    const third = this.lexer.next();
    this.lexer.position = position;
    return third.kind !== ':';
  }

  /** Where no value can stand, `repeat` and `each` start a loop unless they are a command or a key. */
  atLoop(): boolean {
    const { kind, text } = this.token;
    const isWord = kind === 'name' && (text === 'repeat' || text === 'each');
    return isWord && this.ahead.kind !== '{' && this.ahead.kind !== ':';
  }

  /** Whether the token is in the first column, where the rest of a broken statement rarely is. */
  startsLine(): boolean {
    return !this.at('}') && this.diagnostics.source.text[this.token.start - 1] === '\n';
  }

  fail(at: Token, message: string): undefined {
    if (!this.failed) this.diagnostics.error(at, message);
    this.failed = true;
  }

  expected(what: string, at = this.token): undefined {
    return this.fail(at, this.token.kind === 'error' ? this.token.text : `expected ${what}.`);
  }

  /** Reads on from the end of the line on which a token starts. */
  skipLineOf(token: Token): void {
    this.goTo(this.lexer.endOfLine(token.start));
  }

  private goTo(position: number): void {
    this.lexer.position = position;
    this.token = this.lexer.next();
    this.ahead = this.lexer.next();
  }
}
