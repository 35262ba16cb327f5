import { readFileSync } from 'node:fs';
import type { Sql } from 'postgres';
import { afterAll, beforeAll } from 'vitest';
import { openDatabase, type Database } from '../../src/database/open.js';
import { runSeed, type SeedOptions, type SeedResult } from '../../src/seed/run.js';
import type { LocatedError } from '../../src/support/errors.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { startPostgres, type PostgresServer } from '../support/postgres.js';

export const NOW = '2026-03-02T10:00:00.000Z';
export type Style = 'rails' | 'django' | 'prisma' | 'ecto' | 'drizzle' | 'strict';

export interface TestDatabase {
  database: Database;
  sql: Sql;
  /** Empties the database, then creates a style's schema and runs `more`. */
  reset(style?: Style, more?: string): Promise<void>;
  seed(script: string, options?: SeedOptions): Promise<SeedResult>;
  /** The error of a script that must fail. */
  failure(script: string, options?: SeedOptions): Promise<LocatedError>;
  /** The first column of a query. */
  column(query: string): Promise<unknown[]>;
  /** Every row and sequence, to compare before and after. */
  dump(): Promise<unknown>;
}

/** One database for a whole `describe` block. */
export function useDatabase(engine: 'Postgres' | 'PGlite'): TestDatabase {
  let server: PostgresServer | undefined;
  const db = {
    async reset(style, more = '') {
      const schema =
        style && readFileSync(new URL(`schemas/${style}.sql`, import.meta.url), 'utf8');
      await db.sql.unsafe(`drop schema if exists public, billing cascade; create schema public;
        ${schema ?? ''}; ${more}`);
    },
    seed: (script, options) => runSeed({ script, database: db.database, now: NOW, ...options }),
    failure: (script, options) =>
      db.seed(script, options).then(
        () => Promise.reject(new Error(`This script should have failed: ${script}`)),
        (error) => error,
      ),
    column: async (query) => (await db.sql.unsafe(query).values()).map(([first]) => first),
    async dump() {
      const relations = await db.sql`select oid::regclass::text as name, relkind from pg_class
        where relkind in ('r', 'S') and relnamespace::regnamespace::text in ('public', 'billing') order by 1`;
      return Promise.all(
        relations.map(({ name, relkind }) =>
          db.column(
            `select ${relkind === 'S' ? '(last_value, is_called)' : 't'}::text from ${name} t`,
          ),
        ),
      );
    },
  } as TestDatabase;

  beforeAll(async () => {
    server = engine === 'Postgres' ? await startPostgres() : undefined;
    const url = await server?.createDatabase();
    db.database = await openDatabase({ url, embedded: true, stateDir: makeProject() });
    db.sql = db.database.connect();
    // Seeds must not depend on the server's own zone or date style.
    if (server)
      await db.sql.unsafe(
        `alter role postgres set timezone = 'Asia/Tokyo'; alter role postgres set datestyle = 'German'`,
      );
  });
  afterAll(async () => {
    await db.sql.end();
    await db.database.close();
    await server?.stop();
    removeProjects();
  });
  return db;
}
