import { oidArray, type Relation } from './catalog.js';
import { runAll, useAppSettings, type Transaction } from './transaction.js';

/**
 * Rows cannot be written to a materialized view, so one that changed is refreshed from the restored
 * tables, after the views that it reads. One that had no data is emptied last, for the same reason.
 */
export async function restoreViews(
  sql: Transaction,
  { refresh, empty }: { refresh: Relation[]; empty: Relation[] },
): Promise<void> {
  if (refresh.length + empty.length === 0) return;
  const order = await sql.unsafe<{ oid: number }[]>(`
    with recursive source(view, oid) as (
      select oid, oid from unnest(${oidArray(refresh)}) oid
      union
      select view, refobjid from source
      join pg_rewrite r on ev_class = source.oid
      join pg_depend on classid = 'pg_rewrite'::regclass and objid = r.oid
        and refclassid = 'pg_class'::regclass
    )
    -- A view has more sources, counted all the way down, than any view that it reads.
    select view as oid from source group by view order by count(*)`);
  const names = new Map(refresh.map(({ oid, name }) => [oid, name]));
  await useAppSettings(sql);
  await runAll(sql, [
    'set local row_security to default',
    ...order.map(({ oid }) => `refresh materialized view ${names.get(oid)}`),
    ...empty.map(({ name }) => `refresh materialized view ${name} with no data`),
  ]);
}
