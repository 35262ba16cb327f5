import { idsOf, namesOf } from '../../database/catalog/table.js';
import { Parameters } from '../../database/values.js';
import type { Session } from '../runner/session.js';
import type { Link } from '../schema/references.js';

/** Enough to choose from, and quick to read from a table of any size. */
const MOST_ROWS = 5000;

/** The keys of rows that a reference could take, as text. In a one-to-one, those that are free. */
export async function existingKeys(session: Session, link: Link): Promise<string[][]> {
  const { table, columns, target, targetColumns } = link;
  const theirs = targetColumns.map(({ id }) => `parent.${id}`);
  const isOneToOne = [table.primaryKey, ...table.uniqueKeys].some(
    (key) => key.length > 0 && key.every((column) => columns.includes(column)),
  );
  const isFree = `not exists (select from ${table.id} where (${idsOf(columns)}) = (${theirs.join()}))`;
  const rows = await session.query(
    `select array[${theirs.map((id) => `${id}::text`).join()}] as key from ${target.id} parent
    where (${theirs.join()}) is not null and ${isOneToOne && link.by === 'key' ? isFree : 'true'}
    order by ${theirs.join()} limit ${MOST_ROWS}`,
    new Parameters(),
    { once: true },
  );
  return rows.map(({ key }) => key as string[]);
}

/** What to add when a reference has no row to take. */
export function noParent({ catalog }: Session, { table, columns, target }: Link): Error {
  const isCircle = target.foreignKeys.some(
    (key) => key.target === table && key.columns.every(({ notNull }) => notNull),
  );
  const advice = isCircle
    ? `Each of the two tables requires the other, so give both rows their ids and references yourself, or add them with sql.`
    : `Add one above this line: fake_${catalog.commandName(target)} {}.`;
  return new Error(
    `${namesOf(columns)} needs a row of ${target.label}, and there is none to take. ${advice}`,
  );
}
