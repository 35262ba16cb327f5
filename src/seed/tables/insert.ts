import { Parameters, type Row } from '../../database/values.js';
import { databaseError, UNIQUE } from '../../database/errors.js';
import { LocatedError } from '../../support/errors.js';
import { rememberLast } from '../../support/remember-last.js';
import { fillerFor } from '../fake/fillers.js';
import { realTimesOf } from '../clock/real-times.js';
import { failureAt } from '../runner/failure.js';
import type { Session } from '../runner/session.js';
import type { Insertion, Step } from '../runner/step.js';
import { idsOf, type Table } from '../../database/catalog/table.js';
import { batchesOf, type Batch } from './batches.js';
import { cellSql, cellText } from './cells.js';
import type { Cell } from '../runner/member.js';
import { duplicateAdvice } from './duplicates.js';
import { drawIds, makeKeys } from './keys.js';
import { warnOfChanges } from './overwritten.js';
import { restoreTimes } from './times.js';

type Add = Step<Insertion>;

const isRead = ({ member }: Add): boolean => Boolean(member?.symbol || member?.isParent);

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

async function prepare(session: Session, { table, steps, drawn }: Batch): Promise<void> {
  const { cells } = (steps[0] as Add).work;
  if (table.columns.some((column) => column.sequence && !cells.has(column))) {
    await session.sequences.catchUp(table);
  }
  session.sequences.noteWritten(table, cells);
  for (const column of drawn) await drawIds(session, column, steps);
  await makeKeys(session, table, steps);
  if (steps.some(({ work }) => work.fake)) await fillerFor(session, table).fill(steps);
}

/** A table with triggers gets one row at a time. */
function insert(session: Session, table: Table, steps: Add[]): Promise<void> {
  return realTimesOf(session).around(steps[0] as Add, () => write(session, table, steps));
}

async function write(session: Session, table: Table, steps: Add[]): Promise<void> {
  const parameters = new Parameters();
  const returning = table.runsCode || steps.some(isRead) ? ' returning *' : '';
  const rows = await session.query(insertSql(table, steps, parameters) + returning, parameters);

  for (const [index, step] of steps.entries()) {
    const { call, work, member } = step;
    let row = rows[index];
    if (row && table.runsCode) row = await restoreTimes(session, call, table, work.cells, row);
    if (row && table.runsCode) await warnOfChanges(session, call, table, work.cells, row);
    if (member) member.value = row;
    if (returning && !row) {
      const problem = `a trigger kept the row out of ${table.label}.`;
      if (isRead(step)) throw new Error(problem);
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

function insertTogether(session: Session, table: Table, steps: Add[]): Promise<boolean> {
  return session
    .savepoint(() => insert(session, table, steps))
    .then(
      () => true,
      () => false,
    );
}

async function insertAlone(session: Session, table: Table, step: Add): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await session.savepoint(() => insert(session, table, [step]));
    } catch (error) {
      const cause = step.work.fake ? databaseError(error) : undefined;
      if (!cause || !(await fillerFor(session, table).mend(step, cause, attempt))) throw error;
    }
  }
}

/** Whether the transaction must outlive the row's failure: to mend it, or to trace a duplicate. */
function needsSavepoint({ work: { table, cells, fake } }: Add): boolean {
  if (fake || table.runsCode) return true;
  return table.constraints.some(
    ({ kind, columns }) => kind === 'unique' && columns.some((c) => cells.has(c) || !c.sequence),
  );
}

/** The first of a batch's rows to fail when they are inserted one by one. */
async function firstFailure(
  session: Session,
  table: Table,
  steps: Add[],
): Promise<{ step: Add; error: unknown; advice?: string } | undefined> {
  for (const step of steps) {
    try {
      await insertAlone(session, table, step);
    } catch (error) {
      const cause = databaseError(error);
      const advice =
        cause?.code === UNIQUE ? await duplicateAdvice(session, step, cause) : undefined;
      return { step, error, advice };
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
    const isBare = !second && !needsSavepoint(first);
    try {
      await prepare(session, { ...batch, steps });
      if (isBare) await insert(session, table, steps);
    } catch (error) {
      throw error instanceof LocatedError ? error : failureAt(source, first, error);
    }
    if (isBare || (second && (await insertTogether(session, table, steps)))) continue;
    failure = (await firstFailure(session, table, steps)) ?? failure;
    if (failure) above = new Set(queue.slice(0, queue.indexOf(failure.step)));
  }
  if (failure) throw failureAt(source, failure.step, failure.error, failure.advice);
}
