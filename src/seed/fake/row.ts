import type { Catalog } from '../../database/catalog/catalog.js';
import { snakeCase } from '../../database/catalog/names.js';
import type { Column, Table } from '../../database/catalog/table.js';
import type { Zone } from '../clock/zone.js';
import { fillingsOf, isRequired } from '../schema/conventions.js';
import { isSupabaseUsers } from '../schema/supabase.js';
import { cellText } from '../tables/cells.js';
import type { Cells } from '../runner/member.js';
import { mix, Random, seedOf } from '../values/random.js';
import type { Blank } from './blank.js';
import type { Fakes } from './faker.js';
import { invent } from './invent.js';
import { limitsOf } from './limits.js';
import { Person } from './person.js';
import { EMAIL, FIRST_NAME, isFullName, LAST_NAME, USERNAME } from './texts.js';

/** A row whose values are being made up. */
export interface FakeRow {
  cells: Cells;
  seed: number;
  time: number;
  /** Optional columns that are to be filled too. */
  wanted: Column[];
  /** The columns whose values were made up here, and go when they are made up again. */
  invented: Column[];
  attempts: Map<Column, number>;
}

/** Made from other columns of the row, and so filled after them. */
const DERIVED =
  /mail|user_?name|login|handle|slug|url|domain|path|total|(^|_)(ends?|to|until)(_|$)/;
const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** Whether every row that leaves the column out gets the same value. */
export function hasFixedDefault(table: Table, column: Column): boolean {
  const code = column.default?.replace(/'[^']*'/g, '');
  return (
    code !== undefined && !/\w\(/.test(code.replace(/::.*/, '')) && !fillingsOf(table).has(column)
  );
}

/** Besides required columns: Devise's `email`, which is unique and has the default `''`, and its like. */
function needsValue(table: Table, column: Column): boolean {
  if (isRequired(table, column) || (column.name === 'email' && isSupabaseUsers(table))) return true;
  if (!column.notNull || !column.default?.startsWith("''::")) return false;
  const isKey = table.uniqueKeys.some((key) => key.includes(column));
  return isKey || /(^|_)(name|title|email)$/.test(snakeCase(column.name));
}

/** Makes up the values of one table's rows. It knows nothing of the database's rows. */
export class RowMaker {
  /** In the order in which they are filled. */
  private readonly columns: { column: Column; name: string; seed: number; isNeeded: boolean }[];
  private readonly people: Record<'first' | 'last' | 'full' | 'handle', Column[]>;
  private readonly counts = new Map<Column, number>();

  constructor(
    private readonly table: Table,
    private readonly setting: { catalog: Catalog; zone: Zone; fakes: Fakes },
  ) {
    const columns = table.columns.map((column) => {
      const name = snakeCase(column.name);
      return { column, name, seed: seedOf(name), isNeeded: needsValue(table, column) };
    });
    this.columns = columns.sort((a, b) => +DERIVED.test(a.name) - +DERIVED.test(b.name));
    const texts = (is: (name: string) => boolean): Column[] =>
      columns
        .filter(({ column, name }) => column.family === 'text' && is(name))
        .map((c) => c.column);
    this.people = {
      first: texts((name) => FIRST_NAME.test(name)),
      last: texts((name) => LAST_NAME.test(name)),
      full: texts((name) => isFullName(table, name)),
      handle: texts((name) => EMAIL.test(name) || USERNAME.test(name)),
    };
  }

  /** Makes a column's numbers go on from here. */
  countFrom(column: Column, count: number): void {
    this.counts.set(column, count);
  }

  /** Fills what the row lacks, in place of whatever was made up for it before. */
  fill(row: FakeRow): void {
    const { table, setting } = this;
    const { cells, time } = row;
    for (const column of row.invented.splice(0)) cells.delete(column);
    let someone: Person | undefined;
    for (const { column, name, seed, isNeeded } of this.columns) {
      if (cells.has(column) || !(isNeeded || row.wanted.includes(column))) continue;
      const attempt = row.attempts.get(column) ?? 0;
      const random = new Random(mix(mix(row.seed, seed), attempt));
      const blank: Blank = {
        table,
        column,
        name,
        limits: limitsOf(table, column),
        random,
        faker: setting.fakes.drawingFrom(random),
        attempt,
        time,
        zone: setting.zone,
        isDjango: setting.catalog.isDjango,
        person: () => (someone ??= this.personOf(row)),
        sibling: (which) => this.sibling(cells, which),
        count: () => this.counts.set(column, (this.counts.get(column) ?? 0) + 1).get(column) ?? 0,
      };
      const value = invent(blank);
      if (value === undefined) continue;
      cells.set(column, value);
      row.invented.push(column);
    }
  }

  private sibling(cells: Cells, which: Column | RegExp): string | undefined {
    const column =
      which instanceof RegExp
        ? this.columns.find((each) => cells.has(each.column) && which.test(each.name))?.column
        : which;
    const cell = column && cells.get(column);
    return (column && cell && cellText(cell, column)) ?? undefined;
  }

  /** The person whom the row names so far, with whatever it does not tell made up. */
  private personOf({ cells, seed, attempts }: FakeRow): Person {
    const { first, last, full, handle } = this.people;
    const given = (columns: Column[]): string | undefined =>
      columns.map((column) => this.sibling(cells, column)).find(Boolean);
    const local = /^([a-z]{2,})[._]([a-z]{2,})\d*(?:@|$)/i.exec(given(handle) ?? '');
    const words = given(full)?.split(/[\s,]+/) ?? local?.slice(1).map(capital);
    const redrawn = [...first, ...last, ...full].reduce(
      (sum, c) => sum + (attempts.get(c) ?? 0),
      0,
    );
    return new Person(this.setting.fakes, redrawn > 0 ? mix(seed, redrawn) : seed, {
      first: given(first) ?? words?.[0],
      last: given(last) ?? (words && (words.length > 1 ? words.at(-1) : '')),
    });
  }
}
