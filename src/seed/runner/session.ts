import type { ISql, Sql } from 'postgres';
import type { Zone } from '../clock/zone.js';
import { losslessParsers, Parameters, untyped, type Row } from '../../database/values.js';
import type { Diagnostics } from '../language/diagnostics.js';
import type { Catalog } from '../../database/catalog/catalog.js';
import type { Table } from '../../database/catalog/table.js';
import type { Fakes } from '../fake/faker.js';
import { Sequences } from '../tables/sequences.js';
import { DeferredChecks } from './deferred-checks.js';

export type Rows = Row[] & { count: number };

/** A statement with more is unlikely to come again in the same shape. */
const MOST_PREPARED_PARAMETERS = 100;

/** Tables whose rows must be inserted one by one and in their turn, since code could tell. */
function orderedTables(tables: Table[]): Set<Table> {
  const users = new Map<string, Table>();
  const ordered = new Set(tables.filter(({ runsCode }) => runsCode));
  for (const table of tables) {
    for (const { sequence, default: fallback } of table.columns) {
      const name = sequence ?? /nextval\('(.+?)'::regclass/.exec(fallback ?? '')?.[1];
      if (name === undefined) continue;
      const other = users.get(name);
      if (other) ordered.add(other).add(table);
      users.set(name, table);
    }
  }
  return ordered;
}

/** The script's one transaction, and what its commands share while it runs. */
export class Session {
  /** The cast so far. Without a prototype, because any name may be a symbol. */
  readonly cast = Object.create(null) as Record<string, unknown>;
  readonly sequences: Sequences;
  readonly deferred = new DeferredChecks();
  readonly orderedTables: Set<Table>;
  private readonly parsers;

  constructor(
    client: Sql,
    /** The connection that the transaction is on. */
    readonly sql: ISql,
    readonly catalog: Catalog,
    readonly zone: Zone,
    readonly diagnostics: Diagnostics,
    readonly fakes: Fakes,
  ) {
    this.parsers = losslessParsers(client);
    this.orderedTables = orderedTables(catalog.tables);
    this.sequences = new Sequences(this);
  }

  /** Runs one statement. Values go as text, and come back as the cast holds them. */
  query(text: string, parameters = new Parameters(), { once = false } = {}): Promise<Rows> {
    const values = parameters.values.map((value) => untyped(this.sql, value));
    const options = { prepare: !once && values.length <= MOST_PREPARED_PARAMETERS, simple: false };
    return this.sql.unsafe(text, values, options).parsers(this.parsers).execute();
  }

  /** Undoes `work` if it fails, and leaves the transaction usable. */
  async savepoint<T>(work: () => T | Promise<T>): Promise<T> {
    await this.query('savepoint showrunner');
    try {
      const result = await work();
      await this.query('release showrunner');
      return result;
    } catch (error) {
      // This fails only when the connection is gone, and then the first error says more.
      await this.sql.unsafe('rollback to showrunner; release showrunner').catch(() => {});
      throw error;
    }
  }
}
