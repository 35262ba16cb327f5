import { Parameters } from '../../database/values.js';
import type { Session } from '../runner/session.js';
import { idsOf, type ForeignKey, type Table } from '../../database/catalog/table.js';
import { whereSql } from './cells.js';
import type { Cells } from '../runner/member.js';
import { textOf } from './encode.js';
import { orphansOf } from './orphans.js';

/** Where a row is stored. That names it in any table, with or without a key, while we lock it. */
type Place = { tableoid: number; ctid: string };

function placesSql(places: Place[], parameters: Parameters): string {
  const ctids = `${parameters.bind(textOf(places.map(({ ctid }) => ctid)))}::tid[]`;
  const oids = `${parameters.bind(textOf(places.map(({ tableoid }) => tableoid)))}::oid[]`;
  // The first test is the fast one; the second tells partitions apart.
  return `ctid = any(${ctids}) and (tableoid, ctid) in (select * from unnest(${oids}, ${ctids}))`;
}

async function lockRows(
  session: Session,
  table: Table,
  where: (parameters: Parameters) => string,
): Promise<Place[]> {
  const parameters = new Parameters();
  const query = `select tableoid, ctid from ${table.id} where ${where(parameters)} for update`;
  return (await session.query(query, parameters, { once: true })) as unknown as Place[];
}

function lockDependants(session: Session, key: ForeignKey, targets: Place[]): Promise<Place[]> {
  const wanted = `select ${idsOf(key.targetColumns)} from ${key.target.id}`;
  const within = key.partitions ? ` and tableoid in (${key.partitions.join()})` : '';
  return lockRows(
    session,
    key.table,
    (parameters) =>
      `(${idsOf(key.columns)}) in (${wanted} where ${placesSql(targets, parameters)})${within}`,
  );
}

/**
 * Deletes the matching rows and all that refer to them by foreign keys, however indirectly. A row
 * whose key says ON DELETE SET NULL or SET DEFAULT stays. Answers with the number deleted, and with the
 * rows that seem to refer to those without a foreign key.
 */
export async function deleteWithDependants(
  session: Session,
  root: Table,
  filter: Cells,
): Promise<{ rows: number; orphans: string[] }> {
  const doomed = new Map<Table, Map<string, Place>>();
  const pending: [Table, Place[]][] = [];
  const add = (table: Table, places: Place[]): void => {
    const known = doomed.get(table) ?? new Map<string, Place>();
    const fresh = places.filter(({ tableoid, ctid }) => !known.has(tableoid + ctid));
    if (fresh.length === 0) return;
    for (const place of fresh) known.set(place.tableoid + place.ctid, place);
    doomed.set(table, known);
    pending.push([table, fresh]);
  };

  add(root, await lockRows(session, root, (parameters) => whereSql(filter, parameters)));
  for (const [table, places] of pending) {
    for (const key of table.referencedBy.filter(({ survivesDelete }) => !survivesDelete)) {
      add(key.table, await lockDependants(session, key, places));
    }
  }
  if (doomed.size === 0) return { rows: 0, orphans: [] };
  const orphans = await orphansOf(session, [...doomed.keys()], (table, parameters) => {
    const places = doomed.get(table);
    return places && placesSql([...places.values()], parameters);
  });

  // In one statement foreign keys are checked at its end, so even a cycle of them is no obstacle.
  const parameters = new Parameters();
  const deletes = [...doomed].map(([table, places], index) => {
    const where = placesSql([...places.values()], parameters);
    return `d${index} as (delete from ${table.id} where ${where} returning 1)`;
  });
  const counts = deletes.map((_, index) => `(select count(*) from d${index})`).reverse();
  const query = `with ${deletes.join(', ')} select ${counts.join(' + ')} as count`;
  const [{ count } = {}] = await session.query(query, parameters, { once: true });
  return { rows: count as number, orphans };
}
