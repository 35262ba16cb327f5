import type { PostgresError } from 'postgres';
import { constantsIn } from '../../database/catalog/checks.js';
import type { Column, Constraint, Table } from '../../database/catalog/table.js';
import { NOT_NULL, UNIQUE } from '../../database/errors.js';
import { Parameters } from '../../database/values.js';
import { failureAt } from '../runner/failure.js';
import type { Session } from '../runner/session.js';
import type { Insertion, Step } from '../runner/step.js';
import { fillingsOf } from '../schema/conventions.js';
import type { Link } from '../schema/references.js';
import { cellText } from '../tables/cells.js';
import { drawIds } from '../tables/keys.js';
import { mix, Random } from '../values/random.js';
import { existingKeys, noParent } from './existing.js';
import { isOpen, needsOf } from './parents.js';
import { hasFixedDefault, RowMaker, type FakeRow } from './row.js';

type Add = Step<Insertion>;
type Refusal = Pick<PostgresError, 'code' | 'constraint_name' | 'column_name'>;

/** How often a row that the database refuses is changed and tried again. */
const MOST_MENDS = 150;
/** Beyond these, a clash with a row that exists is found out by the insert. */
const MOST_KNOWN_KEYS = 200_000;
const MOST_DRAWS = 5000;

/**
 * Completes the rows of `fake_` commands for one table, just before they are inserted. What can be
 * read from the schema is kept from the start; for the rest, a row that the database refuses is
 * changed and tried again.
 */
export class Filler {
  private readonly maker: RowMaker;
  private readonly taken = new Map<Constraint, Set<string>>();
  private readonly parents = new Map<Link, string[][]>();
  private readonly rows = new Map<Add, FakeRow>();

  constructor(
    private readonly session: Session,
    private readonly table: Table,
    /** The keys of the rows that a reference may take. */
    private readonly findKeys = (link: Link): Promise<string[][]> => existingKeys(session, link),
  ) {
    this.maker = new RowMaker(table, session);
  }

  async fill(steps: Add[]): Promise<void> {
    this.rows.clear();
    for (const step of steps) {
      const { cells, fake } = step.work;
      if (!fake) continue;
      const { seed, wanted } = fake;
      const row: FakeRow = {
        cells,
        seed,
        wanted,
        time: step.time,
        invented: [],
        attempts: new Map(),
      };
      this.rows.set(step, row);
      try {
        await this.complete(step, row);
      } catch (error) {
        throw failureAt(this.session.diagnostics.source, step, error);
      }
    }
  }

  /** For after a delete. */
  forget(): void {
    this.parents.clear();
  }

  /** Changes a row that the database refused. Answers with whether another try could go better. */
  async mend(step: Add, error: Refusal, attempt: number): Promise<boolean> {
    const row = this.rows.get(step);
    const broken = row && this.brokenBy(error);
    const free = broken ? this.freeAmong(broken.columns, step) : [];
    if (attempt > MOST_MENDS || !row || !broken || free.length === 0) return false;
    const random = new Random(mix(row.seed, attempt));
    this.forget();
    if (broken.kind === 'check' || broken.kind === 'partition') {
      this.vary(row, random.of(free), constantsIn(broken.sql), random);
    } else {
      const filled = free.filter((column) => row.cells.has(column));
      for (const column of filled.length > 0 && attempt < 20 ? filled : free)
        this.redraw(row, column);
    }
    await this.complete(step, row);
    return true;
  }

  private brokenBy(error: Refusal): Pick<Constraint, 'kind' | 'columns' | 'sql'> | undefined {
    const { constraints, foreignKeys, columns } = this.table;
    if (!error.code.startsWith('23')) return undefined;
    const name = error.constraint_name ?? '';
    const own =
      error.code === NOT_NULL
        ? columns.filter((column) => column.name === error.column_name)
        : foreignKeys.find((key) => key.name === name)?.columns;
    if (own) return { kind: 'unique', columns: own, sql: '' };
    const named = constraints.filter((constraint) => constraint.name === name);
    // Columns of one domain share its constraint's name, and a partition has names of its own.
    const found =
      named.length > 0
        ? named
        : constraints.filter(({ kind }) => kind === 'unique' && error.code === UNIQUE);
    const [first] = found;
    return first && { ...first, columns: found.flatMap((constraint) => constraint.columns) };
  }

  /** The columns that are ours to change. A computed one stands for all that it could be made of. */
  private freeAmong(columns: Column[], { work }: Add): Column[] {
    const among = columns.some(({ generated }) => generated) ? [...work.cells.keys()] : columns;
    return among.filter(
      (column) =>
        !work.fake?.fixed.includes(column) &&
        !column.sequence &&
        !fillingsOf(this.table).has(column),
    );
  }

  private redraw(row: FakeRow, column: Column): void {
    row.attempts.set(column, (row.attempts.get(column) ?? 0) + 1);
    if (!row.wanted.includes(column)) row.wanted.push(column);
    row.cells.delete(column);
  }

