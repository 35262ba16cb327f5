import { Parameters, type Row } from '../../database/values.js';
import type { Column, Table } from '../../database/catalog/table.js';
import { textOf } from './encode.js';

/**
 * Postgres never takes back what a sequence has handed out, unless the sequence was altered earlier
 * in the same transaction. So this alters each one, to what it is already. It passes over any that
 * we do not own, and stops at one that another transaction keeps busy.
 */
const HOLD = `do $$
  declare item record; timeout text := current_setting('lock_timeout');
  begin
    perform set_config('lock_timeout', '500ms', true);
    for item in
      select seqrelid::regclass as name, seqincrement as step
      from pg_sequence join pg_class on oid = seqrelid
      where relpersistence <> 't' and pg_has_role(relowner, 'usage')
        and (current_setting('showrunner.sequences') = ''
          or seqrelid::regclass::text = any (nullif(current_setting('showrunner.sequences'), '')::text[]))
      order by seqrelid
    loop
      begin
        execute format('alter sequence %s increment by %s', item.name, item.step);
      exception when lock_not_available then exit; when insufficient_privilege then null;
      end;
    end loop;
    perform set_config('lock_timeout', timeout, true);
  end $$`;

interface Connection {
  catalog: { tables: Table[] };
  query(text: string, parameters?: Parameters): Promise<Row[]>;
}

const serialsOf = (table: Table): Column[] => table.columns.filter(({ sequence }) => sequence);

/** Keeps sequences past the ids that a script writes, and unmoved by a script that is rolled back. */
export class Sequences {
  /** Tables whose sequences are known to be ahead of their rows. */
  private readonly ahead = new Set<Table>();
  /** Tables that have been given explicit ids since. */
  private readonly behind = new Set<Table>();
  private ranUnknownCode = false;

  constructor(private readonly session: Connection) {}

  /** Makes the sequences that these steps could move part of the transaction. */
  async holdFor(steps: { work: { table?: Table } }[]): Promise<void> {
    const tables = [...new Set(steps.map(({ work }) => work.table))];
    const names = tables.flatMap((table) => (table ? serialsOf(table).map((c) => c.sequence) : []));
    const couldBeAny = tables.some((table) => !table || table.runsCode);
    if (!couldBeAny && names.length === 0) return;
    const parameters = new Parameters();
    const list = parameters.bind(couldBeAny ? '' : textOf(names));
    await this.session.query(
      `select set_config('showrunner.sequences', ${list}, true)`,
      parameters,
    );
    await this.session.query(HOLD);
  }

  noteWritten(table: Table, cells: ReadonlyMap<Column, unknown>): void {
    if (!serialsOf(table).some((column) => cells.has(column))) return;
    this.behind.add(table);
    this.ahead.delete(table);
  }

  /** For after code that may have written explicit ids anywhere. */
  distrust(): void {
    this.ranUnknownCode = true;
    this.ahead.clear();
  }

  /** For before an insert that draws on the table's sequences. */
  async catchUp(table: Table): Promise<void> {
    if (this.ahead.has(table)) return;
    this.ahead.add(table);
    this.behind.delete(table);
    for (const column of serialsOf(table)) await this.movePast(table, column);
  }

  async catchUpExplicit(): Promise<void> {
    for (const table of this.behind) await this.catchUp(table);
  }

  async finish(): Promise<void> {
    await this.catchUpExplicit();
    if (!this.ranUnknownCode) return;
    // Writing to a table takes this lock, until the transaction ends.
    const written = await this.session.query(`
      select nspname as schema, relname as name
      from pg_locks join pg_class c on c.oid = coalesce(pg_partition_root(relation), relation)
      join pg_namespace n on n.oid = relnamespace
      where pid = pg_backend_pid() and mode = 'RowExclusiveLock'`);
    for (const table of this.session.catalog.tables) {
      const isIt = ({ schema, name }: (typeof written)[0]): boolean =>
        schema === table.schema && name === table.name;
      if (written.some(isIt)) await this.catchUp(table);
    }
  }

  private async movePast(table: Table, column: Column): Promise<void> {
    const parameters = new Parameters();
    const sequence = `${parameters.bind(column.sequence ?? '')}::regclass`;
    const [allowed] = await this.session.query(
      `select from pg_sequence where seqrelid = ${sequence} and seqincrement > 0
        and has_sequence_privilege(seqrelid, 'select') and has_sequence_privilege(seqrelid, 'update')`,
      parameters,
    );
    if (!allowed) return;
    await this.session.query(
      `select setval(${sequence}, top::bigint)
      from (select max(${column.id}) as top from ${table.id}) ids, ${column.sequence} state, pg_sequence
      where seqrelid = ${sequence} and top < seqmax
        and top >= state.last_value + case when state.is_called then 1 else 0 end`,
      parameters,
    );
  }
}
