import { didYouMean } from '../../support/suggest.js';
import type { Diagnostics } from './diagnostics.js';
import { Lexer, SECONDS_IN, type Token } from './lexer.js';
import { SEED_LIMITS } from './limits.js';
import {
  HASH_SCHEMES,
  type Argument,
  type Command,
  type Program,
  type Statement,
  type Value,
} from './syntax.js';

const A_STATEMENT = 'a command such as add_user {…}, a time such as [09:00], $name = … or @macro';
const A_VALUE = 'a value: "text", a number, true, false, null, a symbol, $name or now+1d';

function secondsOf(offsets: string): number {
  let seconds = 0;
  for (const offset of offsets.replace(/\s/g, '').match(/[+-][\d.]+./g) ?? []) {
    seconds += parseFloat(offset) * SECONDS_IN[offset.at(-1) as keyof typeof SECONDS_IN];
  }
  return seconds;
}

/** Reports at most one error per statement, then finds the next statement and reads on. */
class Parser {
  private readonly lexer: Lexer;
  private previous: Token;
  private token: Token;
  private ahead: Token;
  private failed = false;

  constructor(private readonly diagnostics: Diagnostics) {
    this.lexer = new Lexer(diagnostics.source.text);
    this.previous = { kind: 'end', start: 0, end: 0, text: '' };
    this.token = this.lexer.next();
    this.ahead = this.lexer.next();
  }

  program(): Program {
    const statements: Statement[] = [];
    while (!this.at('end') && !this.diagnostics.isFull) {
      if (statements.length === SEED_LIMITS.statements) {
        const most = SEED_LIMITS.statements.toLocaleString('en');
        this.diagnostics.refuse(this.token, `a script may have ${most} statements. Split it.`);
      }
      this.failed = false;
      const statement = this.statement();
      if (statement) statements.push(statement);
      while (this.failed && !this.atStatement() && !this.startsLine()) this.take();
    }
    return { statements };
  }

  private take(): Token {
    this.previous = this.token;
    this.token = this.ahead;
    this.ahead = this.lexer.next();
    return this.previous;
  }

  private at(kind: Token['kind']): boolean {
    return this.token.kind === kind;
  }

  private atStatement(): boolean {
    const { kind } = this.token;
    if (kind === 'constant') return this.ahead.kind === '=';
    if (kind !== 'name') return kind === 'time-of-day' || kind === 'macro-use' || kind === 'end';
    return this.ahead.kind === '{' || this.atMacro();
  }

  /** `macro` is a name like any other, except before `NAME =`. */
  private atMacro(): boolean {
    if (this.token.text !== 'macro' || this.ahead.kind !== 'name') return false;
    const { position } = this.lexer;
    const third = this.lexer.next();
    this.lexer.position = position;
    return third.kind !== ':';
  }

  /** Whether the token is in the first column, where the rest of a broken statement rarely is. */
  private startsLine(): boolean {
    return !this.at('}') && this.diagnostics.source.text[this.token.start - 1] === '\n';
  }

  private fail(at: Token, message: string): undefined {
    if (!this.failed) this.diagnostics.error(at, message);
    this.failed = true;
  }

  private expected(what: string, at = this.token): undefined {
    return this.fail(at, this.token.kind === 'error' ? this.token.text : `expected ${what}.`);
  }

  private statement(): Statement | undefined {
    const { kind, start, end, text: name } = this.token;
    if (kind === 'name') return this.atMacro() ? this.macro() : this.command();
    if (kind === 'time-of-day') return this.timeOfDay();
    if (kind === 'constant' || kind === 'macro-use') {
      this.take();
      if (kind === 'macro-use') return { kind, start, end, name };
      return { kind, start, end, name, value: this.equals(`$${name}`) ? this.value() : undefined };
    }
    this.expected(A_STATEMENT);
    this.take();
    return undefined;
  }

  private equals(after: string): Token | undefined {
    return this.at('=') ? this.take() : this.expected(`= after ${after}`, this.previous);
  }

  private timeOfDay(): Statement | undefined {
    const token = this.take();
    const [hour = 0, minute = 0, second = 0] = token.text.split(':').map(Number);
    if (hour > 23 || minute > 59 || second > 59) {
      return this.fail(token, 'a time of day runs from [00:00] to [23:59:59].');
    }
    return { kind: 'time-of-day', start: token.start, end: token.end, hour, minute, second };
  }

