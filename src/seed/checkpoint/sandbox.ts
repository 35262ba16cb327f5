import { ShowrunnerError } from '../../support/errors.js';
import type { Database } from '../database/open.js';
import { notRestored, notTaken } from './failures.js';
import { openCheckpoint } from './file.js';
import type { Marks } from './marks.js';
import { restoreCheckpoint, type Restored } from './restore.js';
import { claimFile, listFiles, removeFile, type Claim } from './store.js';
import { takeCheckpoint, type TakeOptions } from './take.js';
import { takeTurn, waitingCheckpoint, type TurnOptions } from './waiting.js';

export { formatRestored } from './report.js';
export type { Restored } from './restore.js';
export { discardWaiting, restoreWaiting, waitingCheckpoint, type Waiting } from './waiting.js';

export interface Sandbox {
  /** Puts the data back to the checkpoint, and keeps the checkpoint. */
  reset(): Promise<Restored>;
  /** Whether another run is waiting for its turn on this database. */
  wanted(): Promise<boolean>;
  /**
   * Puts the data back, removes the checkpoint and ends the turn. If the restore fails, the turn
   * still ends and the checkpoint is left waiting. A second call has the outcome of the first.
   */
  close(): Promise<Restored>;
}

export type SandboxOptions = TurnOptions & TakeOptions;

type Turn = Awaited<ReturnType<Database['lock']>>;

/**
 * Waits for its turn on the database, then takes a checkpoint, which is on disk when this resolves.
 * `signal` cancels only that much: nothing cancels a restore.
 */
export async function openSandbox(database: Database, options: SandboxOptions): Promise<Sandbox> {
  const turn = await takeTurn(database, options);
  let claim: Claim | undefined;
  try {
    // Only now, because the run that we waited for may have been killed.
    const waiting = await waitingCheckpoint(options.stateDir);
    if (waiting) throw new ShowrunnerError('CHECKPOINT_WAITING', waiting.message);
    for (const { file, complete, held } of await listFiles(options.stateDir)) {
      if (!complete && !held) await removeFile(file);
    }

    claim = await claimFile(options.stateDir);
    const marks = await claim.write((handle) => takeCheckpoint(database, handle, options));
    return await hold(database, turn, claim, marks, options.patienceMs);
  } catch (cause) {
    if (claim) await removeFile(claim.file).catch(() => {});
    await claim?.release();
    await turn.release();
    throw notTaken(database, cause);
  }
}

async function hold(
  database: Database,
  turn: Turn,
  claim: Claim,
  marks: Marks | undefined,
  patienceMs: number | undefined,
): Promise<Sandbox> {
  const checkpoint = await openCheckpoint(claim.file);
  let queue: Promise<unknown> = Promise.resolve();
  let closing: Promise<Restored> | undefined;

  // Ctrl-C can close the sandbox in the middle of a reset.
  const restore = (): Promise<Restored> => {
    const restoring = queue.then(async () => {
      try {
        const outcome = await restoreCheckpoint(database, checkpoint, { marks, patienceMs });
        marks = outcome.marks;
        return outcome.restored;
      } catch (cause) {
        throw notRestored(database, claim.file, cause);
      }
    });
    queue = restoring.catch(() => {});
    return restoring;
  };

  const close = async (): Promise<Restored> => {
    try {
      const restored = await restore().finally(checkpoint.close);
      await removeFile(claim.file);
      return restored;
    } finally {
      // In this order, so that the next run sees a checkpoint that was kept as waiting.
      await claim.release();
      await turn.release();
    }
  };

  return {
    reset: () => closing ?? restore(),
    wanted: async () => !closing && turn.wanted(),
    close: () => (closing ??= close()),
  };
}
