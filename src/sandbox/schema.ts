import { USER_SCHEMA } from './catalog.js';
import type { Transaction } from './transaction.js';

/** The definition of each thing that decides which rows a database can hold, by its name. */
export type Schema = Record<string, string>;

/**
 * Checkpoints store this and compare it as text, so a change to its wording needs a new version of
 * the file format. Functions, triggers, defaults and plain indexes do not bear on a restore.
 */
export async function describeSchema(sql: Transaction): Promise<Schema> {
  const entries = await sql
    .unsafe(
      `
    with relation as (
      select c.oid, c.relkind, c.relpartbound, format('%I.%I', n.nspname, c.relname) as name
      from pg_class c join pg_namespace n on n.oid = c.relnamespace
      where c.relkind in ('r', 'p', 'm', 'c', 'S') and ${USER_SCHEMA}
    )
    select case relkind when 'm' then 'materialized view ' when 'c' then 'type ' else 'table ' end || name,
      concat_ws(' ',
        (select string_agg(quote_ident(attname), ', ' order by attnum) from pg_attribute
          where attrelid = r.oid and attnum > 0 and not attisdropped),
        (select 'under ' || string_agg(inhparent::regclass::text, ', ' order by inhseqno)
          from pg_inherits where inhrelid = r.oid),
        pg_get_expr(relpartbound, r.oid))
    from relation r where relkind <> 'S'
    union all
    select 'sequence ' || name, '' from relation where relkind = 'S'
    union all
    select format('column %s.%I', name, attname),
      concat_ws(' ', format_type(atttypid, atttypmod), case when attnotnull then 'not null' end,
        case when attgenerated <> '' then (select 'as ' || pg_get_expr(adbin, adrelid)
          from pg_attrdef where adrelid = attrelid and adnum = attnum) end)
    from relation r join pg_attribute on attrelid = r.oid
    where relkind <> 'S' and attnum > 0 and not attisdropped
    union all
    select format('constraint %I on %s', conname, name),
      regexp_replace(pg_get_constraintdef(k.oid), ' NOT VALID$', '')
    from relation r join pg_constraint k on conrelid = r.oid
    where contype in ('c', 'f', 'x') and conparentid = 0
    union all
    select 'unique index ' || indexrelid::regclass::text, pg_get_indexdef(indexrelid)
    from relation r join pg_index on indrelid = r.oid where indisunique
    union all
    select 'type ' || t.oid::regtype::text, string_agg(quote_literal(enumlabel), ', ' order by enumsortorder)
    from pg_enum join pg_type t on t.oid = enumtypid join pg_namespace n on n.oid = t.typnamespace
    where ${USER_SCHEMA} group by t.oid`,
    )
    .values();
  return Object.fromEntries(entries);
}

/** What differs, such as "column public.posts.slug was added". Whole tables come first. */
export function schemaChanges(before: Schema, after: Schema): string[] {
  const added = Object.keys(after).filter((name) => !(name in before));
  const removed = Object.keys(before).filter((name) => !(name in after));
  const changed = Object.keys(before).filter(
    (name) => name in after && before[name] !== after[name],
  );
  const whole = (name: string): boolean => !/^(column|constraint|unique index) /.test(name);
  const told = (names: string[], verb: string): string[] => names.map((name) => `${name} ${verb}`);
  const comings = [...told(added, 'was added'), ...told(removed, 'was removed')];
  return [
    ...comings.filter(whole),
    ...comings.filter((change) => !whole(change)),
    ...told(changed, 'was changed'),
  ];
}
