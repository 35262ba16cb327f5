import { fold } from '../../database/catalog/names.js';
import type { Column, Table } from '../../database/catalog/table.js';

const WHEN = '(at|on|date|time|datetime|timestamp|ts|utc|atutc)';
const CREATED = new RegExp(
  `^((created|inserted)${WHEN}?|(create|creation|insert|insertion)${WHEN}|(date|time)(created|inserted))$`,
);
const UPDATED = new RegExp(
  `^((last)?(updated|modified)${WHEN}?|(last)?(update|modification|modify|write)${WHEN}|lastupdate|(date|time)(last)?(updated|modified))$`,
);
/** When such a column may be null, null has a meaning: invited, but not yet joined. */
const CREATED_IF_REQUIRED = new RegExp(
  `^((joined|added|registered)${WHEN}?|date(joined|added|registered)|timestamp)$`,
);

/** The ways to ask for the current time, as Postgres prints them in a default. */
export const CURRENT_TIME =
  /\b(?:(?:now|(?:transaction|statement|clock)_timestamp)\(\)|(?:CURRENT_TIMESTAMP|LOCALTIMESTAMP|CURRENT_DATE|CURRENT_TIME|LOCALTIME)\b(?:\(\d\))?)/g;
const RANDOM_UUID =
  /^\(?(?:\w+\.)?(?:gen_random_uuid|uuid_generate_v[147]|uuidv[47])\(\)\)?(?:::text|::character varying)?$/;

const PUBLIC_ID = /^(uuid|guid|publicid)$/;

/** What a table command writes to a column that the script leaves out. */
export type Filling =
  /** The clock's time, when the row is added. */
  | 'created'
  /** The clock's time, when the row is added or updated. */
  | 'updated'
  /** The column's own default, worked out with the clock's time: `now() + '14 days'`. */
  | 'timed-default'
  /** A key that looks random, and is the same on every run. */
  | 'key';

function holdsTime({ family, isArray }: Column): boolean {
  return !isArray && (family === 'timestamp' || family === 'date');
}

/** Prisma, Ecto and Django make such ids in the app, so the database has no default for them. */
function isAppMadeKey(table: Table, column: Column): boolean {
  if (column.family === 'uuid' && column.notNull && PUBLIC_ID.test(fold(column.name))) return true;
  const isText = column.family === 'text' && /^(id|uuid|cuid)$/i.test(column.name);
  return (
    (isText || column.family === 'uuid') &&
    (table.primaryKey.length === 1 || fold(column.name) === 'id') &&
    table.primaryKey.includes(column) &&
    !table.foreignKeys.some((key) => key.columns.includes(column))
  );
}

function fillingOf(table: Table, column: Column): Filling | undefined {
  if (column.generated) return undefined;
  const name = fold(column.name);
  if (holdsTime(column)) {
    if (UPDATED.test(name)) return 'updated';
    if (CREATED.test(name)) return 'created';
    if (column.notNull && !column.default && CREATED_IF_REQUIRED.test(name)) return 'created';
  }
  if (!column.default) return isAppMadeKey(table, column) ? 'key' : undefined;
  if (RANDOM_UUID.test(column.default)) return 'key';
  const outsideQuotes = column.default.replace(/'[^']*'/g, "''");
  if (outsideQuotes.search(CURRENT_TIME) < 0) return undefined;
  return holdsTime(column) && outsideQuotes.replace(CURRENT_TIME, '') === ''
    ? 'created'
    : 'timed-default';
}

const known = new WeakMap<Table, Map<Column, Filling>>();

export function fillingsOf(table: Table): Map<Column, Filling> {
  let fillings = known.get(table);
  if (!fillings) {
    known.set(table, (fillings = new Map<Column, Filling>()));
    for (const column of table.columns) {
      const filling = fillingOf(table, column);
      if (filling) fillings.set(column, filling);
    }
  }
  return fillings;
}

/** Whether the column holds the time of the row's last change, in whatever form. */
export function movesOnUpdate(column: Column): boolean {
  return UPDATED.test(fold(column.name));
}

/** Whether an `add_` command has to give the column a value. */
export function isRequired(table: Table, column: Column): boolean {
  const { notNull, default: fallback, sequence, generated } = column;
  return notNull && !fallback && !sequence && !generated && !fillingsOf(table).has(column);
}
