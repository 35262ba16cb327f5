import { messageOf } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import type { Parameters } from '../../database/values.js';
import type { Given, Later, Meaning } from '../runner/call.js';
import type { Argument } from '../language/syntax.js';
import { meaningOf, readMember, reportUnbound } from '../runner/cast.js';
import { isRequired } from '../schema/conventions.js';
import { fieldOf, keysOf, type Reference } from '../schema/fields.js';
import { classNameOf, snakeCase } from '../../database/catalog/names.js';
import { keyOf, namesOf, type Column, type Table } from '../../database/catalog/table.js';
import { isPolymorphic } from '../schema/references.js';
import { plainText, textOf } from './encode.js';
import type { Planning } from '../runner/planning.js';
import type { Cell, Cells, Member } from '../runner/member.js';

export function isLink(cell: Cell | undefined): cell is Extract<Cell, { member: Member }> {
  return typeof cell === 'object' && cell !== null && 'member' in cell;
}

export function isComputed(cell: Cell | undefined): cell is Extract<Cell, { members: Member[] }> {
  return typeof cell === 'object' && cell !== null && 'compute' in cell;
}

let marks = 0;

/** Equal for cells that are sure to hold the same. Undefined for null, and where nothing tells yet. */
export function identityOf(cell: Cell | undefined): string | undefined {
  if (!isLink(cell)) return typeof cell === 'string' ? cell : undefined;
  const { member, column } = cell;
  const given = column && identityOf(member.cells?.get(column));
  return given ?? `\0${(member.mark ??= ++marks)}.${column?.name ?? 'id'}`;
}

/** The cell's value as Postgres will read it. That of an expression is not known. */
export function cellText(cell: Cell, column: Column): string | null {
  if (isLink(cell)) return textOf(readMember(cell.member, cell.column?.name), column);
  if (isComputed(cell)) return cell.compute();
  return typeof cell === 'string' ? cell : null;
}

export function cellSql(cell: Cell, column: Column, parameters: Parameters): string {
  const isExpression = typeof cell === 'object' && cell !== null && 'expression' in cell;
  return isExpression ? cell.expression(parameters) : parameters.bind(cellText(cell, column));
}

/** The condition that picks the rows with these values. */
export function whereSql(cells: Cells, parameters: Parameters): string {
  const conditions = [...cells].map(([column, cell]) => {
    const text = cellText(cell, column);
    if (text === null) return `${column.id} is null`;
    // The json type has no equality.
    const cast = column.family === 'json' && !column.isArray ? '::jsonb' : '';
    return `${column.id}${cast} = ${parameters.bind(text)}`;
  });
  return conditions.join(' and ') || 'true';
}

/** Without a foreign key to go by, an id must not end up in a title or a price. */
function couldHoldId(column: Column, key: Column): boolean {
  const isNamedSo = /(^|_)(id|uuid|by|key|ref)$/.test(snakeCase(column.name));
  return isNamedSo || (column.family === key.family && key.family !== 'text');
}

/** An enum's label wins over all else. One from a CHECK leaves `null` and `now` their meanings. */
function isLabel(name: string, { kind }: Meaning, { labels, family }: Column): boolean {
  return (
    labels?.includes(name) === true && (family !== 'text' || kind === 'word' || kind === 'member')
  );
}

class CellReader {
  readonly cells: Cells = new Map();
  /** Columns that a reference fills along with its own, unless the script gives them. */
  private readonly implied: Cells = new Map();

  constructor(
    private readonly table: Table,
    private readonly planning: Planning,
    private readonly isNewRow: boolean,
  ) {}

  read(argument: Argument<Given>): void {
    const { table, planning } = this;
    const { key, value } = argument;
    const { column, references } = fieldOf(table, key);
    const [reference, rival] = references;
    const meaning = meaningOf(value, planning);
    if (!reference) {
      const hint = didYouMean(key, keysOf(table)) || ` It has ${namesOf(table.columns)}.`;
      planning.diagnostics.error(argument, `${table.label} has no column "${key}".${hint}`);
      if (meaning.kind === 'word') reportUnbound(value, meaning.name, planning);
    } else if (value.kind === 'symbol' && column && isLabel(value.name, meaning, column)) {
      this.set(argument, column, value.name);
    } else if (rival && (!column || meaning.kind === 'member')) {
      const names = references.map((each) => each.column.name).join(' or ');
      planning.diagnostics.error(argument, `"${key}" could be ${names}. Name the column.`);
    } else if (meaning.kind === 'member') {
      this.link(argument, reference, meaning.member);
    } else {
      this.setValue(argument, column ?? reference.column, meaning);
    }
  }

