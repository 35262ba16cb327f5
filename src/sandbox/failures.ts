import { ShowrunnerError, messageOf } from '../support/errors.js';
import type { Database } from '../database/open.js';
import { Refusal } from './refusal.js';

export const WAYS_OUT: string =
  'Run "showrunner restore" to put the data back, or "showrunner restore --discard" to keep the data as it is.';

export function notTaken(database: Database, cause: unknown): ShowrunnerError {
  if (cause instanceof ShowrunnerError) return cause;
  return new ShowrunnerError(
    'CHECKPOINT_REFUSED',
    `Cannot take a checkpoint of ${database.label}: ${messageOf(cause)}.\nNothing was run or changed.`,
    { cause },
  );
}

export function notRestored(database: Database, file: string, cause: unknown): ShowrunnerError {
  if (cause instanceof ShowrunnerError) return cause;
  const refused = cause instanceof Refusal;
  const lines = [
    `Cannot restore the checkpoint to ${database.label}: ${messageOf(cause)}.`,
    // A connection that is lost during the commit leaves the outcome unknown.
    `${refused ? 'Nothing was changed' : 'A restore is never done in part'}, and the checkpoint is kept: ${file}`,
    WAYS_OUT,
  ];
  return new ShowrunnerError(refused ? 'CHECKPOINT_REFUSED' : 'RESTORE_FAILED', lines.join('\n'), {
    cause,
  });
}
