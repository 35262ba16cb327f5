import type { ISql } from 'postgres';
import { addConstraints, readConstraints } from './read-constraints.js';
import { quoteName, type Column, type Constraint, type Family, type Table } from './table.js';

interface TableRow {
  oid: number;
  schema: string;
  name: string;
  visible: boolean;
  runsCode: boolean;
  comment: string | null;
}

interface ColumnRow {
  table: number;
  name: string;
  type: string;
  typeOid: number;
  modifier: number;
  notNull: boolean;
  default: string | null;
  generated: boolean;
  sequence: string | null;
}

interface TypeRow {
  oid: number;
  name: string;
  category: string;
  /** Of a domain, else 0. */
  base: number;
  element: number;
  modifier: number;
  notNull: boolean;
  default: string | null;
  labels: string[] | null;
  rangeOf: string | null;
  /** Of a domain, by name. */
  checks: Record<string, string> | null;
}

/** Tables and partitioned tables, but not partitions, Postgres's own, an extension's or ours. */
const TABLES = `
  select c.oid from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.relkind in ('r', 'p') and not c.relispartition and has_schema_privilege(n.oid, 'usage')
    and n.nspname !~ '^(pg_|information_schema$|showrunner$)'
    and not exists (select from pg_depend
                    where classid = 'pg_class'::regclass and objid = c.oid and deptype = 'e')`;

/** Tables whose defaults or checks call a function that is neither Postgres's nor an extension's. */
const CALLERS = `
  select coalesce(a.adrelid, k.conrelid) from pg_depend d
  left join pg_attrdef a on d.classid = 'pg_attrdef'::regclass and a.oid = d.objid
  left join pg_constraint k on d.classid = 'pg_constraint'::regclass and k.oid = d.objid
  where d.refclassid = 'pg_proc'::regclass and coalesce(a.adrelid, k.conrelid) is not null
    and not exists (select from pg_depend e
                    where e.classid = d.refclassid and e.objid = d.refobjid and e.deptype = 'e')`;

const READ_TABLES = `
  select c.oid, n.nspname as schema, c.relname as name, pg_table_is_visible(c.oid) as visible,
    c.relhasrules or c.relrowsecurity or c.oid in (${CALLERS})
      or c.oid in (select coalesce(pg_partition_root(tgrelid), tgrelid) from pg_trigger
                   where not tgisinternal and tgenabled <> 'D') as "runsCode",
    d.description as comment
  from pg_class c join pg_namespace n on n.oid = c.relnamespace
  left join pg_description d on (d.objoid, d.classoid, d.objsubid) = (c.oid, c.tableoid, 0)
  where c.oid in (${TABLES}) order by not pg_table_is_visible(c.oid), n.nspname, c.relname`;

const READ_COLUMNS = `
  select a.attrelid as table, a.attname as name, a.atttypid as "typeOid",
    format_type(a.atttypid, a.atttypmod) as type, a.atttypmod as modifier, a.attnotnull as "notNull",
    pg_get_expr(d.adbin, d.adrelid) as default, a.attgenerated <> '' as generated,
    case when a.attidentity <> '' then
      pg_get_serial_sequence(a.attrelid::regclass::text, a.attname)::regclass::text end as sequence
  from pg_attribute a left join pg_attrdef d on (d.adrelid, d.adnum) = (a.attrelid, a.attnum)
  where a.attrelid in (${TABLES}) and a.attnum > 0 and not a.attisdropped
  order by a.attrelid, a.attnum`;

const READ_TYPES = `
  with recursive used(oid) as (
    select atttypid from pg_attribute where attrelid in (${TABLES}) and attnum > 0
    union select greatest(t.typbasetype, t.typelem) from used join pg_type t using (oid))
  select oid, typname as name, typcategory as category, typbasetype as base, typelem as element,
    typtypmod as modifier, typnotnull as "notNull", pg_get_expr(typdefaultbin, 0) as default,
    (select json_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = t.oid) as labels,
    (select typname from pg_range r join pg_type s on s.oid = rngsubtype
      where t.oid in (rngtypid, (to_jsonb(r) ->> 'rngmultitypid')::oid)) as "rangeOf",
    (select json_object_agg(conname, pg_get_expr(conbin, 0, true) order by conname)
      from pg_constraint where contypid = t.oid and contype = 'c') as checks
  from pg_type t join used using (oid)`;