  finish(): Cells {
    for (const [column, cell] of this.implied) {
      if (!this.cells.has(column)) this.cells.set(column, cell);
    }
    return this.cells;
  }

  private set(argument: Argument<Given>, column: Column, cell: Cell): void {
    if (this.cells.has(column)) {
      this.planning.diagnostics.error(argument, `${column.name} is given twice, by two names.`);
    }
    this.cells.set(column, cell);
  }

  private setValue(
    argument: Argument<Given>,
    column: Column,
    meaning: Exclude<Meaning, { kind: 'member' }>,
  ): void {
    const { zone, diagnostics } = this.planning;
    if (meaning.kind === 'later') return this.set(argument, column, this.later(meaning, column));
    if (meaning.kind === 'word') {
      if (!column.labels) return reportUnbound(argument.value, meaning.name, this.planning);
      const hint = didYouMean(meaning.name, column.labels);
      const problem = `${column.name} takes ${column.labels.join(', ')}, not "${meaning.name}".`;
      return diagnostics.error(argument.value, problem + hint);
    }
    if (meaning.kind === 'null' && meaning.isBlank) {
      // An empty cell of a CSV file says nothing, so a new row gets what it would get without it.
      const isEmptyText =
        column.notNull && column.family === 'text' && !column.isArray && !column.labels;
      if (this.isNewRow && !(isEmptyText && isRequired(this.table, column))) return;
      if (isEmptyText) return this.set(argument, column, '');
    }
    try {
      this.set(argument, column, plainText(meaning, column, zone));
    } catch (error) {
      diagnostics.error(argument.value, messageOf(error));
    }
  }

  private later(value: Later, column: Column): Cell {
    const { members, column: theirs } = value;
    const isAlike = theirs?.family === column.family && theirs.isArray === column.isArray;
    if (isAlike) return { member: members[0] as Member, column: theirs };
    return { members, compute: () => plainText(value.get(), column, this.planning.zone) };
  }

  private link(argument: Argument<Given>, reference: Reference, member: Member): void {
    const { column, foreignKeys } = reference;
    if (foreignKeys.length === 0) return this.linkByName(argument, reference, member);
    const foreignKey = foreignKeys.find(({ target }) => target === (member.table ?? target));
    if (!foreignKey) {
      const wanted = foreignKeys.map(({ target }) => target.label).join(' or ');
      return this.refuse(argument, member, `${column.name} refers to ${wanted}`);
    }
    for (const [index, own] of foreignKey.columns.entries()) {
      const cell = { member, column: foreignKey.targetColumns[index] };
      if (own === column) this.set(argument, own, cell);
      else this.implied.set(own, cell);
    }
  }

  private linkByName(argument: Argument<Given>, reference: Reference, member: Member): void {
    const { column, typeColumn } = reference;
    const { table } = member;
    if (!table) return this.set(argument, column, { member });
    const [only, second] = keyOf(table);
    const key = only && !second ? only : table.columns.find(({ name }) => name === 'id');
    if (!key) return this.refuse(argument, member, `that has no single key for ${column.name}`);
    if (!couldHoldId(column, key)) {
      return this.refuse(argument, member, `${column.name} is no reference. Put text in quotes`);
    }
    this.set(argument, column, { member, column: key });
    if (typeColumn && isPolymorphic(typeColumn, table, this.planning.catalog)) {
      this.implied.set(typeColumn, classNameOf(table.name));
    }
  }

  private refuse({ value }: Argument<Given>, { symbol, table }: Member, reason: string): void {
    this.planning.diagnostics.error(value, `${symbol} is a row of ${table?.label}, but ${reason}.`);
  }
}

/** The columns and values that a table command's arguments stand for. */
export function readCells(
  table: Table,
  args: Argument<Given>[],
  planning: Planning,
  { isNewRow = false } = {},
): Cells {
  const reader = new CellReader(table, planning, isNewRow);
  for (const argument of args) reader.read(argument);
  return reader.finish();
}

/** Like `readCells`, for values that are to be written. */
export function readWrittenCells(
  table: Table,
  args: Argument<Given>[],
  planning: Planning,
  options?: { isNewRow: boolean },
): Cells {
  for (const argument of args) {
    const { column } = fieldOf(table, argument.key);
    if (!column?.generated) continue;
    planning.diagnostics.error(argument, `the database computes ${column.name}. Leave it out.`);
  }
  return readCells(table, args, planning, options);
}
