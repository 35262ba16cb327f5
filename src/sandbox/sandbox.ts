import { ShowrunnerError } from '../support/errors.js';
import type { Database } from '../database/open.js';
import { notRestored, notTaken } from './failures.js';
import { openCheckpoint } from './file.js';
import { restoreCheckpoint, type Restored, type RestoreOptions } from './restore.js';
import { claimFile, listFiles, removeFile, type Claim } from './store.js';
import { takeCheckpoint, type TakeOptions } from './take.js';
import type { Connection } from './transaction.js';
import { keepTurn, type Turn } from './turn.js';
import { waitingCheckpoint, type TurnOptions } from './waiting.js';

export { formatRestored } from './report.js';
export type { Restored } from './restore.js';
export { discardWaiting, restoreWaiting, waitingCheckpoint, type Waiting } from './waiting.js';

export interface Sandbox {
  /** Aborts, with SANDBOX_LOST, if the turn ends by accident. All that is left then is to close. */
  readonly lost: AbortSignal;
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

/**
 * Waits for its turn on the database, then takes a checkpoint, which is on disk when this resolves.
 * `signal` cancels only that much: nothing cancels a restore.
 */
export async function openSandbox(database: Database, options: SandboxOptions): Promise<Sandbox> {
  const turn = await keepTurn(database, options);
  const connection = { database, client: database.connect() };
  let claim: Claim | undefined;
  const leave = async (): Promise<void> => {
    // In this order, so that the next run sees a checkpoint that was kept as waiting.
    await claim?.release();
    await Promise.all([connection.client.end(), turn.release()]);
  };
  try {
    // Only now, because the run that we waited for may have been killed.
    const waiting = await waitingCheckpoint(options.stateDir);
    if (waiting) throw new ShowrunnerError('CHECKPOINT_WAITING', waiting.message);
    for (const { file, complete, held } of await listFiles(options.stateDir)) {
      if (!complete && !held) await removeFile(file);
    }

    claim = await claimFile(options.stateDir);
    const marks = await claim.write((handle) => takeCheckpoint(connection, handle, options));
    const { patienceMs } = options;
    return await hold(connection, claim.file, { marks, patienceMs }, { ...turn, release: leave });
  } catch (cause) {
    if (claim) await removeFile(claim.file).catch(() => {});
    await leave();
    throw notTaken(database, cause);
  }
}

async function hold(
  connection: Connection,
  file: string,
  { marks, patienceMs }: RestoreOptions,
  turn: Turn,
): Promise<Sandbox> {
  const checkpoint = await openCheckpoint(file);
  let queue: Promise<unknown> = Promise.resolve();
  let closing: Promise<Restored> | undefined;

  // Ctrl-C can close the sandbox in the middle of a reset.
  const restore = (renewMarks: boolean): Promise<Restored> => {
    const restoring = queue.then(async () => {
      try {
        await turn.regain();
        const outcome = await restoreCheckpoint(connection, checkpoint, {
          marks,
          renewMarks,
          patienceMs,
        });
        marks = outcome.marks;
        return outcome.restored;
      } catch (cause) {
        throw notRestored(connection.database, file, cause);
      }
    });
    queue = restoring.catch(() => {});
    return restoring;
  };

  const close = async (): Promise<Restored> => {
    try {
      const restored = await restore(false).finally(checkpoint.close);
      await removeFile(file);
      return restored;
    } finally {
      await turn.release();
    }
  };

  return {
    lost: turn.lost,
    reset: () => closing ?? restore(true),
    wanted: async () => !closing && turn.wanted(),
    close: () => (closing ??= close()),
  };
}
