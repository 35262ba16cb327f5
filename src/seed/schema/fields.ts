import { fold, singularOf, snakeCase } from '../../database/catalog/names.js';
import type { Column, ForeignKey, Table } from '../../database/catalog/table.js';

/** Where a cast member goes: by a foreign key, or by the name of a column without one. */
export interface Reference {
  /** The column that the key is named after. A composite foreign key fills others too. */
  column: Column;
  foreignKeys: ForeignKey[];
  /** Of a polymorphic reference: `commentable_type` beside `commentable_id`. */
  typeColumn?: Column;
}

/** What a key in a table command stands for. */
export interface Field {
  /** The column of that very name. */
  column?: Column;
  /** More than one means that the key is ambiguous. */
  references: Reference[];
}

/** `author` for `author_id` and `authorId`. */
function stemOf(column: Column, isForeign: boolean): string | undefined {
  const ending = isForeign ? /_(id|uuid|fk|key|code|ref|slug)$|^(id|fk)_/ : /_(id|uuid)$/;
  const name = snakeCase(column.name);
  if (ending.test(name)) return name.replace(ending, '');
  return isForeign && /.id$/.test(name) ? name.slice(0, -2) : undefined;
}

function referenceAt(table: Table, column: Column): Reference {
  const foreignKeys = table.foreignKeys
    .filter((key) => key.columns.includes(column))
    .sort((a, b) => a.columns.length - b.columns.length);
  const stem = foreignKeys.length === 0 ? stemOf(column, false) : undefined;
  const typeColumn = table.columns.find(
    (other) => stem && other.family === 'text' && fold(other.name) === `${fold(stem)}type`,
  );
  return { column, foreignKeys, typeColumn };
}

/** The key under which a script gives this column a cast member, if it looks like a reference. */
export function referenceName(table: Table, column: Column): string | undefined {
  const { foreignKeys } = referenceAt(table, column);
  const [first] = foreignKeys;
  const stem = stemOf(column, first !== undefined);
  if (!first) return stem;
  // Prisma's join tables call their columns A and B.
  const byTarget = column.name.length === 1 ? singularOf(first.target.name) : undefined;
  const name = stem ?? byTarget;
  const found = name === undefined ? [] : fieldOf(table, name).references;
  return found.length === 1 && found[0]?.column === column ? name : column.name;
}

function findField(table: Table, key: string): Field {
  const folded = fold(key);
  const column =
    table.columns.find(({ name }) => name === key) ??
    table.columns.find(({ name }) => fold(name) === folded);
  const own = column && referenceAt(table, column);
  if (own?.foreignKeys.length) return { column, references: [own] };

  const byStem = table.columns
    .map((other) => referenceAt(table, other))
    .filter((other) => fold(stemOf(other.column, other.foreignKeys.length > 0) ?? '') === folded);
  if (byStem.length > 0 && folded !== '') return { column, references: byStem };

  const byTarget = table.foreignKeys
    .filter(({ target }) => [target.name, singularOf(target.name)].map(fold).includes(folded))
    .flatMap((foreignKey) =>
      foreignKey.columns.slice(-1).map((last) => ({ column: last, foreignKeys: [foreignKey] })),
    );
  return { column, references: byTarget.length > 0 || !own ? byTarget : [own] };
}

const known = new WeakMap<Table, Map<string, Field>>();

export function fieldOf(table: Table, key: string): Field {
  let fields = known.get(table);
  if (!fields) known.set(table, (fields = new Map<string, Field>()));
  let field = fields.get(key);
  if (!field) fields.set(key, (field = findField(table, key)));
  return field;
}

/** The one column that a key stands for, if there is one. */
export function columnFor(table: Table, key: string): Column | undefined {
  const { column, references } = fieldOf(table, key);
  return column ?? (references.length === 1 ? references[0]?.column : undefined);
}

/** Every key that the table's commands take, to suggest from. */
export function keysOf(table: Table): string[] {
  return table.columns.flatMap((column) =>
    [column.name, referenceName(table, column) ?? []].flat(),
  );
}
