import { Parameters } from '../../database/values.js';
import { counted } from '../../support/wording.js';
import { classNameOf, keyText } from '../../database/catalog/names.js';
import { keyOf, type Table } from '../../database/catalog/table.js';
import type { Session } from '../runner/session.js';
import { linksOf, typeColumnOf } from '../schema/references.js';

/** SQL for the rows of a table that are about to be deleted, or undefined if there are none. */
export type Doomed = (table: Table, parameters: Parameters) => string | undefined;

/**
 * Rows that refer to doomed ones by a column's name alone. They are not deleted, since a name is
 * only a hint and audit trails are meant to stay; but a later row with the same key would adopt them.
 */
export async function orphansOf(
  session: Session,
  targets: Table[],
  doomed: Doomed,
): Promise<string[]> {
  const { catalog } = session;
  const left: string[] = [];
  for (const table of catalog.tables) {
    const links = linksOf(table, catalog).filter(({ by }) => by !== 'guessed');
    for (const column of table.columns) {
      const link = links.find(({ columns }) => columns.includes(column));
      const typeColumn = link ? undefined : typeColumnOf(table, column);
      for (const target of targets) {
        const [key, second] = keyOf(target);
        const refers = typeColumn
          ? key?.family === column.family
          : link?.by === 'named' && link.target === target;
        if (!key || second || !refers) continue;
        const parameters = new Parameters();
        const conditions = [
          `${column.id} in (select ${key.id} from ${target.id} where ${doomed(target, parameters)})`,
          `not (${doomed(table, parameters) ?? 'false'})`,
          ...(typeColumn
            ? [`${typeColumn.id} = ${parameters.bind(classNameOf(target.name))}`]
            : []),
        ];
        const query = `select count(*) from ${table.id} where ${conditions.join(' and ')}`;
        // The role may not be allowed to read that table.
        const [row] = await session
          .savepoint(() => session.query(query, parameters, { once: true }))
          .catch(() => []);
        if (row?.count) {
          left.push(
            `${counted(row.count as number, 'row')} of ${table.label} (${keyText(column.name)} -> ${target.label})`,
          );
        }
      }
    }
  }
  return left;
}
