import { ShowrunnerError } from '../support/errors.js';
import type { Secrets } from '../support/secrets.js';
import { didYouMean } from '../support/suggest.js';
import { howToSet } from '../support/wording.js';

/** What a seed bound with `as:`, by symbol. */
export type Cast = Record<string, unknown>;

export interface Values {
  cast: Cast;
  /** By the name in `as`. Only a demo with a `request` has them; elsewhere `${reply...}` is text. */
  replies?: Record<string, unknown>;
  /** What `${demo.run_id}` stands for. */
  runId?: string;
  env: Record<string, string | undefined>;
  /** Learns each variable that is read. */
  secrets: Secrets;
}

const PLACEHOLDER =
  /\$\$\{|\$\{(?:env\.(DEMO_\w*)|seed\.([A-Za-z]\w*)((?:\.[^.{}]+)+)|reply((?:\.[^.{}]+)+)|demo\.run_id)\}/g;

export const RUN_ID = '${demo.run_id}';

/** Five digits, which make a name or a code unique where the app keeps each run's records. */
export const newRunId = (): string => String(10_000 + Math.floor(Math.random() * 90_000));

/** A text with this run's id written as its placeholder, or as `standIn`. */
export function withoutRunId(text: string, runId?: string, standIn = RUN_ID): string {
  return runId ? text.replace(new RegExp(`(?<!\\d)${runId}(?!\\d)`, 'g'), () => standIn) : text;
}

/** Applies `change` to every string in a step, a target or any other plain data. */
export function mapText<T>(
  value: T,
  change: (text: string, key?: string) => string,
  key?: string,
): T {
  if (typeof value === 'string') return change(value, key) as T;
  if (Array.isArray(value)) return value.map((item: unknown) => mapText(item, change, key)) as T;
  if (value === null || typeof value !== 'object') return value;
  const entries = Object.entries(value).map(([name, item]) => [name, mapText(item, change, name)]);
  return Object.fromEntries(entries) as T;
}

/** A cast value as a page would show it. */
export function castText(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return value === null ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

const SOURCES = {
  cast: { whole: 'The cast', part: "The seed's", none: ' Name a seed that binds it with "as:".' },
  replies: {
    whole: 'The list of replies',
    part: "The reply's",
    none: ' Name it with "as:" in an earlier request.',
  },
};

function lookUp(values: Values, source: keyof typeof SOURCES, path: string): unknown {
  const { whole, part, none } = SOURCES[source];
  let value: unknown = values[source];
  let owner = whole;
  for (const key of path.split('.')) {
    const keys = value !== null && typeof value === 'object' ? Object.keys(value) : [];
    if (!keys.includes(key)) {
      const hint =
        didYouMean(key, keys) ||
        (keys.length > 0 ? ` It has ${keys.slice(0, 20).join(', ')}.` : '') ||
        (owner === whole ? none : '');
      throw new ShowrunnerError('VALUE_MISSING', `${owner} has no "${key}".${hint}`);
    }
    value = (value as Record<string, unknown>)[key];
    owner = `${part} "${key}"`;
  }
  return value;
}

function fromEnv(name: string, { env, secrets }: Values): string {
  const value = env[name];
  if (value === undefined) {
    throw new ShowrunnerError(
      'VALUE_MISSING',
      `The variable ${name} is not set. ${howToSet(name)}`,
    );
  }
  secrets.add(value);
  return value;
}

/** What a match of PLACEHOLDER stands for; undefined where it is only text. */
function valueOf([whole, variable, symbol, path, reply]: string[], values: Values): unknown {
  if (whole === RUN_ID) return values.runId;
  if (variable) return fromEnv(variable, values);
  if (symbol) return lookUp(values, 'cast', symbol + path);
  return reply && values.replies ? lookUp(values, 'replies', reply.slice(1)) : undefined;
}

function fill(text: string, values: Values, present = (found: string): string => found): string {
  return text.replace(PLACEHOLDER, (...match: string[]) => {
    const value = valueOf(match, values);
    return value === undefined ? match[0]!.replace('$$', '$') : present(castText(value));
  });
}

const JOINED = /(?:[\p{L}\d]|(?<!\$)\$\{(?:env|seed)\.[^{}]+\})+/gu;

/** A short secret is masked only as a word, so a word that a demo builds on one is a secret too. */
function learnJoined(text: string, values: Values): void {
  if (!text.includes('${env.')) return;
  for (const [word] of text.matchAll(JOINED)) {
    if (referencesIn(word).variables.length > 0) values.secrets.add(fill(word, values));
  }
}

/**
 * Fills in `${seed...}`, `${reply...}` and `${env.DEMO_*}` throughout a step or a text, in one pass:
 * a value is never read as a placeholder itself. `present` can wrap each value on its way in.
 */
export function interpolate<T>(
  value: T,
  values: Values,
  present: (value: string, key?: string) => string = (found) => found,
): T {
  return mapText(value, (text, key) => {
    learnJoined(text, values);
    return fill(text, values, (found) => present(found, key));
  });
}

/** Like `interpolate`, but a placeholder that stands alone keeps its type: an id stays a number. */
export function interpolateJson(json: unknown, values: Values): unknown {
  return mapText(json, (text) => {
    const [match] = text.matchAll(PLACEHOLDER);
    const value = match?.[0] === text ? valueOf(match, values) : undefined;
    return (value === undefined ? interpolate(text, values) : value) as string;
  });
}

export function readsReply(value: unknown): boolean {
  return /(?<!\$)\$\{reply\./.test(JSON.stringify(value));
}

/** The `DEMO_*` variables and the cast symbols that a step or a text refers to. */
export function referencesIn(value: unknown): { variables: string[]; symbols: string[] } {
  const [variables, symbols] = [new Set<string>(), new Set<string>()];
  mapText(value, (text) => {
    for (const [, variable, symbol] of text.matchAll(PLACEHOLDER)) {
      if (variable) variables.add(variable);
      if (symbol) symbols.add(symbol);
    }
    return text;
  });
  return { variables: [...variables], symbols: [...symbols] };
}

/** Text from a page, written so that interpolation gives it back unchanged. */
export function escapeText(text: string): string {
  return text.replaceAll('${', () => '$${');
}
