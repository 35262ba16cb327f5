import type { PostgresJsDatabase } from 'drizzle-orm/postgres-js';
import type { Sql, TransactionSql } from 'postgres';
import type { output, ZodObject } from 'zod';

export interface CommandContext {
  /** Drizzle, on the script's transaction. */
  db: PostgresJsDatabase & { $client: Sql };
  /** postgres.js, on the script's transaction. */
  sql: TransactionSql;
  /** The clock's time, which `new Date()` also gives while the command runs. */
  time: Date;
  /** The cast so far. */
  symbols: Readonly<Record<string, Record<string, unknown>>>;
}

export interface SeedCommand<Args extends ZodObject = ZodObject> {
  /** As a script calls it. It wins over a table command of the same name. */
  name: string;
  /** One line, for an agent that is writing a script. */
  description?: string;
  /** A symbol arrives as its row; where the schema refuses that, as its name, or else its id. */
  args?: Args;
  /** What it returns is what `as:` binds. */
  run(args: output<Args>, context: CommandContext): unknown;
}

/**
 * Types a project's own seed command. Default-export it, or a list of them, from demos/commands/.
 * @example
 * export default defineCommand({
 *   name: 'publish',
 *   description: 'Publishes a post',
 *   args: z.object({ post: z.object({ id: z.number() }) }),
 *   run: ({ post }, { sql, time }) => sql`update posts set published_at = ${time} where id = ${post.id}`,
 * });
 */
export function defineCommand<Args extends ZodObject>(
  command: SeedCommand<Args>,
): SeedCommand<Args> {
  return command;
}
