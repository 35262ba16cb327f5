import { lineAt } from '../../support/problems.js';
import { didYouMean } from '../../support/suggest.js';
import type { Diagnostics } from './diagnostics.js';
import { SEED_LIMITS } from './limits.js';
import type {
  Argument,
  Command,
  Between,
  Lookup,
  Picked,
  Template,
  HashScheme,
  Literal,
  LoopHead,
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

/** A value with its constants looked up. */
export type Written =
  Literal | Hash | Lookup | Template<Written> | Picked<Written> | Between<Written>;

/** A command with its constants looked up, one value per key. Spans the command's name. */
export interface WrittenCall extends Span {
  name: string;
  args: Argument<Written>[];
  /** The symbol that `as:` binds. */
  symbol?: string;
  /** Where a macro was used to make this call. */
  macroUse?: Span;
  /** An error in its arguments has been reported. */
  broken: boolean;
}

export interface Loop extends Span {
  head: LoopHead<Written> | undefined;
  body: Item[];
  /** The fewest statements that one pass comes to. */
  least: number;
}

export type Item = WrittenCall | Loop;

/** What a script comes to, and what must be at hand before it can be planned. */
export interface Expansion {
  calls: Item[];
  hashes: Hash[];
  /** The names in its `csv("…")`. */
  files: Extract<Literal, { kind: 'string' }>[];
  /** Whether it has a `fake.` value or a `fake_` command. */
  fakes: boolean;
}

/** Refuses a script whose loops come to this many statements, if that is too many. */
export function checkSize(statements: number, at: Span, diagnostics: Diagnostics): void {
  if (statements <= SEED_LIMITS.statements) return;
  const most = SEED_LIMITS.statements.toLocaleString('en');
  diagnostics.refuse(
    at,
    `a script may have ${most} statements, and each pass of a loop counts. This goes past that: use smaller counts.`,
  );
}

/** The fewest passes that a loop makes, as far as its head tells. */
function leastPasses(head: Loop['head']): number {
  const count = head?.kind === 'repeat' ? head.count : undefined;
  const low = count?.kind === 'between' ? count.low : count;
  return low?.kind === 'number' ? Math.max(0, Number(low.text)) : 0;
}

const leastOf = (item: Item): number => ('body' in item ? leastPasses(item.head) * item.least : 1);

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
  readonly needs: Omit<Expansion, 'calls'> = { hashes: [], files: [], fakes: false };
  private room: number = SEED_LIMITS.arguments;
  /** How many more parts the value at hand may have. */
  private parts = 0;
  private readonly constants;
  private readonly macros;
  private readonly macroCalls = new Map<string, WrittenCall>();
  /** What each constant comes to once `$a = $b` is followed; undefined where that fails. */
  private readonly ends = new Map<string, Value | undefined>();

  constructor(
    program: Program,
    private readonly diagnostics: Diagnostics,
  ) {
    this.constants = definitionsOf('constant', program, diagnostics);
    this.macros = definitionsOf('macro', program, diagnostics);
  }

  block(statements: Statement[], inLoop: boolean): Item[] {
    const { diagnostics } = this;
    const items: Item[] = [];
    let size = 0;
    for (const statement of statements) {
      if (diagnostics.isFull) break;
      if (inLoop && (statement.kind === 'constant' || statement.kind === 'macro')) {
        diagnostics.error(
          statement,
          'a definition holds for the whole script. Move it out of the loop.',
        );
      }
      const item = statement.kind === 'loop' ? this.loop(statement) : this.call(statement);
      if (!item) continue;
      items.push(item);
      checkSize((size += leastOf(item)), statement, diagnostics);
      if ('args' in item && (this.room -= item.args.length) < 0) {
        const most = SEED_LIMITS.arguments.toLocaleString('en');
        diagnostics.refuse(statement, `a script may have ${most} arguments in all. Split it.`);
      }
    }
    return items;
  }

  private loop({ start, end, head, body }: Extract<Statement, { kind: 'loop' }>): Loop {
    const items = this.block(body, true);
    const least = items.reduce((sum, item) => sum + leastOf(item), 0);
    return { start, end, head: head && this.head(head), body: items, least: Math.max(1, least) };
  }

  private head(head: LoopHead<Value>): Loop['head'] {
    if (head.kind === 'members') return head;
    const value = this.resolve(head.kind === 'csv' ? head.file : head.count);
    if (!value) return undefined;
    if (head.kind === 'repeat') return { ...head, count: value };
    if (value.kind !== 'string') {
      return this.diagnostics.error(value, 'csv takes a name in quotes: csv("products.csv").');
    }
    this.needs.files.push(value);
    return { ...head, file: value };
  }

  private call(statement: Statement): WrittenCall | undefined {
    if (statement.kind === 'command') return this.command(statement);
    if (statement.kind === 'time-of-day') {
      const { start, end, hour: h, minute: m, second: s } = statement;
      const args = Object.entries({ h, m, s }).map(([key, number]): Argument<Written> => {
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

  private command({ start, end, name, args, broken }: Command): WrittenCall {
    const call: WrittenCall = { start, end, name, args: [], broken: broken ?? false };
    if (name.startsWith('fake_')) this.needs.fakes = true;
    for (const argument of lastOfEachKey(args)) {
      const { key, quoted } = argument;
      const value = this.resolve(argument.value);
      if (!value) call.broken = true;
      else if (key !== 'as' || quoted) {
        call.args.push(
          value === argument.value ? (argument as Argument<Written>) : { ...argument, value },
        );
      } else if (value.kind === 'symbol') call.symbol = value.name;
      else this.diagnostics.error(value, 'as: takes a symbol, without quotes: as: alice.');
    }
    return call;
  }

  /** The result stands where `written` does, so that an error about it points at the use. */
  private resolve(written: Value, depth = 0): Written | undefined {
    const { start, end } = written;
    if (depth === 0) this.parts = SEED_LIMITS.parts;
    if (depth > SEED_LIMITS.depth || this.parts-- < 0) {
      return this.diagnostics.error(
        written,
        'this is defined in terms of itself, or is too large.',
      );
    }
    const value = this.follow(written);
    if (!value) return undefined;
    switch (value.kind) {
      case 'constant':
        return undefined;
      case 'variable':
        return this.diagnostics.error(
          written,
          `a variable is a secret, for a hash alone: bcrypt(env.${value.name}).`,
        );
      case 'hash':
        return this.hash({ ...value, start, end });
      case 'template':
      case 'pick':
      case 'between':
        return this.compound({ ...value, start, end }, depth + 1);
      default:
        if (value.kind === 'fake') this.needs.fakes = true;
        return value === written ? value : { ...value, start, end };
    }
  }

  private compound(
    value: Extract<Value, { kind: 'template' | 'pick' | 'between' }>,
    depth: number,
  ): Written | undefined {
    let isWhole = true;
    const part = (inner: Value): Written => {
      const resolved = isWhole ? this.resolve(inner, depth) : undefined;
      isWhole = resolved !== undefined;
      return resolved as Written;
    };
    let made: Written;
    if (value.kind === 'template') made = { ...value, parts: value.parts.map(part) };
    else if (value.kind === 'between')
      made = { ...value, low: part(value.low), high: part(value.high) };
    else made = { ...value, choices: value.choices.map((c) => ({ ...c, value: part(c.value) })) };
    return isWhole ? made : undefined;
  }

  private hash(value: Extract<Value, { kind: 'hash' }>): Hash | undefined {
    const password = this.follow(value.password);
    if (password?.kind !== 'string' && password?.kind !== 'variable') {
      return password && this.diagnostics.error(value.password, 'a password must be a string.');
    }
    const hash = { ...value, password };
    this.needs.hashes.push(hash);
    return hash;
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

/** Writes out macros, constants and `[09:00]`, which leaves calls and loops. */
export function expand(program: Program, diagnostics: Diagnostics): Expansion {
  const expander = new Expander(program, diagnostics);
  return { calls: expander.block(program.statements, false), ...expander.needs };
}
