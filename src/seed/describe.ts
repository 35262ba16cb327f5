import { z, type ZodType } from 'zod';
import { ShowrunnerError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import type { SeedCommand } from './commands/define.js';
import { loadCommands } from './commands/load.js';
import { objection } from './commands/project-command.js';
import { appSearchPath, reserve, type Database } from '../database/database.js';
import { STEADY_SETTINGS } from '../database/values.js';
import { Zone } from './clock/zone.js';
import { Fakes } from './fake/faker.js';
import { Diagnostics } from './language/diagnostics.js';
import { Session } from './runner/session.js';
import { exampleLine } from './describe/example.js';
import { LANGUAGE_IN_BRIEF } from './describe/language.js';
import { tableInFull, tableSummary } from './describe/table.js';
import { Catalog } from '../database/catalog/catalog.js';
import { shorten } from '../support/wording.js';

export interface DescribeOptions {
  table?: string;
  commands: readonly (string | SeedCommand)[];
  /** The names of the saved seeds. */
  seeds: string[];
  locale?: string;
}

/** Characters for the tables. A larger schema gets less for each. */
const TABLES_LENGTH = 12_000;
const BOOKKEEPING =
  /^(schema_migrations|ar_internal_metadata|django_migrations|_prisma_migrations|__drizzle_migrations|alembic_version|knex_migrations(_lock)?)$/;

async function describeTables(session: Session): Promise<string> {
  const tables = session.catalog.tables.filter(({ name }) => !BOOKKEEPING.test(name));
  if (tables.length === 0) return "The database has no tables. Run the app's migrations first.";
  const heading = `Tables (${tables.length})`;
  let full = '';
  for (const table of tables) {
    if (full.length > TABLES_LENGTH) break;
    full += `\n${tableSummary(table, { brief: false })}\n  ${await exampleLine(session, table)}`;
  }
  const legend = 'Columns that fill themselves are left out; the type is text unless shown.';
  if (full.length <= TABLES_LENGTH) return `${heading}. * is required. ${legend}${full}`;
  const more = 'Pass table for all of its columns and an example line.';
  const brief = tables.map((table) => tableSummary(table, { brief: true })).join('\n');
  if (brief.length <= TABLES_LENGTH) return `${heading}. * is required. ${more}\n${brief}`;
  return `${heading}. ${more}\n${shorten(tables.map(({ label }) => label).join(' '), TABLES_LENGTH)}`;
}

function typeOf(schema: ZodType): string {
  try {
    const json = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
    if (json.enum) return json.enum.join('|');
    if (json.type) return json.type === 'object' ? 'symbol' : String(json.type);
  } catch {
    // A schema of Zod 3 has no JSON Schema.
  }
  return objection(schema, new Date()) === undefined && objection(schema, {}) ? 'time' : 'any';
}

function describeCommand({ name, description, args }: SeedCommand): string {
  const keys = Object.entries<ZodType>(args?.shape ?? {}).map(([key, schema]) => {
    const isOptional = objection(schema, undefined) === undefined;
    return `${key}${isOptional ? '?' : ''}: ${typeOf(schema)}`;
  });
  return `  ${name} {${keys.join(', ')}}${description ? `  # ${description}` : ''}`;
}

async function describeOne(session: Session, name: string): Promise<string> {
  const { catalog } = session;
  const parts: string[] = [];
  for (const table of catalog.find(name)) {
    parts.push(`${tableInFull(table)}\nExample: ${await exampleLine(session, table)}`);
  }
  if (parts.length > 0) return parts.join('\n\n');
  const labels = catalog.tables.map(({ label }) => label);
  const hint = didYouMean(name, labels) || ' Leave table out to list them.';
  throw new ShowrunnerError('NOT_FOUND', `The database has no table "${name}".${hint}`);
}

async function reading(
  database: Database,
  locale: string | undefined,
  work: (session: Session) => Promise<string>,
): Promise<string> {
  const fakes = await new Fakes().load(locale);
  const { client, sql } = await reserve(database);
  try {
    await sql.unsafe(
      `begin read only; ${STEADY_SETTINGS}; set local jit = off; ${appSearchPath(client)}`,
    );
    const diagnostics = new Diagnostics({ file: 'example', text: '' });
    return await work(
      new Session(client, sql, await Catalog.read(sql), new Zone('UTC'), diagnostics, fakes),
    );
  } finally {
    await client.end({ timeout: 0 });
  }
}

/** For an agent about to write a seed: the tables, commands, seeds and language, or one table. */
export async function describeDatabase(
  database: Database,
  options: DescribeOptions,
): Promise<string> {
  const { table, locale } = options;
  const tables = await reading(database, locale, (session) =>
    table ? describeOne(session, table) : describeTables(session),
  );
  if (table) return tables;
  const commands = [...(await loadCommands(options.commands)).values()].map(describeCommand);
  return [
    tables,
    commands.length > 0 && `The project's commands:\n${commands.join('\n')}`,
    `Saved seeds: ${options.seeds.join(', ') || 'none'}.`,
    LANGUAGE_IN_BRIEF,
  ]
    .filter(Boolean)
    .join('\n\n');
}
