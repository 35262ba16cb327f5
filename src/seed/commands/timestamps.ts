import type { Table } from 'drizzle-orm';
import type { CommandContext } from './define.js';

/**
 * The runner hangs a `Stamper` on `sql` under this key. It is a registered symbol because a
 * command file may import another copy of Showrunner than the one that runs it.
 */
export const STAMPER = Symbol.for('showrunner.stamper');

/** A table's name, or its Drizzle definition. */
export type TableName = string | Table;
export type Stamper = <Row extends object>(
  row: Row,
  table: TableName,
  time: Date,
  event: 'add' | 'update',
) => Promise<Row>;

type Context = Pick<CommandContext, 'sql' | 'time'>;

function stamperOf(context: Context | undefined): Stamper {
  const stamper = (context?.sql as { [STAMPER]?: Stamper } | undefined)?.[STAMPER];
  if (stamper) return stamper;
  throw new TypeError("the last argument of a timestamp helper is the command's context.");
}

/**
 * Sets a stored row's created and updated columns to the clock's time, and answers with the row.
 * @example
 * const [post] = await db.insert(posts).values({ title }).returning();
 * return withTimestamps(post, posts, context);
 */
export function withTimestamps<Row extends object>(
  row: Row,
  table: TableName,
  context: Context,
): Promise<Row> {
  return stamperOf(context)(row, table, context.time, 'add');
}

/** Sets only a stored row's updated column to the clock's time, and answers with the row. */
export function withUpdatedAt<Row extends object>(
  row: Row,
  table: TableName,
  context: Context,
): Promise<Row> {
  return stamperOf(context)(row, table, context.time, 'update');
}

/**
 * Calls a function of the app that creates a row, then `withTimestamps` on what it returns.
 * @example
 * return createWithTimestamps(() => createUser(context.db, args), 'users', context);
 */
export async function createWithTimestamps<Row extends object>(
  create: () => Row | Promise<Row>,
  table: TableName,
  context: Context,
): Promise<Row> {
  return withTimestamps(await create(), table, context);
}

/** Calls a function of the app that changes a row, then `withUpdatedAt` on what it returns. */
export async function updateWithTimestamps<Row extends object>(
  update: () => Row | Promise<Row>,
  table: TableName,
  context: Context,
): Promise<Row> {
  return withUpdatedAt(await update(), table, context);
}
