import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import type { Sql } from 'postgres';
import { LocatedError, ShowrunnerError, messageOf } from '../../support/errors.js';
import { shownPath } from '../../support/paths.js';
import { problemAt, type Source } from '../../support/problems.js';
import { readSource } from '../../support/read-text.js';
import type { Database } from '../database.js';

interface Migration {
  name: string;
  source: Source;
  hash: string;
}

const MAX_MIGRATION_BYTES = 64 * 2 ** 20;
const BREAKPOINT = '--> statement-breakpoint';
const UNDOES = /(^|[./_-])down\.sql$/;

/** Drizzle's order where it keeps a journal; else by name, with Prisma's subfolders. */
async function migrationNames(folder: string): Promise<string[]> {
  const journal = path.join(folder, 'meta', '_journal.json');
  if (existsSync(journal)) {
    const { entries } = JSON.parse(await readFile(journal, 'utf8')) as {
      entries: { tag: string }[];
    };
    return entries.map(({ tag }) => `${tag}.sql`);
  }
  return (await readdir(folder, { recursive: true }))
    .map((name) => name.split(path.sep).join('/'))
    .filter((name) => name.endsWith('.sql') && !UNDOES.test(name))
    .sort(new Intl.Collator('en', { numeric: true }).compare);
}

async function readMigrations(location: string): Promise<Migration[]> {
  let folder = location;
  let names: string[];
  try {
    const isFile = (await stat(location)).isFile();
    if (isFile) folder = path.dirname(location);
    names = isFile ? [path.basename(location)] : await migrationNames(folder);
  } catch (cause) {
    throw new ShowrunnerError(
      'CONFIG_INVALID',
      `Cannot read the migrations in ${location}: ${messageOf(cause)}. Check database.migrations.`,
    );
  }
  return Promise.all(
    names.map(async (name) => {
      const file = path.join(folder, name);
      const shownAs = shownPath(process.cwd(), file);
      const source = await readSource(file, { maxBytes: MAX_MIGRATION_BYTES, shownAs });
      return { name, source, hash: createHash('sha256').update(source.text).digest('hex') };
    }),
  );
}

async function apply(sql: Sql, { name, source, hash }: Migration): Promise<void> {
  let offset = 0;
  try {
    await sql.begin(async (transaction) => {
      for (const statement of source.text.split(BREAKPOINT)) {
        // The one thing that a transaction forbids, and with one session it changes nothing.
        await transaction.unsafe(
          statement.replace(/(?<=\bindex\s+)concurrently/gi, ' '.repeat(12)),
        );
        offset += statement.length + BREAKPOINT.length;
      }
      // A dump empties the search path for the rest of its session.
      await transaction`reset all`;
      await transaction`insert into showrunner.migrations values (${name}, ${hash})`;
    });
  } catch (cause) {
    const position = Number((cause as { position?: string }).position ?? 1) - 1;
    const at = Math.min(offset + position, source.text.length);
    throw new LocatedError('DATABASE_UNAVAILABLE', [problemAt(source, at, at, messageOf(cause))], {
      footer: 'This migration was not applied.',
    });
  }
}

/** Applies the migrations that the database has not seen, each in a transaction of its own. */
export async function migrate(database: Database, location: string, folder: string): Promise<void> {
  const migrations = await readMigrations(location);
  const lock = await database.lock('migrations');
  const sql = database.connect();
  try {
    await sql.unsafe(`create schema if not exists showrunner;
      create table if not exists showrunner.migrations (name text primary key, hash text not null)`);
    const rows = await sql<{ name: string; hash: string }[]>`table showrunner.migrations`;
    const applied = new Map(rows.map(({ name, hash }) => [name, hash]));
    for (const migration of migrations) {
      const hash = applied.get(migration.name);
      if (hash === undefined) await apply(sql, migration);
      else if (hash !== migration.hash) {
        throw new ShowrunnerError(
          'CONFIG_INVALID',
          `${migration.source.file} has changed since it was applied. Put the change in a new migration, or delete ${folder} to start from an empty database.`,
        );
      }
    }
  } finally {
    await sql.end();
    await lock.release();
  }
}