  private macro(): Statement {
    this.take();
    const { start, end, text: name } = this.take();
    let command: Command | undefined;
    if (this.equals(`macro ${name}`)) {
      command = this.at('name') ? this.command() : this.expected('the command that it stands for');
    }
    return { kind: 'macro', start, end, name, command };
  }

  private command(): Command | undefined {
    const { start, end, text: name } = this.take();
    if (!this.at('{')) return this.expected(`{ after ${name}`, this.previous);
    const open = this.take();
    const command: Command = { kind: 'command', start, end, name, args: [] };
    while (!this.at('}') && !this.atStatement()) {
      if (this.at(',')) {
        this.take();
        continue;
      }
      const argument = this.argument();
      if (argument) command.args.push(argument);
    }
    if (this.at('}')) this.take();
    else this.fail(open, `this { is never closed. End ${name}'s arguments with }.`);
    if (this.failed) command.broken = true;
    return command;
  }

  private argument(): Argument | undefined {
    const { kind, start, end, text: key } = this.token;
    if ((kind !== 'name' && kind !== 'string') || this.ahead.kind !== ':') return this.stray();
    this.take();
    this.take();
    const value = this.value();
    return value && { start, end, key, quoted: kind === 'string', value };
  }

  /** Something that is not `key:` stands where one should. The cause is often the string before. */
  private stray(): undefined {
    const { previous, token } = this;
    const touchesString = previous.kind === 'string' && previous.end === token.start;
    if (touchesString && previous.text.includes('\n') && !this.failed) {
      return this.reopenString(previous);
    }
    if (touchesString && !this.at('error')) {
      this.fail(
        token,
        'the string ends before this. To keep a " in it, write """triple quotes""".',
      );
    } else if (this.at('name')) {
      this.fail(token, `expected a colon after ${token.text}. Text goes in double quotes.`);
    } else this.expected('a key such as name:, or }');
    this.take();
    return undefined;
  }

  /** A string without its closing quote ran on to the next one's opening quote: read that again. */
  private reopenString(string: Token): undefined {
    this.fail(string, 'this string seems to have no closing ".');
    this.lexer.position = this.lexer.endOfLine(string.start);
    this.token = this.lexer.next();
    this.ahead = this.lexer.next();
  }

  private value(): Value | undefined {
    const { kind, start, end, text } = this.token;
    const isKey = kind === 'name' && this.ahead.kind === ':';
    if (isKey || this.atStatement()) return this.expected(A_VALUE, this.previous);
    switch (kind) {
      case 'string':
      case 'number':
        this.take();
        return { kind, start, end, text };
      case 'constant':
      case 'variable':
        this.take();
        return { kind, start, end, name: text };
      case 'time':
        this.take();
        return { kind, start, end, seconds: secondsOf(text) };
      case 'name':
        if (this.ahead.kind === '(') return this.hash();
        this.take();
        return text === 'true' || text === 'false'
          ? { kind: 'boolean', start, end, value: text === 'true' }
          : { kind: 'symbol', start, end, name: text };
      case '{':
        return this.bareJson();
      default:
        return this.expected(A_VALUE);
    }
  }

  private bareJson(): undefined {
    this.fail(this.token, 'write JSON in a string: """{"key": "value"}""".');
    let depth = 0;
    do {
      const { kind } = this.take();
      if (kind === '{' || kind === '}') depth += kind === '{' ? 1 : -1;
    } while (depth > 0 && !this.atStatement());
  }

  private hash(): Value | undefined {
    const name = this.take();
    this.take();
    const scheme = HASH_SCHEMES.find((known) => known === name.text);
    if (!scheme) {
      const hint =
        name.text === 'now'
          ? ' Write now.'
          : didYouMean(name.text, HASH_SCHEMES) || ' Use sql {…}.';
      return this.fail(name, `the only functions are ${HASH_SCHEMES.join(', ')}.${hint}`);
    }
    if (!this.at('string') && !this.at('constant') && !this.at('variable')) {
      return this.expected('a password in quotes, or env.DEMO_PASSWORD');
    }
    const password = this.value();
    if (!password || !this.at(')')) return this.expected(') after the password');
    return { kind: 'hash', start: name.start, end: this.take().end, scheme, password };
  }
}

/** Reads all that it can. What it cannot is in `diagnostics`. */
export function parseProgram(diagnostics: Diagnostics): Program {
  return new Parser(diagnostics).program();
}
