import type { ISql } from 'postgres';
import { fold, singularOf, snakeCase } from './names.js';
import { readTables } from './read-tables.js';
import type { Table } from './table.js';

/** What a script may call a table, best first. A name goes to the table that ranks it highest. */
function namesFor(table: Table, isDjango: boolean): string[] {
  const name = snakeCase(table.name);
  const singular = singularOf(name);
  return [
    name,
    singular,
    `${table.schema}_${name}`,
    `${table.schema}_${singular}`,
    // For plurals that the dictionary takes apart differently: bases, cookies, quizes.
    name.replace(/s$/, ''),
    name.replace(/es$/, ''),
    // Django puts the app's label before the model's name.
    ...(isDjango ? [name, singular].map((full) => full.replace(/^[^_]+_/, '')) : []),
  ].map(fold);
}

/** The database's tables, by the names that a script gives them. */
export class Catalog {
  readonly isDjango: boolean;
  private readonly byName = new Map<string, { rank: number; tables: Table[] }>();

  constructor(readonly tables: Table[]) {
    this.isDjango = tables.some((table) => table.name === 'django_migrations');
    for (const table of tables) {
      for (const [place, name] of namesFor(table, this.isDjango).entries()) {
        // A table on the search path goes before one that is not, for its plural and its singular.
        const rank = place + (table.visible ? 0 : 1.5);
        const known = this.byName.get(name);
        if (!known || rank < known.rank) this.byName.set(name, { rank, tables: [table] });
        else if (rank === known.rank) known.tables.push(table);
      }
    }
  }

  static async read(sql: ISql): Promise<Catalog> {
    return new Catalog(await readTables(sql));
  }

  /** The tables that a name could mean. Only exactly one will do for a command. */
  find(name: string): Table[] {
    const tables = this.byName.get(fold(name))?.tables ?? [];
    const exact = tables.filter((table) => table.name === name);
    return exact.length > 0 ? exact : tables;
  }

  /** The name to show in commands: the singular, unless that would mean another table. */
  commandName(table: Table): string {
    const singular = singularOf(table.name);
    const names = [singular, table.name, `${snakeCase(table.schema)}_${singular}`];
    const meansOnlyIt = (name: string): boolean => {
      const found = this.find(name);
      return found.length === 1 && found[0] === table;
    };
    return names.find(meansOnlyIt) ?? snakeCase(table.label);
  }
}
