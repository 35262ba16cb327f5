import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import postgres, { type Sql } from 'postgres';
import { expect } from 'vitest';
import { openSandbox, type SandboxOptions } from '../../src/sandbox/sandbox.js';
import { openDatabase, type Database } from '../../src/database/open.js';
import { makeProject } from '../support/cli.js';
import type { PostgresServer } from '../support/postgres.js';

export const BLOG = `
  create table users (id serial primary key, name text not null unique);
  create table posts (id serial primary key, author int references users on delete cascade, title text);
  insert into users (name) values ('Inês'), ('Tom');
  insert into posts (author, title) values (1, 'Launch'), (2, 'Pricing');`;

export const DEMO = `insert into users (name) values ('Ana'); delete from users where id = 1`;

const clients: Sql[] = [];

/** A connection that stays open, as the app's do. Call `endClients` in `afterEach`. */
export function connect(url: string): Sql {
  const sql = postgres(url, { max: 1, onnotice() {}, connection: { application_name: 'the-app' } });
  clients.push(sql);
  return sql;
}

export async function endClients(): Promise<void> {
  await Promise.all(clients.splice(0).map((sql) => sql.end({ timeout: 0 })));
}

export function asRole(url: string, role: string): string {
  return url.replace('postgres@', `${role}@`);
}

export function checkpointFiles(stateDir: string): string[] {
  const folder = path.join(stateDir, 'checkpoints');
  return readdirSync(folder).map((name) => path.join(folder, name));
}

/** A database with a project folder, and a superuser's connection to look at it. */
export function fixture(database: Database, admin: Sql) {
  const stateDir = path.join(makeProject(), '.showrunner');
  return {
    database,
    stateDir,
    admin,
    run: (text: string) => admin.unsafe(text),
    state: () => stateOf(admin),
    open: (options?: Partial<SandboxOptions>) => openSandbox(database, { stateDir, ...options }),
  };
}

export type Fixture = ReturnType<typeof fixture>;

/** A new database in which `role` has run `schema`, and as which Showrunner connects. */
export async function onServer(server: PostgresServer, schema: string, role = 'postgres') {
  const url = await server.createDatabase();
  const admin = connect(url);
  await admin.unsafe(`
    alter database ${new URL(url).pathname.slice(1)} owner to ${role};
    set role ${role}; ${schema}; reset role`);
  return { ...fixture(await openDatabase({ url: asRole(url, role) }), admin), url };
}

export function failure(code: string, message: string | RegExp) {
  return {
    code,
    message:
      typeof message === 'string'
        ? expect.stringContaining(message)
        : expect.stringMatching(message),
  };
}

/** Leaves what a killed run does: changed data, and a checkpoint that nobody holds. */
export async function leaveWaiting(db: Fixture): Promise<string> {
  const sandbox = await db.open();
  const file = checkpointFiles(db.stateDir)[0]!;
  const content = readFileSync(file);
  await sandbox.close();
  writeFileSync(file, content);
  await db.run(DEMO);
  return file;
}

/** All rows and sequences, and whatever a restore suspends. It shares no code with checkpoints. */
export async function stateOf(sql: Sql): Promise<Record<string, unknown>> {
  const state: Record<string, unknown> = {};
  const relations = await sql`
    select oid::regclass::text as name, relkind, relispopulated from pg_class
    where relkind in ('r', 'm', 'S') and oid >= 16384 and relpersistence <> 't'`;
  for (const { name, relkind, relispopulated } of relations) {
    const query =
      relkind === 'S'
        ? `select last_value || ' ' || is_called from ${name}`
        : `select row(whole.*)::text from only ${name} whole order by 1`;
    state[name] = relispopulated ? (await sql.unsafe(query).values()).flat() : 'no data';
  }
  const definitions = await sql`
    select concat_ws(' ', conrelid::regclass, conname, pg_get_constraintdef(oid), obj_description(oid))
    from pg_constraint where oid >= 16384 and conparentid = 0
    union all select concat_ws(' ', tgrelid::regclass, tgname, tgenabled) from pg_trigger where not tgisinternal
    union all select concat_ws(' ', ev_class::regclass, rulename, ev_enabled) from pg_rewrite where oid >= 16384
    union all select concat_ws(' ', oid::regclass, relrowsecurity, relforcerowsecurity, relreplident)
    from pg_class where oid >= 16384 and relkind in ('r', 'p')
    order by 1`.values();
  return { ...state, definitions: definitions.flat() };
}
