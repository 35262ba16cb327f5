import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import postgres from 'postgres';
import { makeProject } from './cli.js';
import { freePort } from './ports.js';
import type { PostgresServer } from './postgres.js';

export const NOTES_SCHEMA = `
  create table users (id serial primary key, email text not null unique);
  create table notes (
    id serial primary key,
    title text not null,
    created_at timestamptz not null default now()
  );
  insert into users (email) values ('ines@example.com');`;

export const PASSWORD = 'c0rrect h&rse';

export interface NotesProject {
  dir: string;
  databaseUrl: string;
  /** The titles in the database, oldest first. */
  titles(): Promise<string[]>;
  read(file: string): string;
}

/** A project whose config starts the notes app, on a database of its own. Without a server, that is the embedded one. */
export async function notesProject(
  server: PostgresServer | undefined,
  { sandbox = false, files = {} }: { sandbox?: boolean; files?: Record<string, string> } = {},
): Promise<NotesProject> {
  const databaseUrl = (await server?.createDatabase(NOTES_SCHEMA)) ?? '';
  const app = fileURLToPath(new URL('notes-app.mjs', import.meta.url));
  const config = {
    baseUrl: `http://127.0.0.1:${await freePort()}`,
    app: { command: `"${process.execPath}" "${app}"`, env: { PASSWORD } },
    database: server ? { url: databaseUrl, sandbox } : { embedded: true, migrations: 'schema.sql' },
  };
  const dir = makeProject({
    'showrunner.config.json': JSON.stringify(config),
    'schema.sql': NOTES_SCHEMA,
    ...files,
  });
  return {
    dir,
    databaseUrl,
    async titles() {
      const sql = postgres(databaseUrl, { max: 1 });
      const rows = await sql`select title from notes order by id`.finally(() => sql.end());
      return rows.map((row) => row.title);
    },
    read: (file) => readFileSync(path.join(dir, file), 'utf8'),
  };
}
