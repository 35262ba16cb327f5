import type { Database, Lock } from '../database/open.js';
import { ShowrunnerError } from '../support/errors.js';
import { takeTurn, type TurnOptions } from './waiting.js';

export interface Turn extends Lock {
  /** Waits for a new turn if this one was lost, so that no restore writes over another run's data. */
  regain(): Promise<void>;
}

/** A turn on the database that says when its connection breaks, and can then be taken again. */
export async function keepTurn(database: Database, options: TurnOptions): Promise<Turn> {
  let lock = await takeTurn(database, options);
  const lost = new AbortController();
  const message = `The connection that held the sandbox's lock on ${database.label} was lost, so another run could have changed the data. This run has stopped. Check that Postgres stays up, and run it again.`;
  lock.lost.addEventListener('abort', () =>
    lost.abort(new ShowrunnerError('SANDBOX_LOST', message)),
  );
  return {
    lost: lost.signal,
    wanted: () => lock.wanted(),
    release: () => lock.release(),
    async regain() {
      if (!lock.lost.aborted) return;
      await lock.release();
      lock = await takeTurn(database, { ...options, signal: undefined });
    },
  };
}
