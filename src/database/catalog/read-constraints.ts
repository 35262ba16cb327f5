import type { ISql } from 'postgres';
import { listedIn } from './checks.js';
import type { Column, Constraint, Table } from './table.js';

interface ConstraintRow {
  table: number;
  /** The partition that it stands on, if not on the table itself. */
  partition: number | null;
  /** As in pg_constraint; `i` is an index with an expression or a WHERE, `r` the partitions' bounds. */
  kind: 'p' | 'u' | 'f' | 'c' | 'x' | 't' | 'i' | 'r';
  name: string;
  columns: string[] | null;
  target: number;
  targetColumns: string[] | null;
  survivesDelete: boolean;
  deferred: boolean;
  sql: string | null;
}

/** By name, since a partition may number its columns in another way than its table. */
const namesSql = (relation: string, numbers: string): string => `(
  select json_agg(attname order by place) from unnest(${numbers}) with ordinality u(number, place)
  join pg_attribute on attrelid = ${relation} and attnum = number)`;
const rootSql = (relation: string): string =>
  `coalesce(pg_partition_root(${relation})::oid, ${relation})`;

/** Rails and Ecto make unique indexes rather than constraints, so those are read from pg_index. */
export function readConstraints(sql: ISql, tables: string): Promise<ConstraintRow[]> {
  return sql.unsafe<ConstraintRow[]>(`
    select ${rootSql('conrelid')} as table, nullif(conrelid, ${rootSql('conrelid')}) as partition,
      contype::text as kind, conname as name, ${namesSql('conrelid', 'conkey')} as columns,
      ${rootSql('confrelid')} as target, ${namesSql('confrelid', 'confkey')} as "targetColumns",
      confdeltype in ('n', 'd') as "survivesDelete", condeferred as deferred,
      case contype when 'c' then pg_get_expr(conbin, conrelid, true)
        when 'x' then pg_get_constraintdef(oid, true) end as sql, conkey as numbers
    from pg_constraint where conparentid = 0 and (contype in ('p', 'f', 'c', 'x') or condeferred)
      and (conrelid in (${tables}) or contype = 'f' and ${rootSql('conrelid')} in (${tables}))
    union all
    select indrelid, null, case when indpred is null and indexprs is null then 'u' else 'i' end,
      relname, ${namesSql('indrelid', 'numbers')}, 0, null, false, false,
      substring(pg_get_indexdef(indexrelid, 0, true) from ' USING \\w+ (.*)'), numbers
    from pg_index join pg_class on oid = indexrelid,
      lateral (select (indkey::int2[])[0:indnkeyatts - 1] as numbers) as key
    where indrelid in (${tables}) and indisunique and not indisprimary
    union all
    select partrelid, null, 'r', '', ${namesSql('partrelid', 'partattrs::int2[]')}, 0, null, false, false,
      (select string_agg(pg_get_expr(relpartbound, oid), ', ' order by relname)
        from pg_inherits join pg_class on oid = inhrelid where inhparent = partrelid), null
    from pg_partitioned_table where partrelid in (${tables}) and partdefid = 0 and partstrat <> 'h'
    order by 1, numbers, name`);
}

const KINDS: Partial<Record<ConstraintRow['kind'], Constraint['kind']>> = {
  p: 'unique',
  u: 'unique',
  i: 'unique',
  c: 'check',
  x: 'exclusion',
  r: 'partition',
};

function pick({ columns }: Table, names: string[] | null): Column[] {
  return (names ?? []).flatMap((name) => columns.find((column) => column.name === name) ?? []);
}

/** The columns that stand in a piece of SQL. */
export function columnsIn({ columns }: Table, sql: string): Column[] {
  const words: string[] = sql.match(/'[^']*'|(?:"[^"]*")+|::[\w ]+|[\p{L}\p{N}_$]+\(?/gu) ?? [];
  return columns.filter(({ name, id }) => words.includes(name) || words.includes(id));
}

function addForeignKey(table: Table, target: Table, row: ConstraintRow): void {
  const { name, survivesDelete, partition } = row;
  const [columns, targetColumns] = [pick(table, row.columns), pick(target, row.targetColumns)];
  if (row.deferred) target.defersChecks = true;
  const twin = table.foreignKeys.find(
    (key) =>
      key.partitions &&
      key.target === target &&
      key.survivesDelete === survivesDelete &&
      key.columns.map((column) => column.name).join() === row.columns?.join(),
  );
  if (partition !== null && twin) return void twin.partitions?.push(partition);
  const partitions = partition === null ? undefined : [partition];
  const key = { name, table, columns, target, targetColumns, survivesDelete, partitions };
  table.foreignKeys.push(key);
  target.referencedBy.push(key);
}

function addConstraint(table: Table, row: ConstraintRow): void {
  const { name } = row;
  const [kind, sql, own] = [KINDS[row.kind], row.sql ?? '', pick(table, row.columns)];
  if (row.deferred) table.defersChecks = true;
  if (row.kind === 'p') table.primaryKey = own;
  if (row.kind === 'u' && !row.deferred) table.uniqueKeys.push(own);
  // A deferred unique constraint comes a second time, as its index.
  if (!kind || (row.kind === 'u' && row.deferred)) return;
  const columns = row.kind === 'i' || row.kind === 'x' ? columnsIn(table, sql) : own;
  const isPartial = kind === 'unique' && sql.includes(' WHERE ');
  table.constraints.push({ kind, name, columns, sql, isPartial });
}

/** Gives the tables their keys and constraints, and labels to the text columns that a CHECK lists. */
export function addConstraints(tables: Map<number, Table>, rows: ConstraintRow[]): void {
  for (const row of rows) {
    const [table, target] = [tables.get(row.table), tables.get(row.target)];
    if (table) addConstraint(table, row);
    if (table && target) addForeignKey(table, target, row);
  }
  for (const { constraints } of tables.values()) {
    for (const { kind, columns, sql } of constraints) {
      for (const column of kind === 'check' ? columns : []) {
        if (column.family === 'text' && !column.isArray) column.labels ??= listedIn(sql, column);
      }
    }
  }
}
