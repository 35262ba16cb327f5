import { ShowrunnerError } from '../support/errors.js';
import type { Secrets } from '../support/secrets.js';
import { didYouMean } from '../support/suggest.js';

/** What a seed bound with `as:`, by symbol. */
export type Cast = Record<string, unknown>;

export interface Values {
  cast: Cast;
  env: Record<string, string | undefined>;
  /** Learns each variable that is read. */
  secrets: Secrets;
}

const PLACEHOLDER = /\$\$\{|\$\{(?:env\.(DEMO_\w*)|seed\.([A-Za-z]\w*)((?:\.[^.{}]+)+))\}/g;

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

function fromCast(cast: Cast, symbol: string, path: string[]): string {
  let value: unknown = cast;
  let owner = 'The cast';
  for (const key of [symbol, ...path]) {
    const keys = value !== null && typeof value === 'object' ? Object.keys(value) : [];
    if (!keys.includes(key)) {
      const hint =
        didYouMean(key, keys) ||
        (keys.length > 0 ? ` It has ${keys.slice(0, 20).join(', ')}.` : '') ||
        (value === cast ? ' Name a seed that binds it with "as:".' : '');
      throw new ShowrunnerError('VALUE_MISSING', `${owner} has no "${key}".${hint}`);
    }
    value = (value as Record<string, unknown>)[key];
    owner = `The seed's "${key}"`;
  }
  return castText(value);
}

function fromEnv(name: string, { env, secrets }: Values): string {
  const value = env[name];
  if (value === undefined) {
    throw new ShowrunnerError(
      'VALUE_MISSING',
      `The variable ${name} is not set. Set it in the environment that starts Showrunner.`,
    );
  }
  secrets.add(value);
  return value;
}

function fill(text: string, values: Values, present = (found: string): string => found): string {
  return text.replace(PLACEHOLDER, (_all, variable?: string, symbol?: string, path?: string) => {
    if (variable) return present(fromEnv(variable, values));
    if (!symbol || !path) return '${';
    return present(fromCast(values.cast, symbol, path.slice(1).split('.')));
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
 * Fills in `${seed.SYMBOL.COLUMN}` and `${env.DEMO_*}` throughout a step or a text, in one pass:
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
