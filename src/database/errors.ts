import postgres, { type PostgresError } from 'postgres';
import { messageOf } from '../support/errors.js';

export const NOT_NULL = '23502';
export const UNIQUE = '23505';
export const CHECK = '23514';
const MOST_DETAIL = 300;

/** The database's own error, also from under Drizzle's wrapper. */
export function databaseError(error: unknown): PostgresError | undefined {
  return [error, (error as Error | undefined)?.cause].find(
    (candidate) => candidate instanceof postgres.PostgresError,
  );
}

/** The database's reason, with its detail and hint, as sentences. */
export function reasonOf(error: unknown): string {
  const cause = databaseError(error);
  // A not-null violation's detail only repeats the row.
  const detail = cause?.code === NOT_NULL ? undefined : cause?.detail;
  const parts = cause ? [cause.message, detail, cause.hint] : [messageOf(error)];
  return parts
    .filter((part) => part !== undefined && part !== '')
    .map((part = '') =>
      cause && part.length > MOST_DETAIL ? `${part.slice(0, MOST_DETAIL)}…` : part,
    )
    .map((part) => (/[.?!…]$/.test(part) ? part : `${part}.`))
    .join(' ');
}
