import { withoutCasts } from '../../database/catalog/checks.js';
import { namesOf, type Column, type Constraint, type Table } from '../../database/catalog/table.js';
import { shorten } from '../../support/wording.js';
import { fillingsOf, isRequired, passwordColumnOf } from '../schema/conventions.js';

const MOST_LABELS = 12;

function targetsOf(table: Table, column: Column): string[] {
  const keys = table.foreignKeys.filter(({ columns }) => columns.includes(column));
  return [...new Set(keys.map(({ target }) => target.label))];
}

function shortType({ type }: Column): string {
  return type
    .replace('character varying', 'varchar')
    .replace(' without time zone', '')
    .replace(/^(\w+)(.*) with time zone/, '$1tz$2');
}

/** Whether a table command fills it without being told. */
function fillsItself(table: Table, column: Column): boolean {
  return column.generated || column.sequence !== undefined || fillingsOf(table).has(column);
}

/** What an example line cannot show: where a column refers to, or which labels it takes. */
function choices(table: Table, column: Column, most = MOST_LABELS): string {
  const { labels = [] } = column;
  const targets = targetsOf(table, column);
  if (targets.length > 0) return ` -> ${targets.join(', ')}`;
  if (labels.length === 0) return '';
  return ` (${labels.slice(0, most).join('|')}${labels.length > most ? '|…' : ''})`;
}

/** Devise gives its password column the default `''`, with which nobody can sign in. */
function isNeeded(table: Table, column: Column): boolean {
  return isRequired(table, column) || (column.notNull && column === passwordColumnOf(table));
}

const rulesOf = ({ constraints }: Table, kind: Constraint['kind']): string[] =>
  constraints.filter((rule) => rule.kind === kind && rule.sql).map(({ sql }) => withoutCasts(sql));

/** `email`, `lower(email)`, or `(slug) WHERE published`. */
const uniquesOf = (table: Table): string[] =>
  rulesOf(table, 'unique').map((sql) => sql.replace(/^\((?!.* WHERE )(.*)\)$/s, '$1'));

/** A table on one line. With `brief`, only what is required, refers, or has labels. */
export function tableSummary(table: Table, { brief }: { brief: boolean }): string {
  const password = passwordColumnOf(table);
  const columns = table.columns
    .filter((column) => !fillsItself(table, column))
    .filter((column) => !brief || isNeeded(table, column) || choices(table, column) !== '')
    .map((column) => {
      const extra = column === password ? ' (hashed)' : choices(table, column);
      const type =
        brief || extra || (column.family === 'text' && !column.isArray)
          ? ''
          : ` ${shortType(column)}`;
      return `${column.name}${isNeeded(table, column) ? '*' : ''}${type}${extra}`;
    });
  const uniques = brief ? '' : shorten(uniquesOf(table).join('; '), 300);
  return `${table.label}: ${columns.join(', ')}${uniques && `. Unique: ${uniques}`}`.trimEnd();
}

function columnLine(table: Table, column: Column): string {
  const filling = fillingsOf(table).get(column);
  let note = column.default ? `default ${shorten(column.default, 80)}` : 'optional';
  if (column === passwordColumnOf(table))
    note = `${column.notNull ? 'required' : 'needed to sign in'}, as a hash`;
  else if (isRequired(table, column)) note = 'required';
  else if (column.generated) note = 'computed; leave it out';
  else if (column.sequence || filling === 'key') note = 'fills itself';
  else if (filling === 'edited') note = 'null until update_ sets it from the clock';
  else if (filling) note = 'from the clock';
  return `  ${column.name} ${shortType(column)}${choices(table, column, Infinity)}, ${note}`;
}

export function tableInFull(table: Table): string {
  const list = (heading: string, items: string[]): string[] =>
    items.length > 0 ? [`${heading}: ${shorten(items.join('; '), 2000)}`] : [];
  return [
    table.comment ? `${table.label}: ${shorten(table.comment, 300)}` : table.label,
    ...table.columns.map((column) => columnLine(table, column)),
    ...list('Primary key', table.primaryKey.length > 0 ? [namesOf(table.primaryKey)] : []),
    ...list('Unique', uniquesOf(table)),
    ...list('Checks', rulesOf(table, 'check')),
    ...list('Exclusions', rulesOf(table, 'exclusion')),
    ...list('Partitions', rulesOf(table, 'partition')),
    ...list(
      'Referenced by',
      table.referencedBy.map((key) => `${key.table.label} (${namesOf(key.columns)})`),
    ),
  ].join('\n');
}
