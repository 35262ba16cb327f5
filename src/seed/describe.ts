import { z, type ZodType } from 'zod';
import { ShowrunnerError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import type { SeedCommand } from './commands/define.js';
import { loadCommands } from './commands/load.js';
import { objection } from './commands/project-command.js';
import { reserve, type Database } from '../database/database.js';
import { LANGUAGE_IN_BRIEF } from './describe/language.js';
import { tableInFull, tableSummary } from './describe/table.js';
import { Catalog } from '../database/catalog/catalog.js';
import { shorten } from '../support/wording.js';

export interface DescribeOptions {
  table?: string;
  commands: readonly (string | SeedCommand)[];
  /** The names of the saved seeds. */
  seeds: string[];
}

/** Characters for the tables. A larger schema gets less for each. */
const TABLES_LENGTH = 12_000;
const BOOKKEEPING =
  /^(schema_migrations|ar_internal_metadata|django_migrations|_prisma_migrations|__drizzle_migrations|alembic_version|knex_migrations(_lock)?)$/;

function describeTables(catalog: Catalog): string {
  const tables = catalog.tables.filter(({ name }) => !BOOKKEEPING.test(name));
  if (tables.length === 0) return "The database has no tables. Run the app's migrations first.";
  const heading = `Tables (${tables.length})`;
  const more = 'Pass table for all of its columns and an example line.';
  for (const brief of [false, true]) {
    const body = tables.map((table) => tableSummary(catalog, table, { brief })).join('\n');
    const legend = brief
      ? more
      : 'Columns that fill themselves are left out; the type is text unless shown.';
    if (body.length <= TABLES_LENGTH) return `${heading}. * is required. ${legend}\n${body}`;
  }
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

function describeOne(catalog: Catalog, name: string): string {
  const found = catalog.find(name);
  if (found.length > 0) return found.map((table) => tableInFull(catalog, table)).join('\n\n');
  const labels = catalog.tables.map(({ label }) => label);
  const hint = didYouMean(name, labels) || ' Leave table out to list them.';
  throw new ShowrunnerError('NOT_FOUND', `The database has no table "${name}".${hint}`);
}

/** For an agent about to write a seed: the tables, commands, seeds and language, or one table. */
export async function describeDatabase(
  database: Database,
  options: DescribeOptions,
): Promise<string> {
  const { client, sql } = await reserve(database);
  const catalog = await Catalog.read(sql).finally(() => client.end({ timeout: 0 }));
  if (options.table) return describeOne(catalog, options.table);
  const commands = [...(await loadCommands(options.commands)).values()].map(describeCommand);
  return [
    describeTables(catalog),
    commands.length > 0 && `The project's commands:\n${commands.join('\n')}`,
    `Saved seeds: ${options.seeds.join(', ') || 'none'}.`,
    LANGUAGE_IN_BRIEF,
  ]
    .filter(Boolean)
    .join('\n\n');
}
