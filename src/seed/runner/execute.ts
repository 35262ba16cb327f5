import { realTimesOf } from '../clock/real-times.js';
import { insertRows } from '../tables/insert.js';
import { rereadMembers } from '../tables/reread.js';
import { failureAt } from './failure.js';
import type { Session } from './session.js';
import { isInsertion, type Action, type Insertion, type Step } from './step.js';
import { databaseError } from '../../database/errors.js';
import type { Member } from './member.js';

/** Bounds the memory and the work of one round of inserts. */
const MOST_QUEUED = 4000;

async function runAction(session: Session, step: Step<Action>): Promise<number | undefined> {
  const { work, member } = step;
  // Code that could write anywhere may both use sequences and write past them.
  if (!work.table) await session.sequences.catchUpExplicit();
  const { value, rows } = await work.run(session);
  if (!work.table) session.sequences.distrust();
  if (member) member.value = value ?? null;
  if (member?.symbol) session.cast[member.symbol] = member.value;
  return rows;
}

async function finish(session: Session, steps: Step[], members: Member[]): Promise<void> {
  const last = steps.at(-1);
  if (!last) return;
  try {
    await session.query('set constraints all immediate');
    await session.sequences.finish();
    if (steps.some((step) => !isInsertion(step) || step.work.table.runsCode)) {
      await rereadMembers(session, members);
    }
  } catch (error) {
    const cause = databaseError(error);
    const call = cause && session.deferred.blame(cause);
    const step =
      steps.find((candidate) => candidate.call === call) ??
      steps.findLast(({ work }) => !work.table || work.table.name === cause?.table_name);
    throw failureAt(session.diagnostics.source, step ?? last, error);
  }
}

/** Passes on how far a run is, twice a second at most, and nothing of a run that will soon be over. */
function progressOf(
  total: number,
  onProgress?: (fraction: number) => void,
): (done: number) => void {
  let next = performance.now() + (total > MOST_QUEUED ? 500 : 10_000);
  return (done) => {
    if (!onProgress || performance.now() < next) return;
    next = performance.now() + 500;
    onProgress(done / total);
  };
}

/** Runs the steps in order. Answers with the row counts of those that have one. */
export async function executeSteps(
  session: Session,
  steps: Step[],
  onProgress?: (fraction: number) => void,
): Promise<Map<Step, number>> {
  const counts = new Map<Step, number>();
  const members = new Map<string, Member>();
  const queue: Step<Insertion>[] = [];
  const report = progressOf(steps.length, onProgress);
  const flush = async (): Promise<void> => {
    await insertRows(session, queue);
    for (const { member } of queue.splice(0)) {
      if (member?.symbol) session.cast[member.symbol] = member.value;
    }
  };

  for (const [index, step] of steps.entries()) {
    if (queue.length === 0) report(index);
    if (step.member?.symbol) members.set(step.member.symbol, step.member);
    if (isInsertion(step)) {
      if (queue.push(step) < MOST_QUEUED) continue;
      await flush();
      // A foreign key's check that was planned for a tiny table would go on scanning all of it.
      await session.query('discard plans');
      continue;
    }
    await flush();
    try {
      const rows = await realTimesOf(session).around(step, () =>
        runAction(session, step as Step<Action>),
      );
      if (rows !== undefined) counts.set(step, rows);
    } catch (error) {
      throw failureAt(session.diagnostics.source, step, error);
    }
  }
  await flush();
  await finish(session, steps, [...members.values()]);
  return counts;
}