  /** One step of a search for what a CHECK takes: another value, none, or one that the CHECK names. */
  private vary(row: FakeRow, column: Column, constants: string[], random: Random): void {
    const wasWanted = row.wanted.includes(column);
    this.redraw(row, column);
    row.invented = row.invented.filter((other) => other !== column);
    const isLinked = needsOf(this.table, this.session.catalog).some(({ link }) =>
      link.columns.includes(column),
    );
    const shapes = { number: /^-?[\d.]+$/, text: /./, date: /^\d{4}-/, timestamp: /^\d{4}-/ };
    const shape = shapes[column.family as keyof typeof shapes] as RegExp | undefined;
    const fitting = [...constants, ...(column.family === 'number' ? ['0'] : [])].filter(
      (text) =>
        shape?.test(text) &&
        text.length <= (column.family === 'text' ? (column.size ?? Infinity) : Infinity) &&
        !(/^int/.test(column.base) && text.includes('.')),
    );
    if (wasWanted && random.next() < 0.5) row.wanted.splice(row.wanted.indexOf(column), 1);
    else if (fitting.length > 0 && !isLinked && !column.isArray && random.next() < 0.4) {
      row.cells.set(column, random.of(fitting));
    }
  }

  /** Fills the row, and draws again for as long as it repeats a key that is known to be taken. */
  private async complete(step: Add, row: FakeRow): Promise<void> {
    const { table } = this;
    const keys = table.constraints.filter(({ kind }) => kind === 'unique');
    for (const key of keys) if (!this.taken.has(key)) await this.readTaken(key);
    for (let draw = 0; ; draw++) {
      for (const column of row.invented.splice(0)) row.cells.delete(column);
      for (const need of needsOf(table, this.session.catalog)) {
        if (isOpen(need, row.cells, row.wanted))
          await this.linkExisting(step, row, need.link, need.seed);
      }
      this.maker.fill(row);
      const texts = keys.map((key) => this.keyText(key, row));
      const clash = keys.find((key, index) => this.taken.get(key)?.has(texts[index] as string));
      const free = clash ? this.freeAmong(clash.columns, step).filter((c) => row.cells.has(c)) : [];
      const own = free.filter((column) => row.invented.includes(column));
      const changing = clash?.isPartial
        ? own.filter((c) => c.family === 'text' && !c.labels)
        : own.length > 0 && draw < 20
          ? own
          : free;
      const most = Math.min(
        MOST_DRAWS,
        100 + 20 * (this.taken.get(clash as Constraint)?.size ?? 0),
      );
      if (changing.length === 0 || draw > most) {
        for (const [index, key] of keys.entries()) {
          const text = texts[index];
          if (text !== undefined) this.taken.get(key)?.add(text);
        }
        return;
      }
      for (const column of changing) this.redraw(row, column);
    }
  }

  /** Undefined where a column is left to the database, which then tells rows apart by itself. */
  private keyText({ columns, isPartial }: Constraint, { cells }: FakeRow): string | undefined {
    let text = '';
    for (const column of columns) {
      const cell = cells.get(column);
      const value = cell === undefined ? null : cellText(cell, column);
      if (value === null && !isPartial && !hasFixedDefault(this.table, column)) return undefined;
      text += `${value ?? ''}\n`;
    }
    return text.toLowerCase();
  }

  private async readTaken(key: Constraint): Promise<void> {
    const { session, table } = this;
    const [only, second] = key.columns;
    const texts = key.columns.map(({ id }) => `coalesce(${id}::text, '') || E'\\n'`);
    const rows =
      only &&
      !key.columns.some((column) => column.sequence || fillingsOf(table).get(column) === 'key')
        ? await session.query(
            `select ${texts.join(' || ')} as key from ${table.id} limit ${MOST_KNOWN_KEYS}`,
            new Parameters(),
            { once: true },
          )
        : [];
    this.taken.set(key, new Set(rows.map((row) => String(row.key).toLowerCase())));
    if (only && !second) this.maker.countFrom(only, rows.length);
  }

  private async linkExisting(step: Add, row: FakeRow, link: Link, seed: number): Promise<void> {
    const { session } = this;
    const { columns, targetColumns } = link;
    const known = this.parents.get(link);
    const keys = known?.length ? known : await this.findKeys(link);
    this.parents.set(link, keys);
    const given = columns.map((column) => {
      const cell = row.cells.get(column);
      return cell === undefined ? undefined : cellText(cell, column);
    });
    const fitting = given.some(Boolean)
      ? keys.filter((key) => given.every((text, at) => !text || text === key[at]))
      : keys;
    const attempt = Math.max(...columns.map((column) => row.attempts.get(column) ?? 0));
    const key = fitting[new Random(mix(mix(row.seed, seed), attempt)).steadyIndex(fitting.length)];
    if (key) {
      for (const [at, column] of columns.entries())
        if (!given[at]) row.cells.set(column, key[at] ?? null);
    } else if (link.target === link.table) {
      // The first row of a tree that requires a parent can only be its own.
      for (const column of targetColumns)
        if (column.sequence && !row.cells.has(column)) await drawIds(session, column, [step]);
      this.maker.fill(row);
      row.invented = [];
      for (const [at, column] of columns.entries())
        row.cells.set(column, row.cells.get(targetColumns[at] as Column) ?? null);
    } else if (link.by !== 'key') {
      const problem = `${columns[0]?.name} seems to refer to ${link.target.label}, which has no rows, and got a made-up value.`;
      session.diagnostics.warn(step.call, `${problem} Add a row above, or give the value.`);
    } else if (columns.every(({ notNull }) => notNull)) throw noParent(session, link);
    else for (const column of columns) if (!column.notNull) row.cells.set(column, null);
  }
}
