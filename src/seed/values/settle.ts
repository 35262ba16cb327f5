import { messageOf } from '../../support/errors.js';
import { Person } from '../fake/person.js';
import type { Written, WrittenCall } from '../language/expand.js';
import { SEED_LIMITS } from '../language/limits.js';
import type { Argument, Formula, Span } from '../language/syntax.js';
import type { Call, Given, Later, Meaning } from '../runner/call.js';
import type { Plain } from '../runner/member.js';
import { meaningOf, reportUnbound } from '../runner/cast.js';
import type { Planning } from '../runner/planning.js';
import { between } from './between.js';
import { columnMeaning, plainOf } from './columns.js';
import { mix, Random } from './random.js';

type Of<Kind> = Extract<Formula<Written>, { kind: Kind }>;

const FORMULAS = new Set(['column', 'any', 'fake', 'template', 'pick', 'between']);
const isFormula = (value: Written): value is Formula<Written> => FORMULAS.has(value.kind);

/** Whether another draw could give another value. */
export function isRandom(value: Written): boolean {
  if (value.kind === 'template') return value.parts.some(isRandom);
  return isFormula(value) && value.kind !== 'column';
}

export function isPlain({ args }: WrittenCall): boolean {
  return !args.some(({ value }) => isFormula(value));
}

function textIn(value: Plain): string {
  if (value.kind === 'null') return '';
  if (value.kind === 'time') return new Date(value.time).toISOString();
  return value.kind === 'boolean' ? String(value.value) : value.text;
}

function joinTexts(parts: Plain[]): Plain {
  const text = parts.map(textIn).join('');
  if (text.length <= SEED_LIMITS.templateLength) return { kind: 'string', text };
  throw new Error(
    `a template may make ${SEED_LIMITS.templateLength.toLocaleString('en')} characters.`,
  );
}

/** Works out the formulas of one call, or of a loop's head, for one pass. */
export class Settler {
  /** How often the value at hand has been drawn again, because it was taken. */
  attempt = 0;
  private person: Person | undefined;
  private readonly asked: string[] = [];

  constructor(
    private readonly planning: Planning,
    private readonly seed: number,
  ) {}

  /** Undefined once an error has been reported. */
  settle(value: Written, seed: number): Given | undefined {
    if (!isFormula(value)) {
      const counter = value.kind === 'symbol' && this.planning.members.get(value.name)?.counter;
      return counter ? this.given(value, { kind: 'number', text: String(counter) }) : value;
    }
    if (value.kind === 'pick') {
      const index = new Random(seed).weighted(value.choices.map(({ weight = 1 }) => weight));
      return this.settle(value.choices[index]?.value as Written, mix(seed, index));
    }
    try {
      const meaning = this.meaning(value, seed);
      return meaning && this.given(value, meaning);
    } catch (error) {
      return this.planning.diagnostics.error(value, messageOf(error));
    }
  }

  private given({ start, end }: Span, meaning: Meaning): Given {
    const { kind } = meaning;
    if (kind === 'boolean') return { kind, start, end, value: meaning.value };
    if (kind !== 'string' && kind !== 'number') return { kind: 'meant', start, end, meaning };
    return { kind, start, end, text: meaning.text, readAs: meaning.readAs, isComputed: true };
  }

  private meaning(value: Exclude<Formula<Written>, Of<'pick'>>, seed: number): Meaning | undefined {
    const { planning } = this;
    switch (value.kind) {
      case 'column': {
        const member = planning.members.get(value.symbol);
        if (member) return columnMeaning(member, value.column);
        if (value.symbol !== 'fake') return reportUnbound(value, value.symbol, planning);
        throw new Error('write fake.MODULE.METHOD, as in fake.person.fullName.');
      }
      case 'any': {
        const pool = planning.history.of(value.symbol);
        if (!pool) return reportUnbound(value, value.symbol, planning);
        return { kind: 'member', member: pool.draw(planning.time, new Random(seed), this.attempt) };
      }
      case 'fake':
        return this.fake(value, seed);
      case 'template':
        return this.combine(value.parts, seed, joinTexts);
      case 'between':
        return this.combine([value.low, value.high], seed, ([low, high]) =>
          between(low as Plain, high as Plain, planning.zone, new Random(seed)),
        );
    }
  }

  /** The first name, email and username that a call asks for are those of one person. */
  private fake({ module, method }: Of<'fake'>, seed: number): Plain {
    const { fakes, time } = this.planning;
    const path = `${module}.${method}`;
    const trait = Person.TRAITS.get(path);
    if (!trait) return plainOf(fakes.call(module, method, seed, time));
    this.person ??= new Person(fakes, this.seed);
    const person = this.asked.includes(path) ? new Person(fakes, seed) : this.person;
    this.asked.push(path);
    return { kind: 'string', text: trait(person) };
  }

  /** At once, or when the script runs if a part has to wait for a row. */
  private combine(
    values: Written[],
    seed: number,
    make: (parts: Plain[]) => Plain,
  ): Plain | Later | undefined {
    const parts: (Plain | Later)[] = [];
    for (const [index, value] of values.entries()) {
      const given = this.settle(value, mix(seed, index));
      const meaning = given && meaningOf(given, this.planning);
      if (!meaning) return undefined;
      if (meaning.kind === 'word') return reportUnbound(value, meaning.name, this.planning);
      parts.push(meaning.kind === 'member' ? columnMeaning(meaning.member) : meaning);
    }
    const members = parts.flatMap((part) => (part.kind === 'later' ? part.members : []));
    if (members.length === 0) return make(parts as Plain[]);
    const get = (early?: boolean): Plain =>
      make(parts.map((part) => (part.kind === 'later' ? part.get(early) : part)));
    return { kind: 'later', members, get };
  }
}

/** A call for the pass at hand. `attemptOf` says how often an argument has been drawn again. */
export function settleCall(
  written: WrittenCall,
  seed: number,
  planning: Planning,
  attemptOf?: (argument: Argument<Written>) => number,
): Call {
  const attempts = attemptOf ? written.args.map(attemptOf) : [];
  const ownSeed = attempts.reduce((sum, attempt) => (attempt > 0 ? mix(sum, attempt) : sum), seed);
  const { start, end, name, symbol, macroUse, broken } = written;
  const { pass } = planning.diagnostics;
  const call: Call = { start, end, name, symbol, macroUse, broken, args: [], pass, seed: ownSeed };
  const settler = new Settler(planning, ownSeed);
  for (const [index, argument] of written.args.entries()) {
    settler.attempt = attempts[index] ?? 0;
    const value = settler.settle(argument.value, mix(mix(seed, index), settler.attempt));
    if (!value) call.broken = true;
    else
      call.args.push(
        value === argument.value ? (argument as Argument<Given>) : { ...argument, value },
      );
  }
  return call;
}
