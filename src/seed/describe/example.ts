import type { Catalog } from '../../database/catalog/catalog.js';
import { classNameOf, keyText } from '../../database/catalog/names.js';
import { keyOf, type Column, type Table } from '../../database/catalog/table.js';
import { DAY_MS } from '../clock/zone.js';
import { needsOf } from '../fake/parents.js';
import type { Session } from '../runner/session.js';
import { passwordColumnOf } from '../schema/conventions.js';
import { referenceName } from '../schema/fields.js';
import { linksOf, typeColumnOf, type Link } from '../schema/references.js';
import type { Cells } from '../runner/member.js';
import { isFull, sampleRow, standIn } from './sample-row.js';

const HOUR_MS = 3_600_000;
/** A time that is further from now, such as a birthday, is written out. */
const NEAR_MS = 400 * DAY_MS;

function symbolFor(catalog: Catalog, table: Table): string {
  const name = catalog.commandName(table);
  return /^(?!(true|false|null|now|fake)$)\p{L}/u.test(name) ? name : `a_${name}`;
}

function valueText(text: string, { family, isArray }: Column, today: number): string {
  if (!isArray && (family === 'boolean' || family === 'number')) return text;
  const ahead =
    !isArray && (family === 'date' || family === 'timestamp') ? Date.parse(text) - today : NaN;
  if (ahead === 0) return 'now';
  if (Math.abs(ahead) < NEAR_MS) {
    const size = Math.abs(ahead);
    return `now${ahead < 0 ? '-' : '+'}${size % DAY_MS === 0 ? `${size / DAY_MS}d` : `${Math.ceil(size / HOUR_MS)}h`}`;
  }
  return text.includes('"') ? `"""${text}"""` : `"${text}"`;
}

/** The tables that must have a row before this one can. */
function ancestorsOf(table: Table, catalog: Catalog): Set<Table> {
  const tables = new Set([table]);
  for (const each of tables) {
    for (const { link, required } of needsOf(each, catalog))
      if (required.length > 0) tables.add(link.target);
  }
  return tables;
}

/** The arguments of one example, in the order of the table's columns. */
class Example {
  /** Commands that must come first on the line. */
  readonly before: string[] = [];
  /** An empty text is a column that another argument fills. */
  readonly args = new Map<Column, string>();

  constructor(
    private readonly catalog: Catalog,
    private readonly table: Table,
    private readonly cells: Cells,
  ) {}

  refer({ columns, target, by }: Link): void {
    const { catalog, table, cells, args } = this;
    const column = columns.findLast((each) => !args.has(each));
    if (!column || !columns.every((each) => typeof cells.get(each) === 'string')) return;
    // A name is only a hint, and is not followed into a circle.
    if (by !== 'key' && ancestorsOf(target, catalog).has(table)) return;
    const isSecond = columns.length === 1 && cells.get(column) === standIn(column, 1);
    let symbol = symbolFor(catalog, target);
    if (target === table || isSecond) {
      symbol = `other_${symbol}`;
      this.before.push(`fake_${catalog.commandName(target)} {as: ${symbol}}`);
    }
    for (const other of columns) if (!args.has(other) && columns.length > 1) args.set(other, '');
    args.set(column, `${keyText(referenceName(table, column) ?? column.name)}: ${symbol}`);
  }

  /** Any row will do for a polymorphic reference, so one is taken that needs few others. */
  referToAny(column: Column): void {
    const { catalog, table, args } = this;
    const typeColumn = typeColumnOf(table, column);
    if (!typeColumn || args.has(column)) return;
    const [target] = catalog.tables
      .filter((other) => keyOf(other).length === 1 && keyOf(other)[0]?.family === column.family)
      .filter(
        (other) =>
          typeColumn.labels?.includes(classNameOf(other.name)) ?? other.referencedBy.length > 0,
      )
      .map((other) => ({ other, ancestors: ancestorsOf(other, catalog) }))
      .filter(({ ancestors }) => !ancestors.has(table))
      .sort((a, b) => a.ancestors.size - b.ancestors.size);
    if (!target || catalog.find(referenceName(table, column) ?? '').includes(target.other)) return;
    args.set(typeColumn, '');
    args.set(
      column,
      `${keyText(referenceName(table, column) ?? column.name)}: ${symbolFor(catalog, target.other)}`,
    );
  }
}

/** A command that adds a row, and runs once the examples of the rows that it names have run. */
export async function exampleLine(session: Session, table: Table): Promise<string> {
  const { catalog } = session;
  if (await isFull(session, table))
    return `find_${catalog.commandName(table)} {as: ${symbolFor(catalog, table)}}`;
  const today = Math.floor(Date.now() / DAY_MS) * DAY_MS;
  const sample = await sampleRow(session, table, today);
  const cells: Cells = sample ?? new Map();
  if (!sample) {
    for (const { link, required } of needsOf(table, catalog)) {
      if (link.target !== table && required.length > 0)
        for (const column of link.columns) cells.set(column, '');
    }
  }
  const example = new Example(catalog, table, cells);
  const { args } = example;
  const links = linksOf(table, catalog).toSorted((a, b) => a.columns.length - b.columns.length);
  for (const link of links) example.refer(link);
  const password = passwordColumnOf(table);
  if (password) {
    const scheme = catalog.isDjango ? 'pbkdf2' : 'bcrypt';
    args.set(password, `${keyText(password.name)}: ${scheme}("secret")`);
  }
  for (const column of sample?.keys() ?? []) example.referToAny(column);
  const texts = table.columns.map((column) => {
    const cell = sample?.get(column);
    const own =
      typeof cell === 'string' && `${keyText(column.name)}: ${valueText(cell, column, today)}`;
    return args.get(column) ?? own;
  });
  const all = [`as: ${symbolFor(catalog, table)}`, ...texts.filter(Boolean)];
  const command = `${sample ? 'add' : 'fake'}_${catalog.commandName(table)} {${all.join(' ')}}`;
  return [...new Set(example.before), command].join(' ');
}
