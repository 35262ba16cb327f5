import type { StageState } from '../../steps/engine/state.js';
import { fit } from './fit.js';
import { BRIEF, FULL, lineOf } from './lines.js';
import { flatten, isDialog, type Item } from './outline.js';

const MOST_REMOVED = 6;
const MOST_RENEWED = 20;

/** Loose text has no element, and is known by its words and by what holds it. */
function keyOf(item: Item): string {
  return String(item.id ?? `${item.parent?.id} ${item.text}`);
}

function contentOf(item: Item): string {
  const { role, name, text, value, selection, options, url, demoId, states = [] } = item;
  return JSON.stringify([
    role,
    name,
    text,
    value,
    selection,
    options,
    url,
    demoId,
    states.filter((it) => it !== 'focused'),
  ]);
}

function rowOf(item: Item | undefined): Item | undefined {
  return !item || item.role === 'row' ? item : rowOf(item.parent);
}

/** Equal for an element and its twin. Cells look alike from row to row, so a row's words are part of it. */
function twinKeyOf(item: Item): string {
  const row = rowOf(item);
  const words = row ? flatten([row]).map(({ name, text }) => name ?? text) : [];
  return contentOf(item) + words.join();
}

function removedLines(stage: StageState, removed: Item[]): string[] {
  const all = new Set(removed);
  const outermost = removed.filter((item) => !item.parent || !all.has(item.parent));
  const lines = outermost.slice(0, MOST_REMOVED).map((item) => {
    const worded = flatten([item]).find((it) => it.name ?? it.text);
    return `- ${lineOf(stage, { ...item, text: item.name ? undefined : (worded?.name ?? worded?.text), options: undefined, states: [] }, { ...BRIEF, text: 60 })}`;
  });
  return outermost.length > MOST_REMOVED
    ? [...lines, `- and ${outermost.length - MOST_REMOVED} more`]
    : lines;
}

/** Whether the same things stand in another order, as after a drag or a sort. */
function movedAmong(now: Item[], old: Map<string, Item>): Item[] {
  const places = new Map([...old.keys()].map((key, index) => [key, index]));
  const parents = new Set(now.map((item) => item.parent));
  return [...parents].flatMap((parent) => {
    const siblings = (parent?.children ?? now.filter((it) => !it.parent)).filter(
      (it) => it.id && !isDialog(it) && old.has(keyOf(it)),
    );
    const before = siblings.toSorted(
      (a, b) => (places.get(keyOf(a)) ?? 0) - (places.get(keyOf(b)) ?? 0),
    );
    return siblings.filter(
      (item, index) => before[index] !== item || old.get(keyOf(item))?.parent?.id !== parent?.id,
    );
  });
}

/** What differs between two outlines of one document: `+` new, `~` changed or moved, `-` gone. Empty if nothing does. */
export function changesBetween(
  stage: StageState,
  before: Item[],
  after: Item[],
  budget: number,
): string {
  const old = new Map(flatten(before).map((item) => [keyOf(item), item]));
  const now = flatten(after);
  const keys = new Set(now.map(keyOf));
  const left = [...old].flatMap(([key, item]) => (keys.has(key) ? [] : item));

  // A page that draws itself again replaces elements with their twins. That is no news, but for the refs.
  const twins = new Map<string, Item[]>();
  for (const item of left) {
    const content = twinKeyOf(item);
    if (!twins.has(content)) twins.set(content, []);
    twins.get(content)?.push(item);
  }
  const marks = new Map<Item, string>();
  const renewed: Item[] = [];
  for (const item of now) {
    const was = old.get(keyOf(item));
    const twin = was ? undefined : twins.get(twinKeyOf(item))?.shift();
    const isKnown = twin?.id !== undefined && stage.refs.has(twin.id);
    if (isKnown || (twin && renewed.includes(rowOf(item)!))) renewed.push(item);
    if (!twin && (!was || contentOf(was) !== contentOf(item))) marks.set(item, was ? '~ ' : '+ ');
  }
  for (const item of movedAmong(now, old)) marks.set(item, '~ ');

  const gone = new Set([...twins.values()].flat());
  const removed = removedLines(
    stage,
    left.filter((item) => gone.has(item)),
  );
  const urgency = (item: Item): number =>
    isDialog(item) || item.role === 'alert' ? -1 : item.parent ? urgency(item.parent) : 0;
  const wanted = [...marks.keys()].sort(
    (a, b) => urgency(a) - urgency(b) || Number(b.inView) - Number(a.inView),
  );
  const redrawn = new Set(renewed);
  const prefix = (item: Item): string => marks.get(item) ?? (redrawn.has(item) ? '= ' : '');
  const selection = {
    roots: after,
    wanted: [...wanted, ...renewed.slice(0, MOST_RENEWED)],
    gaps: false,
    prefix,
  };
  const { text, leftOut } = fit(stage, selection, budget - removed.join('\n').length, [
    FULL,
    BRIEF,
  ]);
  const unlisted = renewed.length > MOST_RENEWED ? ' A snapshot has the rest.' : '';
  const stale =
    renewed.length > 0 &&
    `= marks what the page redrew unchanged: its old ref is stale.${unlisted}`;
  const more = leftOut > 0 && `… ${leftOut} more changes: take a snapshot to see them.`;
  const lines = [text, ...removed, more, stale].filter(Boolean);
  return lines.join('\n');
}
