import type { Catalog } from '../../database/catalog/catalog.js';
import { fold, snakeCase } from '../../database/catalog/names.js';
import { keyOf, type Column, type ForeignKey, type Table } from '../../database/catalog/table.js';
import { fieldOf } from './fields.js';

/** A foreign key, or a column that has none and whose name points to a table all the same. */
export interface Link extends Pick<ForeignKey, 'table' | 'columns' | 'target' | 'targetColumns'> {
  /** `named`: `team_id` for teams. `guessed`: `author_id` for users, `rev_page` for pages. */
  by: 'key' | 'named' | 'guessed';
}

const USER_ROLES = /^(author|owner|creator|assignee|sender|recipient|reviewer|\w+_by)$/;
/** Names that Rails gems give to polymorphic references, and that an app may well have tables of. */
const POLYMORPHIC = /^(item|record|owner|resource|subject|target|source|entity|model|\w+able)$/;

/** Whether the `_type` column beside a reference is to name the table of a row of `target`. */
export function isPolymorphic(typeColumn: Column, target: Table, catalog: Catalog): boolean {
  const stem = snakeCase(typeColumn.name).replace(/_?type$/, '');
  return !catalog.find(stem).includes(target) || (POLYMORPHIC.test(stem) && !typeColumn.default);
}

/** The `commentable_type` beside a `commentable_id` that has no foreign key. */
export function typeColumnOf(table: Table, column: Column): Column | undefined {
  return fieldOf(table, column.name).references.find((each) => each.column === column)?.typeColumn;
}

function linkByName(table: Table, column: Column, catalog: Catalog): Link | undefined {
  const name = snakeCase(column.name);
  const stem = name.replace(/_(id|uuid)$/, '');
  const [prefix] = name.split('_');
  const isPrefixed = table.columns.every((other) => other.name.startsWith(`${prefix}_`));
  const guesses = [
    stem === name ? '' : stem,
    stem !== name || isPrefixed ? stem.replace(/^[^_]+_/, '') : '',
    USER_ROLES.test(stem) && column.family !== 'text' ? 'user' : '',
  ];
  for (const [index, guess] of guesses.entries()) {
    const [target, rival] = guess === '' ? [] : catalog.find(guess);
    const [key, second] = target && !rival ? keyOf(target) : [];
    if (!target || !key || second || key === column || key.family !== column.family) continue;
    // stripe_customer_id is somebody else's customer.
    if (index > 0 && column.family === 'text') continue;
    const typeColumn = typeColumnOf(table, column);
    if (typeColumn && isPolymorphic(typeColumn, target, catalog)) return undefined;
    const by = index === 0 && fold(target.name) !== fold(table.name) ? 'named' : 'guessed';
    return { table, columns: [column], target, targetColumns: [key], by };
  }
  return undefined;
}

const known = new WeakMap<Table, Link[]>();

/** All that the table's rows refer to. */
export function linksOf(table: Table, catalog: Catalog): Link[] {
  let links = known.get(table);
  if (!links) {
    const hasKey = (column: Column): boolean =>
      table.foreignKeys.some((key) => key.columns.includes(column));
    const others = table.columns.filter(
      (c) => !hasKey(c) && !c.sequence && !c.generated && !c.isArray,
    );
    links = [
      ...table.foreignKeys.map((key): Link => ({ ...key, by: 'key' })),
      ...others.flatMap((column) => linkByName(table, column, catalog) ?? []),
    ];
    known.set(table, links);
  }
  return links;
}
