import { fold, snakeCase } from '../../database/catalog/names.js';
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

/** Matches a name in snake case. */
export const PASSWORD =
  /^(?:\w+_)?(?:password|passwd|pwd)(?:_?(?:digest|hash|hashed|encrypted))?$|^pass$/;
const SHORTEST_HASH = 60;
const PUBLIC_ID = /^(uuid|guid|publicid)$/;

/** What a table command writes to a column that the script leaves out. */
export type Filling =
  /** The clock's time, when the row is added. */
  | 'created'
  /** The clock's time, when the row is added or updated. */
  | 'updated'
  /** The clock's time, when the row is updated. Until then it is null: never edited. */
  | 'edited'
  /** The column's own default, worked out with the clock's time: `now() + '14 days'`. */
  | 'timed-default'
  /** A key that looks random, and is the same on every run. */
  | 'key';

const namedCreated = new Map<string, boolean>();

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

export function isNamedCreated({ name }: Column): boolean {
  let isIt = namedCreated.get(name);
  if (isIt === undefined) namedCreated.set(name, (isIt = CREATED.test(fold(name))));
  return isIt;
}

/** `at` for `created_at` and `updated_at`. */
const withoutVerb = ({ name }: Column): string =>
  fold(name).replace(
    /(last)?(creat(e(?=date)|ed?|ion)|insert(ed|ion)?|update(?=date)|updated?|modif(ied|y|ication)|write)/,
    '',
  );

/** Frameworks write `created_at` and `updated_at` together. Beside `published`, `updated` means an edit. */
function marksEdits(table: Table, column: Column): boolean {
  if (column.notNull || column.default) return false;
  const created = table.columns.filter(
    (other) => !movesOnUpdate(other) && fillingOf(table, other) === 'created',
  );
  return created.length > 0 && !created.some((other) => withoutVerb(other) === withoutVerb(column));
}

function fillingOf(table: Table, column: Column): Filling | undefined {
  if (column.generated) return undefined;
  const name = fold(column.name);
  if (holdsTime(column)) {
    if (UPDATED.test(name)) return marksEdits(table, column) ? 'edited' : 'updated';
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

/** The column that says when a row was made. */
export function createdColumnOf(table: Table): Column | undefined {
  let found: Column | undefined;
  for (const [column, filling] of fillingsOf(table)) {
    if (filling === 'created' && isNamedCreated(column)) return column;
    if (filling === 'created') found ??= column;
  }
  return found;
}

/** Whether the column holds the time of the row's last change, in whatever form. */
export function movesOnUpdate(column: Column): boolean {
  return UPDATED.test(fold(column.name));
}

/** The column that a sign-in is checked against. */
export function passwordColumnOf({ columns }: Table): Column | undefined {
  const all = columns.filter(
    ({ name, family, base, isArray, generated, size = Infinity }) =>
      (family === 'text' || base === 'bytea') &&
      !isArray &&
      !generated &&
      size >= SHORTEST_HASH &&
      PASSWORD.test(snakeCase(name)),
  );
  return all.find(({ notNull }) => notNull) ?? all[0];
}

/** Whether an `add_` command has to give the column a value. */
export function isRequired(table: Table, column: Column): boolean {
  const { notNull, default: fallback, sequence, generated } = column;
  return notNull && !fallback && !sequence && !generated && !fillingsOf(table).has(column);
}
