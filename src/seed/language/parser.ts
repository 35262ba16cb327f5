import type { Diagnostics } from './diagnostics.js';
import { secondsOf, type Token } from './lexer.js';
import { SEED_LIMITS } from './limits.js';
import type { Argument, Command, LoopHead, Program, Statement, Value } from './syntax.js';
import { Tokens } from './tokens.js';
import { readOperand, readValue } from './values.js';

const A_STATEMENT = 'a command such as add_user {…}, a time such as [09:00], $name = … or @macro';

/** Reports at most one error per statement, then finds the next statement and reads on. */
class Parser extends Tokens {
  private count = 0;

  /** The statements up to the script's end, or inside a loop up to its `}`. */
  block(depth: number): Statement[] {
    const statements: Statement[] = [];
    const atEnd = (): boolean => this.at('end') || (depth > 0 && this.at('}'));
    while (!atEnd() && !this.diagnostics.isFull) {
      if (this.count++ === SEED_LIMITS.statements) {
        const most = SEED_LIMITS.statements.toLocaleString('en');
        this.diagnostics.refuse(this.token, `a script may have ${most} statements. Split it.`);
      }
      this.failed = false;
      const statement = this.atLoop() ? this.loop(depth + 1) : this.statement();
      if (statement) statements.push(statement);
      while (this.failed && !atEnd() && !this.atNext() && !this.startsLine()) this.take();
    }
    return statements;
  }

  private atNext(): boolean {
    return this.atStatement() || this.atLoop();
  }

  private statement(): Statement | undefined {
    const { kind, start, end, text: name } = this.token;
    if (kind === 'name') return this.atMacro() ? this.macro() : this.command();
    if (kind === 'time-of-day') return this.timeOfDay();
    if (kind === 'constant' || kind === 'macro-use') {
      this.take();
      if (kind === 'macro-use') return { kind, start, end, name };
      const value = this.equals(`$${name}`) ? readValue(this) : undefined;
      return { kind, start, end, name, value };
    }
    this.expected(A_STATEMENT);
    this.take();
    return undefined;
  }

  private loop(depth: number): Statement | undefined {
    const word = this.take();
    if (depth > SEED_LIMITS.depth) {
      this.diagnostics.refuse(word, `loops may nest ${SEED_LIMITS.depth} deep.`);
    }
    const head = word.text === 'repeat' ? this.repeat() : this.each();
    if (!this.at('{')) this.expected(`{ and the statements for ${word.text} to run`);
    const isBroken = this.failed;
    while (!this.at('{') && !this.at('end') && !this.startsLine()) this.take();
    if (!this.at('{')) return undefined;
    const open = this.take();
    const body = this.block(depth);
    // A command that was never closed has taken the loop's } already.
    this.failed = this.at('end') && this.diagnostics.failed;
    if (this.at('}')) this.take();
    else this.fail(open, `this { is never closed. End the loop with }.`);
    return {
      kind: 'loop',
      start: word.start,
      end: word.end,
      head: isBroken ? undefined : head,
      body,
    };
  }

  private variable(example: string): string | undefined {
    return this.at('name') ? this.take().text : this.expected(`a name: ${example}`);
  }

  private repeat(): LoopHead<Value> | undefined {
    const count = readOperand(this);
    const name = this.skip('as') ? this.variable('repeat 5 as n {…}') : undefined;
    if (!count || !this.skip('over')) return count && { kind: 'repeat', count, name };
    if (!this.at('duration')) {
      return this.fail(this.token, 'over takes a length of time in w, d, h, m or s: over 90d.');
    }
    const seconds = secondsOf(this.take().text);
    return { kind: 'repeat', count, name, over: { seconds, workdays: this.skip('workdays') } };
  }

  private each(): LoopHead<Value> | undefined {
    const example = 'each c in customer {…}, or each row in csv("FILE") {…}';
    const name = this.variable(example);
    if (name === undefined || !this.skip('in') || !this.at('name')) return this.expected(example);
    const { start, end, text: symbol } = this.take();
    if (symbol !== 'csv' || !this.at('(')) return { kind: 'members', name, start, end, symbol };
    this.take();
    const file = readOperand(this);
    if (!file || !this.at(')')) return this.expected(') after the name of the file');
    this.take();
    return { kind: 'csv', name, file };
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
      if (this.atLoop()) this.fail(this.token, 'a macro stands for one command, not for a loop.');
      else if (this.at('name')) command = this.command();
      else this.expected('the command that it stands for');
    }
    return { kind: 'macro', start, end, name, command };
  }

  private command(): Command | undefined {
    const { start, end, text: name } = this.take();
    if (!this.at('{')) return this.expected(`{ after ${name}`, this.previous);
    const open = this.take();
    const command: Command = { kind: 'command', start, end, name, args: [] };
    while (!this.at('}') && !this.atNext()) {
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
    const value = readValue(this);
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
    this.skipLineOf(string);
  }
}

/** Reads all that it can. What it cannot is in `diagnostics`. */
export function parseProgram(diagnostics: Diagnostics): Program {
  return { statements: new Parser(diagnostics).block(0) };
}
