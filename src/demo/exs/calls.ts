import { didYouMean } from '../../support/suggest.js';
import { describeFlaw } from '../../support/validate.js';
import { escapeText } from '../interpolate.js';
import { readStep } from '../parse-step.js';
import type { Step } from '../steps.js';
import type { Fault } from './strings.js';
import { isGroup, isSign, type Token } from './tokens.js';

/** A run of tokens between commas. */
export type Item = [Token, ...Token[]];

/** Stops the reading of one call; the others are still read. */
export class BadCall extends Error {
  readonly fault: Fault;

  constructor(at: Pick<Fault, 'start' | 'end'>[], message: string) {
    super(message);
    this.fault = { start: at[0]?.start ?? 0, end: at.at(-1)?.end ?? 0, message };
  }
}

/** Splits at commas, and allows one at the end. Any other spare comma is an item, to be refused. */
export function itemsOf(group: Token): Item[] {
  const items: Item[] = [];
  let current: Item | undefined;
  for (const token of group.inside) {
    if (isSign(token, ',') && current) current = undefined;
    else if (isSign(token, ',')) items.push([token]);
    else if (current) current.push(token);
    else items.push((current = [token]));
  }
  return items;
}

/** A string, or several joined by `<>`. */
function text(item: Item): string {
  const stray = item.find((token, at) => (at % 2 ? !isSign(token, '<>') : token.kind !== 'string'));
  if (stray?.kind === 'string') throw new BadCall([stray], 'a comma is missing before this.');
  if (stray || item.length % 2 === 0) {
    const message = 'expected text in double quotes. No Elixir is run, so write the value out.';
    throw new BadCall(item, message);
  }
  const fault = item.find((token) => token.fault)?.fault;
  if (fault) throw new BadCall([fault], fault.message);
  return escapeText(item.map((token) => (token.kind === 'string' ? token.text : '')).join(''));
}

function textOrNil(item: Item): string | null {
  const [only] = item;
  return item.length === 1 && only.kind === 'name' && only.text === 'nil' ? null : text(item);
}

function milliseconds(item: Token[]): number {
  const [only] = item;
  const value = only?.kind === 'number' ? Number(only.text.replace(/(?<=\w)_(?=\w)/g, '')) : NaN;
  if (item.length === 1 && Number.isInteger(value)) return value;
  throw new BadCall(item, 'expected a whole number of milliseconds, such as 1500.');
}

/** `per_char_ms: 20`, with or without its square brackets. */
function typingOptions(item: Item): { per_char_ms?: number } {
  const [option, extra] = item.length === 1 && isGroup(item[0], '[') ? itemsOf(item[0]) : [item];
  if (!option) return {};
  const [key, ...value] = option;
  if (extra || key.kind !== 'key' || key.text !== 'per_char_ms:' || value.length === 0) {
    throw new BadCall(extra ?? option, 'the only option is per_char_ms, as in per_char_ms: 20.');
  }
  return { per_char_ms: milliseconds(value) };
}

interface Helper {
  /** Its arguments; one in brackets is optional. */
  takes: string[];
  /** The step, in a demo file's syntax. */
  step(first: Item, second: Item, third?: Item): object;
}

const HELPERS = new Map<string, Helper>(
  Object.entries({
    subtitle: { takes: ['text | nil'], step: (value) => ({ subtitle: textOrNil(value) }) },
    highlight: { takes: ['target | nil'], step: (target) => ({ highlight: textOrNil(target) }) },
    click: { takes: ['target'], step: (target) => ({ click: text(target) }) },
    fill: {
      takes: ['target', 'text'],
      step: (target, value) => ({ fill: { target: text(target), text: text(value) } }),
    },
    fill_typed: {
      takes: ['target', 'text', '[per_char_ms: N]'],
      step: (target, value, options) => ({
        type: { target: text(target), text: text(value), ...(options && typingOptions(options)) },
      }),
    },
    wait: { takes: ['ms'], step: (ms) => ({ wait: milliseconds(ms) }) },
  } satisfies Record<string, Helper>),
);

/** The names under which a file reaches DemoDirector. The empty one stands for `import`. */
export type Aliases = ReadonlySet<string>;

function partsOf({ text: name }: Token): { owner: string; helper: string } {
  const dot = name.lastIndexOf('.');
  return { owner: name.slice(0, Math.max(0, dot)), helper: name.slice(dot + 1) };
}

export function namesHelper(token: Token, aliases: Aliases): boolean {
  if (token.kind !== 'name') return false;
  const { owner, helper } = partsOf(token);
  return aliases.has(owner) && HELPERS.has(helper);
}

/** The step that one item of the list stands for. Throws a BadCall if it is anything else. */
export function readCall(item: Item, aliases: Aliases): Step {
  const [name, parentheses, extra] = item;
  const known = [...HELPERS.keys()];
  const { owner, helper } = partsOf(name);
  if (name.kind !== 'name' || !isGroup(parentheses, '(')) {
    const message = namesHelper(name, aliases)
      ? `put the arguments in parentheses: ${name.text}(...).`
      : `only calls of ${known.join(', ')} can be imported. No Elixir is run, so write the steps out.`;
    throw new BadCall(item, message);
  }
  const definition = HELPERS.get(helper);
  if (!aliases.has(owner)) {
    const line = owner ? `alias DemoDirector, as: ${owner}` : 'import DemoDirector';
    const fix = definition ? `If it is meant to be, add: ${line}` : 'Write the steps out.';
    throw new BadCall([name], `${name.text} is not a call of DemoDirector. ${fix}`);
  }
  if (!definition) {
    const hint = didYouMean(helper, known) || ` It has ${known.join(', ')}.`;
    throw new BadCall([name], `DemoDirector has no ${helper}.${hint}`);
  }
  if (extra) {
    const cause = extra.kind === 'name' ? 'a comma is missing before this' : 'expected a comma';
    throw new BadCall([extra], `${cause}. The list can hold plain calls only.`);
  }

  const { takes, step } = definition;
  const values = itemsOf(parentheses);
  const [first, second, third] = values;
  const least = takes.filter((argument) => !argument.startsWith('[')).length;
  if (!first || values.length < least || values.length > takes.length) {
    throw new BadCall(item, `expected ${helper}(${takes.join(', ')}).`);
  }
  const result = readStep(step(first, second ?? first, third));
  if (result.flaws) throw new BadCall(item, result.flaws.map(describeFlaw).join(' '));
  return result.step;
}
