import pluralize from 'pluralize';
import { castText, mapText, type Cast } from '../demo/interpolate.js';
import { knownSecrets } from '../support/secrets.js';

/** What a step's literal values may stand for. */
export interface Origins {
  seed?: { cast: Cast; tables: Record<string, string> };
  env: Record<string, string | undefined>;
}

interface Candidate {
  placeholder: string;
  column: string;
  /** What a URL or an id might call its row: the symbol, the table, and the table's last word. */
  nouns: string[];
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const PLACEHOLDER = /(\$\$\{|\$\{[^}]*\})/;
/** Fields that are addresses or identifiers, made of parts. */
const COMPOSITE = new Set([
  'url',
  'css',
  'demo_id',
  'test_id',
  'target',
  'targets',
  'from',
  'to',
  'within',
]);
const PART =
  /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|(?<=[/=])[\w%.@-]*[a-z][\w%.@-]*|(?<![a-z\d.:(])\d+(?![\w.])/gi;

const singular = (word: string): string => pluralize.singular(word.toLowerCase());

function candidatesFor(value: string, { seed }: Origins): Candidate[] {
  return Object.entries(seed?.cast ?? {}).flatMap(([symbol, row]) => {
    const table = seed?.tables[symbol]?.split('.').at(-1) ?? '';
    const nouns = [symbol, table, table.split('_').at(-1) ?? ''].map(singular);
    return Object.entries(typeof row === 'object' && row !== null ? row : {})
      .filter(([column, cell]) => /^\w+$/.test(column) && cell !== null && castText(cell) === value)
      .map(([column]) => ({ placeholder: `\${seed.${symbol}.${column}}`, column, nouns }));
  });
}

const only = (candidates: Candidate[]): string | undefined =>
  candidates.length === 1 ? candidates[0]?.placeholder : undefined;

const isKey = ({ column }: Candidate): boolean => /^(id|pk|uuid)$/i.test(column);

/** A small number could be anyone's id, or a page's, so the word before it must name the row. */
function forNumber(digits: string, before: string, origins: Origins): string | undefined {
  const keys = candidatesFor(digits, origins).filter(isKey);
  const words = (before.replace(/([a-z])Id\b/g, '$1').match(/[a-z]+/gi) ?? []).filter(
    (w) => w !== 'id',
  );
  const word = singular(words.at(-1) ?? '');
  const named = keys.filter(({ nouns }) => nouns.includes(word));
  if (named.length > 0) return only(named);
  const abbreviated = keys.filter(({ nouns }) => word.length === 1 && nouns[1]?.startsWith(word));
  const counts = /^(page|limit|offset|size|per|year|step|v)$/.test(word);
  return only(abbreviated) ?? (digits.length > 2 && !counts ? only(keys) : undefined);
}

/** A row's key also stands in the rows that refer to it; the row itself is the one meant. */
function forText(text: string, origins: Origins): string | undefined {
  const candidates = candidatesFor(text, origins);
  return only(candidates) ?? only(candidates.filter(isKey));
}

function generalizeText(text: string, key: string | undefined, origins: Origins): string {
  if (!COMPOSITE.has(key ?? '')) {
    // One plain word, such as a status, is as likely the app's own.
    const isDistinctive = text.length >= 6 && /[\s@\d]/.test(text) && !/^[\d.]+$/.test(text);
    return (isDistinctive && forText(text, origins)) || text;
  }
  return text.replace(PART, (part: string, offset: number) => {
    if (/^\d+$/.test(part)) return forNumber(part, text.slice(0, offset), origins) ?? part;
    const isName =
      UUID.test(part) || /[\d@-]/.test(part) || candidatesFor(part, origins).some(isSlug);
    return (isName && forText(part, origins)) || part;
  });
}

const isSlug = ({ column }: Candidate): boolean =>
  /^(id|slug|handle|username|subdomain|token|key)$/i.test(column);

/** Applies `change` to what lies between a text's placeholders. */
function betweenPlaceholders(text: string, change: (literal: string) => string): string {
  return text
    .split(PLACEHOLDER)
    .map((piece, index) => (index % 2 === 0 ? change(piece) : piece))
    .join('');
}

/** Writes a secret as its `${env.DEMO_*}`, wherever it stands. */
export function hideSecrets<T>(value: T, env: Origins['env']): T {
  const secrets = knownSecrets(env);
  return mapText(value, (text, key) =>
    key === 'kind'
      ? text
      : secrets.reduce(
          (rest, [name, secret]) =>
            betweenPlaceholders(rest, (literal) =>
              literal.replaceAll(secret, () => `\${env.${name}}`),
            ),
          text,
        ),
  );
}

/**
 * Writes values that came from the seed as `${seed...}`, where only one reading fits, so that a
 * demo still finds its rows when a later run gives them other ids.
 */
export function generalize<T>(value: T, origins: Origins, key?: string): T {
  const fixed = new Set(['kind', 'role', 'sql', 'keys', 'files', 'modifiers']);
  return mapText(
    hideSecrets(value, origins.env),
    (text, field) =>
      fixed.has(field ?? '') || text.includes('${') ? text : generalizeText(text, field, origins),
    key,
  );
}
