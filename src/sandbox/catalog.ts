import type { Transaction } from './transaction.js';

/** Every name here is quoted as SQL needs it, and those of relations include their schema. */
export interface Relation {
  oid: number;
  name: string;
  kind: 'table' | 'view' | 'sequence';
  columns: { name: string; generated: boolean }[];
  /** False for a materialized view that cannot be read until it is refreshed. */
  populated: boolean;
  /** What the role would need, and lacks, to restore it. */
  lacks: 'ownership' | 'privileges' | null;
  /** Whether row-level security applies to the role although it is the owner. */
  hidesRows: boolean;
}

/** An SQL condition on a `pg_namespace n`: it is neither Postgres's own nor temporary. */
export const USER_SCHEMA: string = `n.nspname !~ '^pg_' and n.nspname <> 'information_schema'`;

/**
 * Everything that holds data: tables (partitions one by one), materialized views and sequences.
 * An extension's reference data, which the role cannot change, is left out.
 */
export async function readRelations(sql: Transaction): Promise<Relation[]> {
  return sql.unsafe<Relation[]>(`
    select c.oid, format('%I.%I', n.nspname, c.relname) as name,
      case c.relkind when 'r' then 'table' when 'm' then 'view' else 'sequence' end as kind,
      (select coalesce(json_agg(json_build_object(
          'name', quote_ident(attname), 'generated', attgenerated <> '') order by attnum), '[]')
        from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped) as columns,
      c.relispopulated as populated,
      case
        when not pg_has_role(c.relowner, 'usage') then 'ownership'
        when not (has_schema_privilege(n.oid, 'usage') and has_table_privilege(c.oid, 'select')
          and case c.relkind
            when 'r' then has_table_privilege(c.oid, 'insert') and has_table_privilege(c.oid, 'delete')
            when 'S' then has_table_privilege(c.oid, 'update')
            else true end) then 'privileges'
      end as lacks,
      c.relforcerowsecurity and row_security_active(c.oid) as "hidesRows"
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where c.relkind in ('r', 'm', 'S') and ${USER_SCHEMA}
      and (pg_has_role(c.relowner, 'usage')
        or has_table_privilege(c.oid, 'insert, update, delete')
        or not exists (select from pg_depend
          where classid = 'pg_class'::regclass and objid = c.oid and deptype = 'e'))
    order by c.oid`);
}

export function ofKind(relations: Relation[], ...kinds: Relation['kind'][]): Relation[] {
  return relations.filter((relation) => kinds.includes(relation.kind));
}

/** The oids of `relations` as an SQL array. */
export function oidArray(relations: Relation[]): string {
  return `'{${relations.map((relation) => relation.oid).join(',')}}'::oid[]`;
}
