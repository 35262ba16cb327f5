import type { Column } from './table.js';

/**
 * One thing that a CHECK asks of a column, as `left operator right`. The column is written `@`,
 * and casts and needless brackets are gone: `length(@) >= 3`, `@ = ANY (ARRAY['a', 'b'])`.
 */
export interface Condition {
  left: string;
  operator: string;
  right: string;
}

const QUOTED = String.raw`'(?:[^']|'')*'|"(?:[^"]|"")*"`;
const CAST = new RegExp(
  String.raw`(${QUOTED})|::(?:"[^"]*"|[\w.])+(?: varying| precision)?(?:\([\d,]+\))?(?: with(?:out)? time zone)?(?:\[\])*`,
  'g',
);
const WORD = new RegExp(String.raw`${QUOTED}|[\p{L}_][\p{L}\p{N}_$]*\(?`, 'gu');
const CONSTANT = new RegExp(
  String.raw`${QUOTED}|(?<![\w.])-?\d+(?:\.\d+)?|\b(?:true|false)\b`,
  'g',
);
const COMPARISON = /^(.+?) (= ANY|<@|\?[&|]?|<>|[<>]=?|=|~~?\*?) (.+)$/s;
const MIRRORED: Record<string, string> = { '<': '>', '>': '<', '<=': '>=', '>=': '<=' };

export const withoutCasts = (sql: string): string => sql.replace(CAST, '$1');

/** Cuts at a word that stands outside all brackets and quotes, once brackets around the whole are off. */
function split(sql: string, word: 'AND' | 'OR'): string[] {
  const parts: string[] = [];
  let [depth, from, firstClose] = [0, 0, -1];
  for (const { 0: token, index } of sql.matchAll(new RegExp(`${QUOTED}|[()]| (?:AND|OR) `, 'g'))) {
    if (token === '(') depth++;
    else if (token === ')' && --depth === 0 && firstClose < 0) firstClose = index;
    // AND binds tighter, so with an OR beside it, it joins nothing that must hold.
    else if (depth === 0 && token === ' OR ' && word === 'AND') return [sql];
    else if (depth === 0 && token === ` ${word} `) {
      parts.push(sql.slice(from, index));
      from = index + token.length;
    }
  }
  if (parts.length > 0) return [...parts, sql.slice(from)].flatMap((part) => split(part, word));
  return sql.startsWith('(') && firstClose === sql.length - 1
    ? split(sql.slice(1, -1), word)
    : [sql];
}

/** The texts, numbers and truth values that stand in a piece of SQL. */
export function constantsIn(sql: string): string[] {
  return (withoutCasts(sql).match(CONSTANT) ?? [])
    .filter((token) => !token.startsWith('"'))
    .map((token) => (token.startsWith("'") ? token.slice(1, -1).replaceAll("''", "'") : token));
}

/** Whether a side of a condition is made of constants alone. */
export function isConstant(side: string): boolean {
  return /^(?:ARRAY|[\s,()[\]])*$/.test(
    side.replace(CONSTANT, (found) => (found[0] === '"' ? '?' : '')),
  );
}

function conditionOf(sql: string): Condition | undefined {
  const [, left = '', operator, right = ''] =
    COMPARISON.exec(sql.replace(/(?<!\w)\(@\)/g, '@')) ?? [];
  if (operator === undefined || split(sql, 'AND').length > 1) return undefined;
  if (left.includes('@') || !right.includes('@')) return { left, operator, right };
  return { left: right, operator: MIRRORED[operator] ?? operator, right: left };
}

function conditionsOf(sql: string): (Condition | undefined)[] {
  return split(sql, 'AND').flatMap((part) => {
    const ways = split(part, 'OR').filter((way) => way !== '@ IS NULL');
    const [only, second] = ways;
    if (only === undefined || only === '@ IS NOT NULL') return [];
    if (second === undefined) return only === part ? [conditionOf(only)] : conditionsOf(only);
    const listed = ways.map(conditionOf);
    if (!listed.every(isList)) return [undefined];
    return [{ left: '@', operator: '= ANY', right: listed.map((way) => way?.right).join() }];
  });
}

/** All that a CHECK asks, from the side of one column. A part that is no comparison is undefined. */
export function conditionsOn(sql: string, { name, id }: Column): (Condition | undefined)[] {
  const mark = (word: string): string => (word === name || word === id ? '@' : word);
  return conditionsOf(withoutCasts(sql).replace(WORD, mark));
}

function isList(condition: Condition | undefined): condition is Condition {
  return condition?.left === '@' && /^=/.test(condition.operator) && isConstant(condition.right);
}

/** The values that a CHECK keeps a column to, if it lists them. */
export function listedIn(sql: string, column: Column): string[] | undefined {
  const list = conditionsOn(sql, column).find(isList);
  if (!list) return undefined;
  const values = constantsIn(list.right);
  const [, braced] = (list.operator === '= ANY' && /^\('\{(.*)\}'\)$/.exec(list.right)) || [];
  return braced?.match(/"[^"]*"|[^,]+/g)?.map((item) => item.replaceAll('"', '')) ?? values;
}
