import type { Column, Table } from '../../database/catalog/table.js';
import { CHECK, databaseError } from '../../database/errors.js';
import { Parameters } from '../../database/values.js';
import { Filler } from '../fake/filler.js';
import { limitsOf } from '../fake/limits.js';
import { hasFixedDefault } from '../fake/row.js';
import type { Session } from '../runner/session.js';
import type { Insertion, Step } from '../runner/step.js';
import type { Link } from '../schema/references.js';
import { cellSql } from '../tables/cells.js';
import type { Cells } from '../runner/member.js';
import { fillTimes } from '../tables/times.js';
import { seedOf } from '../values/random.js';

/** Stands for the key of a parent that the script will add. */
export function standIn({ family, labels }: Column, which: number): string {
  if (labels) return labels[which] ?? '';
  if (family === 'uuid') return `00000000-0000-4000-8000-00000000000${which}`;
  return family === 'date' || family === 'timestamp'
    ? `2001-01-0${which + 1}`
    : `${32_001 + which}`;
}

/** Two parents where a CHECK compares references to one table, as in `follower <> followed`. */
function standIns({ table, target, columns }: Link): Promise<string[][]> {
  const others = table.foreignKeys
    .filter((key) => key.target === target)
    .flatMap((key) => key.columns.filter((column) => !columns.includes(column)));
  const isCompared = table.constraints.some(
    (check) =>
      check.kind === 'check' &&
      [columns, others].every((some) => some.some((c) => check.columns.includes(c))),
  );
  return Promise.resolve(
    (isCompared ? [0, 1] : [0]).map((which) => columns.map((c) => standIn(c, which))),
  );
}

/** The name of a CHECK that the row would break. Postgres works that out, and nothing is written. */
async function brokenCheck(
  session: Session,
  table: Table,
  cells: Cells,
): Promise<string | undefined> {
  const checks = table.constraints.filter(({ kind }) => kind === 'check');
  if (checks.length === 0) return undefined;
  const parameters = new Parameters();
  const row = [...new Set(checks.flatMap(({ columns }) => columns))].map((column) => {
    const cell = cells.get(column);
    const fallback = hasFixedDefault(table, column) ? column.default : 'null';
    return `(${cell === undefined ? fallback : cellSql(cell, column, parameters)})::${column.type} as ${column.id}`;
  });
  const query = `select array_position(array[${checks.map(({ sql }) => `(${sql})`).join()}], false) as place
    from (select ${row.join()}) as sample`;
  try {
    const [found] = await session.savepoint(() => session.query(query, parameters, { once: true }));
    return checks[Number(found?.place) - 1]?.name;
  } catch (error) {
    const cause = databaseError(error);
    if (cause?.code === CHECK) return cause.constraint_name;
    throw error;
  }
}

/**
 * Values for a new row that meet the table's CHECKs and repeat no key, as `fake_` would make them.
 * Undefined where none were found, or where only an insert could tell.
 */
export async function sampleRow(
  session: Session,
  table: Table,
  time: number,
): Promise<Cells | undefined> {
  const needsInsert =
    table.foreignKeys.some(
      ({ target, columns }) => target === table && columns.every((c) => c.notNull && !c.default),
    ) ||
    table.constraints.some(
      ({ kind, sql }) =>
        kind === 'exclusion' || (kind === 'partition' && !sql.startsWith('FOR VALUES IN')),
    );
  if (needsInsert) return undefined;
  const cells: Cells = new Map();
  fillTimes(cells, table, 'add', { time, zone: session.zone });
  const fixed = [...cells.keys()];
  const step: Step<Insertion> = {
    call: { start: 0, end: 0, name: 'example', args: [], broken: false },
    time,
    work: { table, cells, fake: { seed: seedOf(table.name), wanted: [], fixed } },
  };
  const filler = new Filler(session, table, standIns);
  const search = async (): Promise<Cells | undefined> => {
    await filler.fill([step]);
    for (let attempt = 1, name; (name = await brokenCheck(session, table, cells)); attempt++) {
      if (!(await filler.mend(step, { code: CHECK, constraint_name: name }, attempt)))
        return undefined;
    }
    for (const column of fixed) cells.delete(column);
    return cells;
  };
  // The role may not read the table, and a CHECK may call a function that writes.
  return session.savepoint(search).catch(() => undefined);
}

/** Whether the table is made for one row, by a key that can have one value only, and has it. */
export async function isFull(session: Session, table: Table): Promise<boolean> {
  const [key, second] = table.primaryKey;
  if (!key || second || !hasFixedDefault(table, key)) return false;
  if (key.family !== 'boolean' && limitsOf(table, key).list?.length !== 1) return false;
  const read = (): Promise<unknown[]> => session.query(`select from ${table.id} limit 2`);
  return (await session.savepoint(read).catch(() => [])).length === 1;
}
