import { lineAt } from '../../support/problems.js';
import { didYouMean } from '../../support/suggest.js';
import type { Diagnostics } from './diagnostics.js';
import { SEED_LIMITS } from './limits.js';
import type {
  Argument,
  Command,
  HashScheme,
  Literal,
  Program,
  Span,
  Statement,
  Value,
} from './syntax.js';

/** A password and its scheme. `hashed` is filled in just before the script is planned. */
export interface Hash extends Span {
  kind: 'hash';
  scheme: HashScheme;
  password: Extract<Value, { kind: 'string' | 'variable' }>;
  hashed?: string;
}
export type Given = Literal | Hash;

/** A command with its constants looked up, one value per key. Spans the command's name. */
export interface Call extends Span {
  name: string;
  args: Argument<Given>[];
  /** The symbol that `as:` binds. */
  symbol?: string;
  /** Where a macro was used to make this call. */
  macroUse?: Span;
  /** An error in its arguments has been reported. */
  broken: boolean;
}

type Definition = Extract<Statement, { kind: 'constant' | 'macro' }>;

function definitionsOf<Kind extends Definition['kind']>(
  kind: Kind,
  program: Program,
  diagnostics: Diagnostics,
): Map<string, Definition & { kind: Kind }> {
  const found = new Map<string, Definition & { kind: Kind }>();
  for (const statement of program.statements) {
    if (statement.kind !== kind) continue;
    const definition = statement as Definition & { kind: Kind };
    const earlier = found.get(definition.name);
    if (earlier) {
      const name = `${kind === 'macro' ? 'macro ' : '$'}${definition.name}`;
      const line = lineAt(diagnostics.source, earlier.start);
      diagnostics.warn(
        definition,
        `${name} is also defined on line ${line}. The last definition holds everywhere, even above it.`,
      );
    }
    found.set(definition.name, definition);
  }
  return found;
}

function lastOfEachKey(args: Argument[]): Iterable<Argument> {
  const latest = new Map<string, Argument>();
  for (const argument of args)
    latest.set(argument.quoted ? `"${argument.key}` : argument.key, argument);
  return latest.size === args.length ? args : latest.values();
}

class Expander {
  private readonly constants;
  private readonly macros;
  private readonly macroCalls = new Map<string, Call>();
  /** What each constant comes to once `$a = $b` is followed; undefined where that fails. */
  private readonly ends = new Map<string, Value | undefined>();

  constructor(
    program: Program,
    private readonly diagnostics: Diagnostics,
  ) {
    this.constants = definitionsOf('constant', program, diagnostics);
    this.macros = definitionsOf('macro', program, diagnostics);
  }

  call(statement: Statement): Call | undefined {
    if (statement.kind === 'command') return this.command(statement);
    if (statement.kind === 'time-of-day') {
      const { start, end, hour: h, minute: m, second: s } = statement;
      const args = Object.entries({ h, m, s }).map(([key, number]): Argument<Given> => {
        const value = { kind: 'number', start, end, text: String(number) } as const;
        return { start, end, key, quoted: false, value };
      });
      return { start, end, name: 'set_clock', args, broken: false };
    }
    if (statement.kind !== 'macro-use') return undefined;
    const { name } = statement;
    const macro = this.macros.get(name);
    if (macro) {
      const call = this.macroCalls.get(name) ?? (macro.command && this.command(macro.command));
      if (call) this.macroCalls.set(name, call);
      return call && { ...call, macroUse: statement };
    }
    const hint = didYouMean(name, this.macros.keys()) || ` Define it: macro ${name} = command {…}`;
    return this.diagnostics.error(statement, `there is no macro "${name}".${hint}`);
  }

  private command({ start, end, name, args, broken }: Command): Call {
    const call: Call = { start, end, name, args: [], broken: broken ?? false };
    for (const argument of lastOfEachKey(args)) {
      const { key, quoted } = argument;
      const value = this.resolve(argument.value);
      if (!value) call.broken = true;
      else if (key !== 'as' || quoted) {
        call.args.push(
          value === argument.value ? (argument as Argument<Given>) : { ...argument, value },
        );
      } else if (value.kind === 'symbol') call.symbol = value.name;
      else this.diagnostics.error(value, 'as: takes a symbol, without quotes: as: alice.');
    }
    return call;
  }

  /** The result stands where `written` does, so that an error about it points at the use. */
  private resolve(written: Value): Given | undefined {
    const { start, end } = written;
    const value = this.follow(written);
    if (value?.kind === 'variable') {
      const example = `bcrypt(env.${value.name})`;
      return this.diagnostics.error(
        written,
        `a variable is a secret, for a hash alone: ${example}.`,
      );
    }
    if (value?.kind !== 'hash') {
      return (value === written ? value : value && { ...value, start, end }) as Literal | undefined;
    }
    const password = this.follow(value.password);
    if (password?.kind === 'string' || password?.kind === 'variable') {
      return { kind: 'hash', start, end, scheme: value.scheme, password };
    }
    return password && this.diagnostics.error(value.password, 'a password must be a string.');
  }

  private follow(first: Value): Value | undefined {
    if (first.kind !== 'constant') return first;
    const chain = new Set<string>();
    let value: Value | undefined = first;
    while (value?.kind === 'constant') {
      const name: string = value.name;
      if (this.ends.has(name)) {
        value = this.ends.get(name);
      } else if (chain.has(name)) {
        value = this.diagnostics.error(value, `$${name} is defined in terms of itself.`);
      } else if (this.constants.has(name)) {
        chain.add(name);
        value = this.constants.get(name)?.value;
      } else {
        const hint = didYouMean(name, this.constants.keys()) || ` Define it: $${name} = "…"`;
        value = this.diagnostics.error(value, `there is no constant $${name}.${hint}`);
      }
    }
    for (const name of chain) this.ends.set(name, value);
    return value;
  }
}

/** Writes out macros, constants and `[09:00]`, which leaves a plain list of calls. */
export function expand(program: Program, diagnostics: Diagnostics): Call[] {
  const expander = new Expander(program, diagnostics);
  const calls: Call[] = [];
  let room: number = SEED_LIMITS.arguments;
  for (const statement of program.statements) {
    if (diagnostics.isFull) break;
    const call = expander.call(statement);
    if (!call) continue;
    calls.push(call);
    room -= call.args.length;
    if (room < 0) {
      const most = SEED_LIMITS.arguments.toLocaleString('en');
      diagnostics.refuse(statement, `a script may have ${most} arguments in all. Split it.`);
    }
  }
  return calls;
}
