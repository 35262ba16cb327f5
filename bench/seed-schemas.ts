/**
 * On the databases whose URLs are given: for how many tables a bare `fake_TABLE {}` runs after its
 * parents, and for how many the example line of `seed_describe` does. Every run is a dry run.
 */
import { Catalog } from '../src/database/catalog/catalog.js';
import type { Table } from '../src/database/catalog/table.js';
import { openDatabase, type Database } from '../src/database/open.js';
import { describeDatabase } from '../src/seed/describe.js';
import { runSeed } from '../src/seed/run.js';
import { messageOf } from '../src/support/errors.js';

/** The table, after all that it needs, however indirectly. */
function lineage(table: Table, parentsOf: (table: Table) => Table[]): Table[] {
  const seen = new Set<Table>();
  const visit = (each: Table): Table[] =>
    seen.has(each) ? [] : (seen.add(each), [...parentsOf(each).flatMap(visit), each]);
  return visit(table);
}

const requiredParents = ({ foreignKeys }: Table): Table[] =>
  foreignKeys.filter(({ columns }) => columns.every((c) => c.notNull)).map(({ target }) => target);

async function count(
  title: string,
  database: Database,
  { tables }: Catalog,
  scriptOf: (table: Table) => string,
): Promise<void> {
  const failures: string[] = [];
  for (const table of tables) {
    await runSeed({ script: scriptOf(table), database, dryRun: true }).catch((error: unknown) =>
      failures.push(`    ${table.label}: ${messageOf(error).split('\n')[0]}`),
    );
  }
  const ran = tables.length - failures.length;
  const share = ((100 * ran) / tables.length).toFixed(1);
  console.log([`  ${title}: ${ran} of ${tables.length} (${share}%)`, ...failures].join('\n'));
}

const urls = process.argv.slice(2);
if (urls.length === 0) throw new Error('Usage: npm run bench -- seed-schemas DATABASE_URL...');
for (const url of urls) {
  const database = await openDatabase({ url });
  const sql = database.connect();
  const catalog = await Catalog.read(sql).finally(() => sql.end());
  console.log(database.label);
  await count('fake_TABLE {}', database, catalog, (table) =>
    lineage(table, requiredParents)
      .map((each) => `fake_${catalog.commandName(each)} {}`)
      .join('\n'),
  );

  const examples = new Map<Table, string>();
  for (const table of catalog.tables) {
    const options = { table: catalog.commandName(table), commands: [], seeds: [] };
    examples.set(table, (await describeDatabase(database, options)).split('Example: ')[1] ?? '');
  }
  const named = (table: Table): Table[] => {
    const line = examples.get(table)?.replace(/"[^"]*"|as: \w+/g, '') ?? '';
    const symbols = [...line.matchAll(/: (\w+)/g)].map(([, symbol]) => symbol);
    return catalog.tables.filter((other) => symbols.includes(catalog.commandName(other)));
  };
  await count('Example lines', database, catalog, (table) =>
    lineage(table, named)
      .map((each) => examples.get(each))
      .join('\n'),
  );
}
