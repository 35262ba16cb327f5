import { randomUUID } from 'node:crypto';
import type { Database } from '../database/open.js';
import { Refusal } from './refusal.js';
import type { Transaction } from './transaction.js';

const TAG = 'Showrunner database ';

export interface Identity {
  /** The same by whatever URL, and different for a database made again under the same name. */
  id: string;
  name: string;
}

export async function readIdentity(sql: Transaction, database: Database): Promise<Identity> {
  const [{ oid, name, tag, mayAsk }] = await sql.unsafe<
    [{ oid: number; name: string; tag: string | null; mayAsk: boolean }]
  >(`
    select oid, datname as name, shobj_description(oid, 'pg_database') as tag,
      has_function_privilege('pg_control_system()', 'execute') as "mayAsk"
    from pg_database where datname = current_database()`);
  if (database.embedded) return { id: tag?.startsWith(TAG) ? tag : await tagEmbedded(sql), name };
  if (!mayAsk) {
    throw new Refusal(
      'the role may not call pg_control_system(), which tells one server from another. Grant it EXECUTE on that function',
    );
  }
  const [{ server }] = await sql.unsafe<[{ server: string }]>(
    'select system_identifier::text as server from pg_control_system()',
  );
  return { id: `${server}/${oid}`, name };
}

/** Embedded databases are copies of one template, so Postgres's own ids are the same in all. */
async function tagEmbedded(sql: Transaction): Promise<string> {
  const tag = TAG + randomUUID();
  await sql.unsafe(`comment on database postgres is '${tag}'`);
  return tag;
}
