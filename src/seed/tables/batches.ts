import type { Insertion, Step } from '../runner/step.js';
import type { Column, ForeignKey, Table } from '../../database/catalog/table.js';
import { isComputed, isLink } from './cells.js';
import type { Member } from '../runner/member.js';

/** Rows of one table, in the script's order, that one statement can insert. */
export interface Batch {
  table: Table;
  steps: Step<Insertion>[];
  /** Serial columns by which its rows refer to each other: their values are drawn beforehand. */
  drawn: Set<Column>;
}

interface OpenBatch extends Batch {
  place: number;
  /** Which serial columns its rows give values to. A change means moving the sequence first. */
  explicit: string;
}

/** A statement takes 65,535 parameters, and an expression may bind more than one. */
const MOST_CELLS = 20_000;

class Batcher {
  readonly batches: OpenBatch[] = [];
  /** The one batch of each table that may still grow, so that a table's rows keep their order. */
  private readonly open = new Map<Table, OpenBatch>();
  private readonly latest = new Map<Table, OpenBatch>();
  private readonly byMember = new Map<Member, OpenBatch>();
  private readonly byId = new Map<Column, Map<string, OpenBatch>>();

  constructor(private readonly ordered: Set<Table>) {}

  add(step: Step<Insertion>): void {
    const { table, cells } = step.work;
    const standsAlone = this.ordered.has(table);
    if (standsAlone) this.open.clear();
    const after = this.earliestPlace(step);
    let explicit = '';
    for (const column of cells.keys()) if (column.sequence) explicit += column.id;

    let batch = this.open.get(table);
    const isFull = batch && batch.steps.length * table.columns.length >= MOST_CELLS;
    if (
      !batch ||
      isFull ||
      batch.place < after ||
      batch.explicit !== explicit ||
      !this.canShare(batch, step)
    ) {
      batch = { table, steps: [], drawn: new Set(), place: this.batches.length, explicit };
      this.batches.push(batch);
      this.latest.set(table, batch);
      this.open.set(table, batch);
    }
    batch.steps.push(step);
    if (step.member) this.byMember.set(step.member, batch);
    this.noteId(step, batch);
    if (
      standsAlone ||
      table.foreignKeys.some((key) => key.target === table && this.isBlind(key, step))
    ) {
      this.open.delete(table);
    }
  }

  private noteId({ work: { table, cells } }: Step<Insertion>, batch: OpenBatch): void {
    const [key] = table.primaryKey;
    const id = key && cells.get(key);
    if (!key || typeof id !== 'string') return;
    const ids = this.byId.get(key) ?? new Map<string, OpenBatch>();
    this.byId.set(key, ids.set(id, batch));
  }

  /** The batch that gave an explicit id to the row that a foreign key names. */
  private batchById(
    { columns, targetColumns }: ForeignKey,
    { work }: Step<Insertion>,
  ): OpenBatch | undefined {
    const [column, second] = columns;
    const id = column && !second ? work.cells.get(column) : undefined;
    return typeof id === 'string' ? this.byId.get(targetColumns[0] as Column)?.get(id) : undefined;
  }

  /** Whether the row refers to a row of the key's target, and nothing tells to which. */
  private isBlind(key: ForeignKey, step: Step<Insertion>): boolean {
    let member: Member | undefined;
    let isKnown = true;
    for (const column of key.columns) {
      const cell = step.work.cells.get(column);
      const { fake } = step.work;
      const getsValue =
        column.default || (fake && (column.notNull || fake.wanted.includes(column)));
      if (cell === null || (cell === undefined && !getsValue)) return false;
      if (isLink(cell)) member ??= cell.member;
      isKnown &&= isLink(cell) && cell.member === member && member.table === key.target;
    }
    return !isKnown && !this.batchById(key, step);
  }

  /** The first place among the batches at which all that the row refers to is there. */
  private earliestPlace(step: Step<Insertion>): number {
    const { table, cells } = step.work;
    let place = 0;
    const follow = (batch: OpenBatch | undefined): void => {
      if (batch && batch.table !== table) place = Math.max(place, batch.place + 1);
    };
    for (const cell of cells.values()) {
      if (isLink(cell)) follow(this.byMember.get(cell.member));
      else if (isComputed(cell))
        for (const member of cell.members) follow(this.byMember.get(member));
    }
    for (const key of table.foreignKeys) {
      if (!this.isBlind(key, step)) {
        follow(this.batchById(key, step));
        continue;
      }
      // It must see every row of the target from above it in the script, and none from below.
      follow(this.latest.get(key.target));
      this.open.delete(key.target);
    }
    return place;
  }

  /** A row can join those that it refers to only if their ids can be known before the insert. */
  private canShare(batch: OpenBatch, { work }: Step<Insertion>): boolean {
    for (const cell of work.cells.values()) {
      if (isComputed(cell) && cell.members.some((m) => this.byMember.get(m) === batch))
        return false;
      if (!isLink(cell) || this.byMember.get(cell.member) !== batch) continue;
      if (!cell.column?.sequence || batch.explicit !== '') return false;
      batch.drawn.add(cell.column);
    }
    return true;
  }
}

/**
 * Gathers rows into few statements, without a change that anyone could observe: each table gets
 * its rows in the script's order, and each row comes after all that it refers to. The batches are
 * in the order of their first rows.
 */
export function batchesOf(steps: Step<Insertion>[], ordered: Set<Table>): Batch[] {
  const batcher = new Batcher(ordered);
  for (const step of steps) batcher.add(step);
  return batcher.batches;
}