const FAMILIES_BY_NAME: Record<string, Family> = {
  timestamp: 'timestamp',
  timestamptz: 'timestamp',
  date: 'date',
  time: 'time',
  json: 'json',
  jsonb: 'json',
  uuid: 'uuid',
};
const FAMILIES_BY_CATEGORY: Record<string, Family> = { S: 'text', N: 'number', B: 'boolean' };
const NEXTVAL = /^nextval\('(.+)'::regclass\)$/;

/** The checks of a column's domains, as if they were the table's. */
function domainChecks(column: Column, oid: number, types: Map<number, TypeRow>): Constraint[] {
  const type = types.get(oid);
  if (!type) return [];
  const own = Object.entries(type.checks ?? {}).map(([name, sql]): Constraint => {
    const spell = (found: string): string => (found === 'VALUE' ? column.id : found);
    return {
      kind: 'check',
      name,
      columns: [column],
      sql: sql.replace(/'[^']*'|\bVALUE\b/g, spell),
    };
  });
  return [...own, ...domainChecks(column, type.base || type.element, types)];
}

function toColumn(row: ColumnRow, types: Map<number, TypeRow>): Column {
  let { modifier, notNull, default: fallback } = row;
  let isArray = false;
  let type = types.get(row.typeOid);
  while (type && (type.base !== 0 || type.category === 'A')) {
    if (type.base === 0) isArray = true;
    if (modifier < 0) modifier = type.modifier;
    if (!isArray) [notNull, fallback] = [notNull || type.notNull, fallback ?? type.default];
    type = types.get(type.base || type.element);
  }
  const family =
    FAMILIES_BY_NAME[type?.name ?? ''] ?? FAMILIES_BY_CATEGORY[type?.category ?? ''] ?? 'other';
  const serial = family === 'number' ? NEXTVAL.exec(fallback ?? '')?.[1] : undefined;
  return {
    name: row.name,
    id: quoteName(row.name),
    type: row.type,
    family,
    base: type?.name ?? '',
    isArray,
    // A text's modifier counts its four-byte header.
    size: modifier < 0 ? undefined : modifier - (family === 'text' ? 4 : 0),
    labels: type?.labels ?? undefined,
    rangeOf: type?.rangeOf ?? undefined,
    notNull,
    default: row.generated ? undefined : (fallback ?? undefined),
    generated: row.generated,
    sequence: row.sequence ?? serial?.replaceAll("''", "'"),
  };
}

function toTable({ schema, name, visible, runsCode, comment }: TableRow): Table {
  return {
    schema,
    name,
    visible,
    label: visible ? name : `${schema}.${name}`,
    id: `${quoteName(schema)}.${quoteName(name)}`,
    columns: [],
    primaryKey: [],
    uniqueKeys: [],
    constraints: [],
    foreignKeys: [],
    referencedBy: [],
    runsCode,
    defersChecks: false,
    comment: comment ?? undefined,
  };
}

/** Every table that a script may name, those on the search path first. */
export async function readTables(sql: ISql): Promise<Table[]> {
  const [tableRows, columnRows, typeRows, constraintRows] = await Promise.all([
    sql.unsafe<TableRow[]>(READ_TABLES),
    sql.unsafe<ColumnRow[]>(READ_COLUMNS),
    sql.unsafe<TypeRow[]>(READ_TYPES),
    readConstraints(sql, TABLES),
  ]);
  const tables = new Map(tableRows.map((row) => [row.oid, toTable(row)]));
  const types = new Map(typeRows.map((row) => [row.oid, row]));
  for (const row of columnRows) {
    const column = toColumn(row, types);
    tables.get(row.table)?.columns.push(column);
    tables.get(row.table)?.constraints.push(...domainChecks(column, row.typeOid, types));
  }
  addConstraints(tables, constraintRows);
  return [...tables.values()];
}
