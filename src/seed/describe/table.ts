import type { Catalog } from '../../database/catalog/catalog.js';
import { fillingsOf, isRequired } from '../schema/conventions.js';
import { fieldOf, referenceName } from '../schema/fields.js';
import { keyText } from '../../database/catalog/names.js';
import { namesOf, type Column, type Family, type Table } from '../../database/catalog/table.js';
import { shorten } from '../../support/wording.js';

const MOST_LABELS = 12;
const PASSWORD = /^(encrypted_?|hashed_?)?password(_?(digest|hash))?$/i;
const EXAMPLES: Record<Family, string> = {
  timestamp: 'now',
  date: 'now',
  time: '"09:00"',
  json: '"{}"',
  uuid: '"00000000-0000-4000-8000-000000000001"',
  text: '"…"',
  number: '1',
  boolean: 'false',
  other: '"…"',
};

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

function exampleArgument(catalog: Catalog, table: Table, column: Column): string {
  const reference = referenceName(table, column);
  if (reference !== undefined) {
    const key = table.foreignKeys.find(({ columns }) => columns.includes(column));
    const target = key?.target ?? catalog.find(reference)[0];
    if (target) return `${keyText(reference)}: ${catalog.commandName(target)}`;
    if (fieldOf(table, reference).references[0]?.typeColumn)
      return `${keyText(reference)}: any_row`;
  }
  let value = column.labels ? `"${column.labels[0]}"` : EXAMPLES[column.family];
  if (column.isArray) value = '"[]"';
  else if (column.family === 'boolean') value = String(/(^|_)(active|enabled)$/i.test(column.name));
  else if (PASSWORD.test(column.name))
    value = `${catalog.isDjango ? 'pbkdf2' : 'bcrypt'}("secret")`;
  return `${keyText(column.name)}: ${value}`;
}

/** An `add_` command with every column that needs a value. */
function exampleLine(catalog: Catalog, table: Table): string {
  const name = catalog.commandName(table);
  const implied = table.columns.map(({ name }) => fieldOf(table, name).references[0]?.typeColumn);
  const args = table.columns
    .filter((column) => isRequired(table, column) && !implied.includes(column))
    .map((column) => exampleArgument(catalog, table, column));
  return `add_${name} {${[`as: ${name}`, ...args].join(' ')}}`;
}

/** What an example line cannot show: where a column refers to, or which labels it takes. */
function choices(table: Table, column: Column, most = MOST_LABELS): string {
  const { labels = [] } = column;
  const targets = targetsOf(table, column);
  if (targets.length > 0) return ` -> ${targets.join(', ')}`;
  if (labels.length === 0) return '';
  return ` (${labels.slice(0, most).join('|')}${labels.length > most ? '|…' : ''})`;
}

/** A table on two lines, or with `brief` on one: then only what is required, refers, or has labels. */
export function tableSummary(
  catalog: Catalog,
  table: Table,
  { brief }: { brief: boolean },
): string {
  const columns = table.columns
    .filter((column) => !fillsItself(table, column))
    .filter((column) => !brief || isRequired(table, column) || choices(table, column) !== '')
    .map((column) => {
      const extra = choices(table, column);
      const type =
        brief || extra || (column.family === 'text' && !column.isArray)
          ? ''
          : ` ${shortType(column)}`;
      return `${column.name}${isRequired(table, column) ? '*' : ''}${type}${extra}`;
    });
  const line = `${table.label}: ${columns.join(', ')}`.trimEnd();
  return brief ? line : `${line}\n  ${exampleLine(catalog, table)}`;
}

function columnLine(table: Table, column: Column): string {
  const filling = fillingsOf(table).get(column);
  let note = column.default ? `default ${shorten(column.default, 80)}` : 'optional';
  if (isRequired(table, column)) note = 'required';
  else if (column.generated) note = 'computed; leave it out';
  else if (column.sequence || filling === 'key') note = 'fills itself';
  else if (filling) note = 'from the clock';
  return `  ${column.name} ${shortType(column)}${choices(table, column, Infinity)}, ${note}`;
}

export function tableInFull(catalog: Catalog, table: Table): string {
  const list = (heading: string, items: string[]): string[] =>
    items.length > 0 ? [`${heading}: ${shorten(items.join('; '), 2000)}`] : [];
  return [
    table.comment ? `${table.label}: ${shorten(table.comment, 300)}` : table.label,
    ...table.columns.map((column) => columnLine(table, column)),
    ...list('Primary key', table.primaryKey.length > 0 ? [namesOf(table.primaryKey)] : []),
    ...list('Unique', table.uniqueKeys.map(namesOf)),
    ...list('Checks', table.checks),
    ...list(
      'Referenced by',
      table.referencedBy.map((key) => `${key.table.label} (${namesOf(key.columns)})`),
    ),
    `Example: ${exampleLine(catalog, table)}`,
  ].join('\n');
}
