import { oidArray, type Relation } from './catalog.js';
import { NO_PRIVILEGE, runAll, tryStatement, type Transaction } from './transaction.js';

/**
 * Something in the schema that would refuse a restore's writes or add to them. It is lifted and put
 * back inside the restore's transaction, so no other connection ever sees it gone.
 */
export interface Guard {
  name: string;
  lift: string;
  putBack: string;
  /** For a foreign key: how to put it back if saved rows break it. */
  unchecked: string | null;
  /** The oids of the tables that a constraint is between. Not even a read may use them meanwhile. */
  between: number[];
  /** Whether the role may lift it and put it back. */
  allowed: boolean;
}

const FOREIGN_KEY_VIOLATION = '23503';

/** Turns off foreign keys and ordinary triggers and rules at once, if the role may. */
export function actAsReplica(sql: Transaction): Promise<boolean> {
  return tryStatement(sql, 'set local session_replication_role = replica', NO_PRIVILEGE);
}

/** Lets an owner see all rows of its tables. @returns A function that forces the policies again. */
export async function liftRowSecurity(
  sql: Transaction,
  relations: Relation[],
): Promise<() => Promise<void>> {
  const alter = (action: string): Promise<void> =>
    runAll(
      sql,
      relations
        .filter((relation) => relation.hidesRows)
        .map(({ name }) => `alter table only ${name} ${action} row level security`),
    );
  await alter('no force');
  return () => alter('force');
}

/** The guards in the way of deleting from some tables and inserting into some. */
export async function findGuards(
  sql: Transaction,
  { deletes, inserts }: { deletes: Relation[]; inserts: Relation[] },
): Promise<Guard[]> {
  const withParents = (name: string, tables: Relation[]): string => `
    ${name}(oid) as (select unnest(${oidArray(tables)})
      union select inhparent from pg_inherits join ${name} on inhrelid = ${name}.oid)`;
  return sql.unsafe<Guard[]>(`
    with recursive ${withParents('losing', deletes)}, ${withParents('gaining', inserts)},
    session as (select current_setting('session_replication_role') = 'replica' as replica),
    firing(relid, kind, name, state) as (
      select tgrelid, 'trigger', tgname, tgenabled from pg_trigger
      where not tgisinternal or tgconstraint = 0
      union all select ev_class, 'rule', rulename, ev_enabled from pg_rewrite
    ),
    guard(relid, position, name, lift, put_back, unchecked, tables, allowed) as (
      select relid, 0::oid, format('%s %I', kind, name),
        format('alter table only %s disable %s %I', relid::regclass, kind, name),
        format('alter table only %s enable %s %s %I', relid::regclass,
          case state when 'A' then 'always' when 'R' then 'replica' end, kind, name),
        null, '{}'::oid[], true
      from firing, session
      where relid = any(${oidArray([...deletes, ...inserts])})
        and state::text in ('A', case when replica then 'R' else 'O' end)
      union all
      -- Deferring a foreign key would not hold back its CASCADE, so it is dropped and made again.
      -- So is a check that is NOT VALID, which saved rows may break.
      select conrelid, k.oid, format('constraint %I', conname),
        format('alter table %s drop constraint %I', conrelid::regclass, conname),
        adding || remark,
        case when contype = 'f' and convalidated then adding || ' not valid' || remark end,
        array[conrelid, confrelid],
        contype <> 'f' or has_any_column_privilege(confrelid, 'references')
      from pg_constraint k, session, lateral (select
        format('alter table %s add constraint %I %s', conrelid::regclass, conname,
          pg_get_constraintdef(k.oid)) as adding,
        coalesce(format('; comment on constraint %I on %s is ', conname, conrelid::regclass)
          || quote_literal(obj_description(k.oid, 'pg_constraint')), '') as remark offset 0) parts
      where conrelid <> 0 and conparentid = 0 and coninhcount = 0 and case contype
        when 'f' then not replica
          and (conrelid in (table gaining) or confrelid in (table losing))
        else not convalidated and conrelid in (table gaining) end
      union all
      -- A published table refuses deletes unless its rows have an identity.
      select c.oid, 0::oid, 'the replica identity',
        format('alter table only %s replica identity full', c.oid::regclass),
        format('alter table only %s replica identity %s', c.oid::regclass,
          case relreplident when 'n' then 'nothing' else 'default' end),
        null, '{}'::oid[], true
      from pg_class c
      where c.oid = any(${oidArray(deletes)}) and exists (select from pg_publication where pubdelete)
        and (relreplident = 'n' or relreplident = 'd' and not exists (
          select from pg_index where indrelid = c.oid and indisprimary and indimmediate))
    )
    select format('%s on %s', name, relid::regclass) as name, lift, put_back as "putBack", unchecked,
      to_json(tables::int8[]) as "between",
      allowed and pg_has_role((select relowner from pg_class where oid = relid), 'usage') as allowed
    from guard order by position`);
}

export async function liftGuards(sql: Transaction, guards: Guard[]): Promise<void> {
  // A table cannot be altered while checks on it are deferred.
  await runAll(sql, ['set constraints all immediate', ...guards.map((guard) => guard.lift)]);
}

/** @returns A warning for each foreign key that the saved rows were already breaking. */
export async function putGuardsBack(sql: Transaction, guards: Guard[]): Promise<string[]> {
  if (guards.length === 0) return [];
  const all = guards.map((guard) => guard.putBack).join(';\n');
  if (await tryStatement(sql, all, FOREIGN_KEY_VIOLATION)) return [];

  const warnings: string[] = [];
  for (const { name, putBack, unchecked } of guards) {
    if (unchecked === null) await sql.unsafe(putBack);
    else if (!(await tryStatement(sql, putBack, FOREIGN_KEY_VIOLATION))) {
      await sql.unsafe(unchecked);
      warnings.push(
        `Some rows broke ${name} before the checkpoint, so it is now marked NOT VALID. It still checks new rows.`,
      );
    }
  }
  return warnings;
}
