import {
  conditionsOn,
  constantsIn,
  isConstant,
  listedIn,
  type Condition,
} from '../../database/catalog/checks.js';
import type { Column, Table } from '../../database/catalog/table.js';

export interface Bound {
  /** A constant, or another column of the row. */
  by: string | Column;
  isLower: boolean;
  isStrict: boolean;
}

/** What a column's type and CHECKs ask of a value, as far as that can be read from them. */
export interface Limits {
  list?: string[];
  bounds: Bound[];
  /** In characters; of an array, in elements. */
  shortest: number;
  longest: number;
  pattern?: RegExp;
  letters?: 'lower' | 'upper';
  jsonType?: string;
  /** The keys that a JSON object must have. */
  jsonKeys?: string[];
}

const LENGTH =
  /^(?:(?:char(?:acter)?_|octet_)?length\((?:(?:btrim|TRIM)\((?:BOTH FROM )?@\)|@)\)|cardinality\(@\)|array_length\(@, 1\))$/;
const POSIX_CLASSES: Record<string, string> = {
  alnum: 'a-zA-Z0-9',
  alpha: 'a-zA-Z',
  digit: '0-9',
  lower: 'a-z',
  upper: 'A-Z',
  space: ' ',
  xdigit: '0-9a-f',
};

function patternOf(operator: string, text: string): RegExp | undefined {
  const source = operator.startsWith('~~')
    ? `^${text
        .replace(/[^\w%]/g, '\\$&')
        .replaceAll('_', '.')
        .replaceAll('%', '.*')}$`
    : text
        .replace(/\[:(\w+):\]/g, (all, name: string) => POSIX_CLASSES[name] ?? all)
        .replace('\\A', '^')
        .replace('\\Z', '$');
  try {
    return new RegExp(source, operator.endsWith('*') ? 'i' : '');
  } catch {
    return undefined;
  }
}

function readLength(limits: Limits, { operator }: Condition, length: number): void {
  if (/^(>|=$)/.test(operator))
    limits.shortest = Math.max(limits.shortest, length + +(operator === '>'));
  if (/^(<=?|=)$/.test(operator))
    limits.longest = Math.min(limits.longest, length - +(operator === '<'));
}

/** Adds one condition to the limits, if it is of a kind that they hold. */
function read(limits: Limits, condition: Condition, table: Table): void {
  const { left, operator, right } = condition;
  const constant = isConstant(right) ? constantsIn(right)[0] : undefined;
  if (LENGTH.test(left) && constant !== undefined) readLength(limits, condition, +constant);
  if (/^jsonb?_typeof\(@\)$/.test(left) && operator === '=') limits.jsonType = constant;
  const letters = /^(?:@ = )?(lower|upper)\(@\)(?: = @)?$/.exec(
    `${left} ${operator} ${right}`,
  )?.[1];
  if (letters) limits.letters = letters as Limits['letters'];
  if (left !== '@') return;
  if (operator.startsWith('?'))
    limits.jsonKeys = [...(limits.jsonKeys ?? []), ...constantsIn(right)];
  if (operator === '<@' && right.startsWith('ARRAY')) limits.list = constantsIn(right);
  if (operator.startsWith('~') && constant !== undefined)
    limits.pattern = patternOf(operator, constant);
  const by = constant ?? table.columns.find(({ name, id }) => right === name || right === id);
  if (by === undefined || !/^[<>]=?$/.test(operator)) return;
  limits.bounds.push({ by, isLower: operator[0] === '>', isStrict: operator.length === 1 });
}

const known = new WeakMap<Column, Limits>();

export function limitsOf(table: Table, column: Column): Limits {
  let limits = known.get(column);
  if (limits) return limits;
  const longest =
    column.family === 'text' && !column.isArray ? (column.size ?? Infinity) : Infinity;
  limits = { list: column.labels, bounds: [], shortest: 0, longest };
  for (const { kind, columns, sql } of table.constraints) {
    if (kind === 'unique' || !columns.includes(column)) continue;
    if (kind === 'partition' && sql.startsWith('FOR VALUES IN')) {
      limits.list = constantsIn(sql);
      continue;
    }
    const listed = kind === 'check' ? listedIn(sql, column) : undefined;
    if (listed) limits.list = listed;
    for (const condition of kind === 'check' ? conditionsOn(sql, column) : []) {
      if (condition) read(limits, condition, table);
    }
  }
  known.set(column, limits);
  return limits;
}
