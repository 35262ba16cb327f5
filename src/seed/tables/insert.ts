import { Parameters, type Row } from '../../database/values.js';
import { rememberLast } from '../../support/remember-last.js';
import { failureAt } from '../runner/failure.js';
import type { Session } from '../runner/session.js';
import type { Insertion, Step } from '../runner/step.js';
import { idsOf, type Column, type Table } from '../../database/catalog/table.js';
import { batchesOf, type Batch } from './batches.js';
import { cellSql, cellText, type Cell } from './cells.js';
import { makeKeys } from './keys.js';
import { restoreTimes } from './times.js';

type Add = Step<Insertion>;

function insertSql(table: Table, steps: Add[], parameters: Parameters): string {
  const columns = table.columns.filter((column) =>
    steps.some(({ work }) => work.cells.has(column)),
  );
  if (columns.length === 0)
    return `insert into ${table.id} select from generate_series(1, ${steps.length})`;
  // A value that repeats down a column is bound once.
  const writers = columns.map((column) => {
    const write = rememberLast((cell?: Cell) =>
      cell === undefined ? 'default' : cellSql(cell, column, parameters),
    );
    return ({ work }: Add) => write(work.cells.get(column));
  });
  const rows = steps.map((step) => `(${writers.map((write) => write(step)).join(',')})`);
  return `insert into ${table.id} (${idsOf(columns)}) overriding system value values ${rows.join(',')}`;
}

/** Takes the values that the insert would take from a sequence, so that rows can refer to them. */
async function drawIds(session: Session, column: Column, steps: Add[]): Promise<void> {
  const parameters = new Parameters();
  const [sequence, count] = [column.sequence ?? '', `${steps.length}`].map((v) =>
    parameters.bind(v),
  );
  const ids = await session.query(
    `select nextval(${sequence}) as id from generate_series(1, ${count})`,
    parameters,
  );
  for (const [index, { work, member }] of steps.entries()) {
    const id = String(ids[index]?.id);
    work.cells.set(column, id);
    if (member) member.value = { ...(member.value as Row), [column.name]: id };
  }
}

async function prepare(session: Session, { table, steps, drawn }: Batch): Promise<void> {
  const { cells } = (steps[0] as Add).work;
  if (table.columns.some((column) => column.sequence && !cells.has(column))) {
    await session.sequences.catchUp(table);
  }
  session.sequences.noteWritten(table, cells);
  for (const column of drawn) await drawIds(session, column, steps);
  await makeKeys(session, table, steps);
}

async function insert(session: Session, table: Table, steps: Add[]): Promise<void> {
  const parameters = new Parameters();
  const returning = table.runsCode || steps.some(({ member }) => member) ? ' returning *' : '';
  const rows = await session.query(insertSql(table, steps, parameters) + returning, parameters);

  for (const [index, { call, work, member }] of steps.entries()) {
    let row = rows[index];
    if (row && table.runsCode) row = await restoreTimes(session, call, table, work.cells, row);
    if (member) member.value = row;
    if (returning && !row) {
      const problem = `a trigger kept the row out of ${table.label}.`;
      if (member) throw new Error(problem);
      session.diagnostics.warn(call, problem);
    }
    if (table.defersChecks) {
      const written = [...work.cells].map(([column, cell]) => [
        column.name,
        cellText(cell, column),
      ]);
      session.deferred.note(call, table, [Object.fromEntries(written) as Row]);
    }
  }
}

/** The first of a batch's rows to fail when they are inserted one by one. */
async function firstFailure(
  session: Session,
  table: Table,
  steps: Add[],
): Promise<{ step: Add; error: unknown } | undefined> {
  for (const step of steps) {
    try {
      await session.savepoint(() => insert(session, table, [step]));
    } catch (error) {
      return { step, error };
    }
  }
  return undefined;
}

/** Inserts the rows of consecutive `add_` commands. A failure is that of the earliest line. */
export async function insertRows(session: Session, queue: Add[]): Promise<void> {
  const { source } = session.diagnostics;
  let failure: Awaited<ReturnType<typeof firstFailure>>;
  /** After a failure, the rows above it: one of them may be yet to fail. */
  let above: Set<Add> | undefined;

  for (const batch of batchesOf(queue, session.orderedTables)) {
    const { table } = batch;
    const steps = batch.steps.filter((step) => above?.has(step) ?? true);
    const [first, second] = steps;
    if (!first) break;
    try {
      await prepare(session, { ...batch, steps });
      if (!second) await insert(session, table, steps);
    } catch (error) {
      throw failureAt(source, first, error);
    }
    if (!second) continue;
    try {
      await session.savepoint(() => insert(session, table, steps));
    } catch {
      failure = (await firstFailure(session, table, steps)) ?? failure;
      if (failure) above = new Set(queue.slice(0, queue.indexOf(failure.step)));
    }
  }
  if (failure) throw failureAt(source, failure.step, failure.error);
}
