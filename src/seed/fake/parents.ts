import { classNameOf, snakeCase } from '../../database/catalog/names.js';
import { keyOf, type Column, type Table } from '../../database/catalog/table.js';
import type { Catalog } from '../../database/catalog/catalog.js';
import type { Pass } from '../language/diagnostics.js';
import type { Planning } from '../runner/planning.js';
import type { Cell, Cells, Member } from '../runner/member.js';
import { isRequired } from '../schema/conventions.js';
import { linksOf, typeColumnOf, type Link } from '../schema/references.js';
import { identityOf } from '../tables/cells.js';
import { mix, Random, seedOf } from '../values/random.js';

/** A column by which rows belong together: a task and its project should agree on it. */
const TENANT =
  /^(account|tenant|org|organi[sz]ation|company|team|workspace|project|site|store|shop)(_id)?$/;
/** How many rows are looked at for one that agrees with the rest of the new row. */
const MOST_DRAWS = 200;

/** A default such as `auth.uid()` or `gen_random_uuid()` names no row when a seed runs. */
function needsRow(table: Table, column: Column, { by }: Link): boolean {
  const isComputed = by === 'key' && column.notNull && column.default?.includes('(') === true;
  return isComputed || isRequired(table, column);
}

interface Need {
  link: Link;
  seed: number;
  required: Column[];
  /** Columns of the row, each with the target's column that should hold the same. */
  shared: [own: Column, theirs: Column][];
}

const known = new WeakMap<Table, Need[]>();

/** A table's references, those that settle others first: a task's project before its account. */
export function needsOf(table: Table, catalog: Catalog): Need[] {
  let needs = known.get(table);
  if (needs) return needs;
  const links = linksOf(table, catalog);
  const tenants = links
    .flatMap(({ columns }) => columns)
    .filter(({ name }) => TENANT.test(snakeCase(name)));
  needs = links.map((link) => ({
    link,
    seed: seedOf(link.columns.map(({ name }) => name).join()),
    required: link.columns.filter((column) => needsRow(table, column, link)),
    shared: tenants.flatMap((own): Need['shared'] => {
      const theirs = link.target.columns.find(({ name }) => name === own.name);
      return theirs && !link.columns.includes(own) ? [[own, theirs]] : [];
    }),
  }));
  const rank = ({ link, required, shared }: Need): number =>
    required.length < link.columns.length ? -1 : 10 * link.columns.length + shared.length;
  known.set(
    table,
    needs.sort((a, b) => rank(b) - rank(a)),
  );
  return needs;
}

/** Whether the row has yet to be given this reference. */
export function isOpen({ link, required }: Need, cells: Cells, wanted: readonly Column[]): boolean {
  return link.columns.some((c) => !cells.has(c) && (required.includes(c) || wanted.includes(c)));
}

function isOfThisPass(member: Member, innermost: Pass | undefined): boolean {
  for (let pass = innermost; pass; pass = pass.outer) if (member.pass === pass) return true;
  return false;
}

/** The row of a table that the loops around a command are about, if there is one. */
function rowAtHand(table: Table, { history, loopRows, diagnostics }: Planning): Member | undefined {
  const latest = history.of(table)?.members.at(-1);
  if (latest && isOfThisPass(latest, diagnostics.pass)) return latest;
  return loopRows.findLast((member) => member.table === table);
}

function agrees(member: Member, { link, shared }: Need, cells: Cells): boolean {
  const same = (own: Column, column: Column | undefined): boolean => {
    const ours = identityOf(cells.get(own));
    return ours === undefined || ours === identityOf({ member, column });
  };
  return (
    link.columns.every((own, index) => same(own, link.targetColumns[index])) &&
    shared.every(([own, theirs]) => !member.cells?.get(theirs) || same(own, theirs))
  );
}

function isUsed(member: Member, cells: Cells): boolean {
  for (const cell of cells.values())
    if ((cell as { member?: Member } | null)?.member === member) return true;
  return false;
}

