import type { StageState } from '../../steps/engine/state.js';
import { BRIEF, lineOf, refOf, type Detail } from './lines.js';
import { flatten, isDialog, type Item } from './outline.js';

const DEEPEST_INDENT = 8;
/** Of a long list, the first few say what the rest is like. */
const SAMPLE = 4;
const LONG_LIST = 12;
const FIELD = /^(textbox|searchbox|spinbutton|combobox|checkbox|radio|switch|slider)$/;
/** No line is shorter, so no more than a budget's worth of these is ever tried. */
const SHORTEST_LINE = 6;

export interface Selection {
  roots: Item[];
  /** What to show, most wanted first. What holds an item is shown with it. */
  wanted: Item[];
  /** Whether to say, in place, how much was left out. */
  gaps: boolean;
  /** Goes before an item's line. */
  prefix?: (item: Item) => string;
}

function gapLine(skipped: Item[]): string {
  const roles = new Set(skipped.map((item) => item.role));
  const [role] = roles;
  return `… ${skipped.length} more${roles.size === 1 ? ` ${role}${skipped.length > 1 && !/x$|text/.test(role ?? '') ? 's' : ''}` : ''}`;
}

function write(selection: Selection, count: number, line: (item: Item) => string): string {
  const shown = new Set<Item>();
  for (const wanted of selection.wanted.slice(0, count)) {
    for (let item: Item | undefined = wanted; item && !shown.has(item); item = item.parent)
      shown.add(item);
  }
  const lines: string[] = [];
  const add = (items: Item[], depth: number): void => {
    const indent = '  '.repeat(Math.min(depth, DEEPEST_INDENT));
    let skipped: Item[] = [];
    for (const item of [...items, undefined]) {
      if (item && !shown.has(item)) {
        skipped.push(item);
        continue;
      }
      if (skipped.length > 0 && selection.gaps) lines.push(indent + gapLine(skipped));
      skipped = [];
      if (!item) break;
      lines.push(indent + (selection.prefix?.(item) ?? '') + line(item));
      add(item.children, depth + 1);
    }
  };
  add(selection.roots, 0);
  return lines.join('\n');
}

/** As much of a selection as `budget` characters hold. Only what is shown is given a ref. */
export function fit(
  stage: StageState,
  selection: Selection,
  budget: number,
  details: Detail[],
): { text: string; leftOut: number } {
  const standIn = 'e'.repeat(stage.refs.width);
  const fitting = (detail: Detail): ((count: number) => boolean) => {
    const lines = new Map<Item, string>();
    const line = (item: Item): string => {
      if (!lines.has(item))
        lines.set(item, lineOf(stage, item, detail, item.id === undefined ? undefined : standIn));
      return lines.get(item) ?? '';
    };
    return (count) =>
      count * SHORTEST_LINE <= budget && write(selection, count, line).length <= budget;
  };
  const all = selection.wanted.length;
  const whole = details.find((detail) => fitting(detail)(all));
  const detail = whole ?? details.at(-1) ?? BRIEF;
  let count = whole ? all : 0;
  if (!whole) {
    const fits = fitting(detail);
    for (let step = 2 ** Math.ceil(Math.log2(all + 1)); step >= 1; step /= 2) {
      if (count + step <= all && fits(count + step)) count += step;
    }
  }
  const text = write(selection, count, (item) => lineOf(stage, item, detail, refOf(stage, item)));
  return { text, leftOut: all - count };
}

/**
 * Every item, most useful first: dialogs and alerts, what is in view, the headings and demo ids
 * that map the rest, the fields of forms, then the rest in order, with the tails of long lists last. The links that
 * were `known` from the page before are the site's menus, and give way to this page's own controls.
 */
export function byUse(roots: Item[], budget: number, known: Item[] = []): Item[] {
  const ranks = new Map<Item, number>();
  // A map that fills the budget would leave room for nothing to act on.
  let signposts = budget / 120;
  const all = flatten(roots);
  const linkOf = ({ role, name, url }: Item): string => (role === 'link' ? `${name} ${url}` : '');
  const menus = new Set(flatten(known).map(linkOf).filter(Boolean));
  // What submits a long form stands at its end.
  const lastButtons = new Set(
    all.filter((item) => item.role === 'button' && item.parent?.role !== 'row').slice(-SAMPLE),
  );
  const rank = (items: Item[], urgent: boolean, inTail: boolean): void => {
    const totals = new Map<string, number>();
    for (const { role } of items) totals.set(role, (totals.get(role) ?? 0) + 1);
    const seen = new Map<string, number>();
    for (const item of items) {
      const index = seen.get(item.role) ?? 0;
      seen.set(item.role, index + 1);
      const isList = (totals.get(item.role) ?? 0) > Math.max(LONG_LIST, items.length * 0.8);
      const tail = inTail || (isList && index >= SAMPLE);
      const pressing = urgent || isDialog(item) || item.role === 'alert';
      const signpost =
        (item.role === 'heading' || (item.demoId && !tail)) && !item.inView && signposts-- > 0;
      const below = signpost || (lastButtons.has(item) && !tail) ? 2 : tail ? 4 : 3;
      const isField = FIELD.test(item.role) && item.parent?.role !== 'row' && below === 3;
      const tier = item.inView ? Number(tail) : isField ? 2.5 : below;
      const usual = menus.has(linkOf(item)) ? Math.max(tier, 3.5) : tier;
      ranks.set(item, pressing && tier < 4 ? tier - 5 : usual);
      rank(item.children, pressing, tail);
    }
  };
  rank(roots, false, false);
  return all.sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0));
}
