import type { Demo, StepAddress } from '../demo/demo.js';
import { targetsOf, type TargetField } from '../demo/step-targets.js';
import type { Step } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import { isSafeguard } from '../demo/traits.js';
import type { Effect } from './effect.js';
import { digest, type Note } from './redact.js';

/** What is known of a step from when its demo was last approved. */
export interface LockEntry {
  elements: Partial<Record<TargetField, Note>>;
  effect?: Effect;
  /** Of a blur: whether it matched anything. */
  hides?: boolean;
}

/** A demo's entries, each in the place of its step. A step that is new or edited has none. */
export interface Lock {
  start?: LockEntry;
  setup: (LockEntry | undefined)[];
  steps: (LockEntry | undefined)[];
}

export const SECTIONS = ['setup', 'steps'] as const;

export function emptyLock(): Lock {
  return { setup: [], steps: [] };
}

export function entryAt(lock: Lock, at: StepAddress | 'start_at'): LockEntry | undefined {
  return at === 'start_at' ? lock.start : lock[at.section][at.index];
}

/** The same for two steps only if they say the same, in whatever order of keys. */
export function idOf(step: Step | string): string {
  const sorted = (_key: string, value: unknown): unknown =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return digest(JSON.stringify(step, sorted)).slice(0, 8);
}

const KEY_ORDER =
  'role name label placeholder text test_id demo_id css within has_text frame nth'.split(' ');

export function keyOf(target: Target): string {
  return digest(JSON.stringify(target, KEY_ORDER));
}

/** A target as one step uses it. */
export interface Use {
  at: StepAddress;
  step: Step;
  field: TargetField;
  target: Target;
}

export function usesOf(demo: Demo): Use[] {
  return SECTIONS.flatMap((section) =>
    demo[section].flatMap((step, index) =>
      targetsOf(step).map((aim) => ({ at: { section, index }, step, ...aim })),
    ),
  );
}

export type NotedUse = Use & { note?: Note };

/** The uses that healing may mend, each with what its element looked like. */
export function notedUses(demo: Demo, lock: Lock): NotedUse[] {
  return usesOf(demo)
    .filter(({ step }) => !isSafeguard(step))
    .map((use) => ({ ...use, note: entryAt(lock, use.at)?.elements[use.field] }));
}

/** Tells one element from another, whatever else has changed around it. */
export function subjectOf(note: Note | null | undefined): unknown {
  return [note?.page, note?.look, note?.titles, note?.record[0]];
}

/**
 * Deals what was kept for each key to the items of that key, in order. Once items come or go, it
 * is unknown which is which, so they get something only if all that was kept agrees in its `gist`.
 */
export function deal<Item, Kept>(
  items: Item[],
  keyOf: (item: Item) => string,
  keptFor: (key: string) => Kept[],
  gist: (kept: Kept) => unknown,
): (Kept | undefined)[] {
  const keys = items.map(keyOf);
  return keys.map((key, at) => {
    const kept = keptFor(key);
    const count = (list: string[]): number => list.filter((it) => it === key).length;
    if (kept.length === count(keys)) return kept[count(keys.slice(0, at))];
    return new Set(kept.map((it) => JSON.stringify(gist(it)))).size === 1 ? kept[0] : undefined;
  });
}