function choose(
  need: Need,
  cells: Cells,
  random: Random,
  attempt: number,
  planning: Planning,
): Member | undefined {
  const { link } = need;
  const pool = planning.history.of(link.target);
  if (!pool) return undefined;
  // Nobody follows themselves, and nothing is moved to where it is.
  const fits = (member: Member): boolean => agrees(member, need, cells) && !isUsed(member, cells);
  const atHand =
    attempt === 0 && link.target !== link.table ? rowAtHand(link.target, planning) : undefined;
  if (atHand && fits(atHand)) return atHand;
  const draws = Math.min(MOST_DRAWS, 10 * pool.members.length);
  for (let draw = 0; draw < draws; draw++) {
    const member = pool.draw(planning.time, random, attempt);
    if (fits(member)) return member;
  }
  const agreeing =
    pool.members.findLast(fits) ?? pool.members.findLast((each) => agrees(each, need, cells));
  // A composite key must agree, and is then left for the database's rows; other agreement is a nicety.
  return (
    agreeing ?? (link.columns.length === 1 ? pool.draw(planning.time, random, attempt) : undefined)
  );
}

function linkTo(member: Member, column: Column | undefined): Cell {
  member.isParent = true;
  return { member, column };
}

/** `commentable_id` and `commentable_type` take a row of the table that the script last added to. */
function linkPolymorphic(table: Table, cells: Cells, draw: ParentDraw, planning: Planning): void {
  const { history, loopRows, time } = planning;
  for (const column of table.columns) {
    const typeColumn =
      !cells.has(column) && isRequired(table, column) && typeColumnOf(table, column);
    if (!typeColumn) continue;
    const given = cells.get(typeColumn);
    const fits = (target: Table): boolean =>
      target !== table &&
      keyOf(target).length === 1 &&
      (given === undefined || given === classNameOf(target.name)) &&
      (column.family === 'text' || column.family === keyOf(target)[0]?.family);
    const target =
      loopRows.findLast((row) => row.table && fits(row.table))?.table ??
      history.tables().findLast(fits);
    if (!target) continue;
    const attempt = draw.attemptOf(column);
    const member =
      (attempt === 0 && rowAtHand(target, planning)) ||
      history.of(target)?.draw(time, new Random(mix(draw.seed, attempt)), attempt);
    if (!member) continue;
    cells.set(column, linkTo(member, keyOf(target)[0]));
    cells.set(typeColumn, classNameOf(target.name));
  }
}

export interface ParentDraw {
  seed: number;
  /** Optional columns that the script asked to have filled. */
  wanted: readonly Column[];
  /** How often a column has been drawn again; Infinity leaves it to the rows of the database. */
  attemptOf(column: Column): number;
}

/** Points a row's open references at rows that the script has made. The rest wait until it runs. */
export function linkParents(
  table: Table,
  cells: Cells,
  draw: ParentDraw,
  planning: Planning,
): void {
  const needs = needsOf(table, planning.catalog);
  for (const need of needs) {
    if (!isOpen(need, cells, draw.wanted)) continue;
    const { columns, targetColumns } = need.link;
    const attempt = Math.max(...columns.map(draw.attemptOf));
    if (attempt === Infinity) continue;
    const member = choose(
      need,
      cells,
      new Random(mix(mix(draw.seed, need.seed), attempt)),
      attempt,
      planning,
    );
    if (!member) continue;
    for (const [index, own] of columns.entries()) {
      if (!cells.has(own)) cells.set(own, linkTo(member, targetColumns[index]));
    }
    for (const [own, theirs] of need.shared) {
      const cell = member.cells?.get(theirs);
      if (cell && !cells.has(own) && isRequired(table, own)) cells.set(own, cell);
    }
  }
  linkPolymorphic(table, cells, draw, planning);
}
