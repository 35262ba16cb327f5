import type { Target } from '../../demo/target.js';
import type { Act } from '../../steps/engine/act.js';
import { DialogOpen } from '../../steps/engine/errors.js';
import { awaitRedirect } from '../../steps/settle/settle.js';
import { withoutRefs } from '../../steps/targets/durable.js';
import { addressOf } from '../../steps/targets/explain.js';
import { look, matchesOf } from '../../steps/targets/locate.js';
import { inspect } from '../frames.js';
import { changesBetween } from './changes.js';
import { byUse, fit } from './fit.js';
import { BRIEF, CLOSE, FULL, type Detail } from './lines.js';
import {
  dialogsFirst,
  flatten,
  readOutline,
  sectionOf,
  type Item,
  type Outline,
} from './outline.js';

export interface SnapshotOptions {
  /** Only this element; for a heading, its section. */
  target?: Target;
  /** Only what holds this text, with its surroundings. */
  find?: string;
}

/** In characters. A reply must stay within 12,000 with its heading and whatever a tool adds. */
const BUDGET = { snapshot: 10_400, newPage: 6000, changes: 4500 };
/** An agent names what it has just seen, so a part that is not there will not come. */
const LOOKING_MS = 1000;
/** Looking changes nothing, so a target that matches a few parts shows them all. */
const MOST_PARTS = 10;

function heading(act: Act, title: string): string {
  const open = act.use('tabs');
  const last = open.list().length - 1;
  const tabs = last > 0 ? ` (tab ${open.current()}; tabs 0 to ${last} are open)` : '';
  return `Page ${addressOf(act)}${title ? ` ${act.stage.quote(title, 100)}` : ''}${tabs}`;
}

function leftOutNote(count: number): string {
  return count === 0
    ? ''
    : `\nLeft out: ${count} more elements. To see them, take a snapshot with find (some text) or target (the ref of a container or heading).`;
}

/** The notices that the last action brought up, and that have gone again. */
function passedNotices({ stage }: Act, roots: Item[]): string {
  const shown = flatten(roots).flatMap(({ name, text }) => [name ?? '', text ?? '']);
  const isGone = (notice: string): boolean =>
    !shown.some(
      (words) =>
        words.length > 3 &&
        (notice.includes(words) ? words.length > notice.length / 3 : words.includes(notice)),
    );
  const gone = [...new Set(stage.notices.values())].filter(isGone).slice(-3);
  return gone
    .map((it) => `\nShown meanwhile, and good for an expect: ${stage.quote(it, 200)}`)
    .join('');
}

function whole(
  act: Act,
  roots: Item[],
  budget: number,
  { details = [FULL, BRIEF], known }: { details?: Detail[]; known?: Item[] } = {},
): string {
  const { text, leftOut } = fit(
    act.stage,
    { roots, wanted: byUse(roots, budget, known), gaps: true },
    budget,
    details,
  );
  return (text || '(nothing is visible)') + leftOutNote(leftOut);
}

function found(act: Act, roots: Item[], find: string): string {
  const { secrets } = act.stage.options;
  const needle = find.trim().replace(/\s+/g, ' ').toLowerCase();
  // Searching what is redacted would let an agent guess a secret letter by letter.
  const holds = (text?: string): boolean =>
    text !== undefined && secrets.mask(text).toLowerCase().includes(needle);
  const hits = flatten(roots).filter(
    (item) =>
      item.role === needle ||
      [item.name, item.text, item.value, item.demoId, item.url, ...(item.options ?? [])].some(
        holds,
      ),
  );
  if (hits.length === 0) return `Nothing visible holds ${act.stage.quote(find)}.`;
  const surroundings = (hit: Item): Item[] => {
    if (hit.role === 'heading') return flatten(sectionOf(hit, roots)).slice(0, 60);
    const siblings = hit.parent?.children ?? roots;
    if (
      hit.parent &&
      /^(row|listitem|article|group)$/.test(hit.parent.role) &&
      siblings.length <= 10
    )
      return flatten(siblings);
    const next = hit.role === 'text' ? siblings[siblings.indexOf(hit) + 1] : undefined;
    return [...flatten(hit.children), ...(next ? [next] : [])];
  };
  const near = hits.slice(0, 100).flatMap((hit) => [hit, ...surroundings(hit).slice(0, 12)]);
  const wanted = [...new Set([...near, ...hits, ...hits.slice(0, 100).flatMap(surroundings)])];
  const { text, leftOut } = fit(
    act.stage,
    { roots, wanted, gaps: false },
    BUDGET.snapshot,
    [FULL, BRIEF].map((it) => ({ ...it, keep: needle })),
  );
  return `${hits.length} with ${act.stage.quote(find)}:\n${text}${leftOutNote(leftOut)}`;
}

async function partOf(act: Act, given: Target): Promise<Item[]> {
  // An outline calls a part by its role, as in `main` or `dialog`.
  const isRole =
    typeof given === 'string' &&
    (await matchesOf(act, { target: given })).length === 0 &&
    (await matchesOf(act, { target: { role: given } })).length > 0;
  const { target, found: pinned } = await withoutRefs(
    act.stage,
    isRole ? { role: given } : given,
    'target',
  );
  act.pinned.target = pinned;
  return act.until(async () => {
    const matches = pinned ? [] : await matchesOf(act, { target });
    if (matches.length > 1 && matches.length <= MOST_PARTS) {
      const parts = matches.map(({ place, id }) => readOutline(place, id));
      return (await Promise.all(parts)).flatMap(({ items }) => items);
    }
    const { place, id } = await look(act, { target });
    const { items } = await readOutline(place, id);
    if (items.length !== 1 || items[0]?.role !== 'heading') return items;
    const all = (await readOutline(place)).items;
    const title = flatten(all).find((item) => item.id === items[0]?.id);
    return title ? sectionOf(title, all) : items;
  }, LOOKING_MS);
}

/** Tells an agent what is on the page, and remembers that to tell what has changed since. */
export class Snapshots {
  private last?: Outline & { url: string };
  /** The outline that was last told, while no step has come after it. */
  private fresh?: { revision: string; items: Item[] };
  private told?: object;
  /** Once is enough: on a quiet page it would be a third of every reply. */
  private legend = 'Changes (+ new, ~ changed, - gone):\n';

  take(act: Act, { target, find }: SnapshotOptions): Promise<string> {
    return unlessFrozen(act, async () => {
      const page = await this.read(act);
      const roots = target === undefined ? page.items : await partOf(act, target);
      const details = target === undefined ? undefined : [CLOSE, FULL, BRIEF];
      return `${heading(act, page.title)}\n${find?.trim() ? found(act, roots, find) : whole(act, roots, BUDGET.snapshot, { details })}`;
    });
  }

  changes(act: Act): Promise<string> {
    return unlessFrozen(act, async () => {
      const before = this.last;
      // The agent's next call would find the next page, and every ref from this one stale.
      await awaitRedirect(act);
      const page = await this.read(act);
      const notices = act.stage.notices === this.told ? '' : passedNotices(act, page.items);
      this.told = act.stage.notices;
      const moved = page.url !== before?.url;
      if (
        page.document !== before?.document ||
        new URL(page.url).pathname !== new URL(before.url).pathname
      ) {
        return `${heading(act, page.title)}\n${whole(act, page.items, BUDGET.newPage, { known: before?.items })}${notices}`;
      }
      const lines = changesBetween(act.stage, before.items, page.items, BUDGET.changes);
      const changes = (lines ? this.legend + lines : 'Nothing on the page changed.') + notices;
      if (lines) this.legend = '';
      return moved || page.title !== before.title
        ? `${heading(act, page.title)}\n${changes}`
        : changes;
    });
  }

  /** Call before each step. */
  expire(): void {
    this.fresh = undefined;
  }

  /** The page's outline. Reading a large one takes longer than a click, so the last one serves if it holds. */
  current(act: Act): Promise<Item[]> {
    return act.until(async () => {
      const { fresh } = this;
      const mayHold = fresh && !act.top.frame.mayHoldFrames;
      if (mayHold && fresh.revision === (await inspect(act.top).revision())) return fresh.items;
      return dialogsFirst((await readOutline(act.top)).items);
    });
  }

  private async read(act: Act): Promise<Outline & { url: string }> {
    const [revision, outline] = await act.until(() =>
      Promise.all([inspect(act.top).revision(), readOutline(act.top)]),
    );
    const items = dialogsFirst(outline.items);
    this.fresh = { revision, items };
    return (this.last = { ...outline, items, url: act.driver.url });
  }
}

async function unlessFrozen(act: Act, tell: () => Promise<string>): Promise<string> {
  try {
    return await tell();
  } catch (error) {
    if (!(error instanceof DialogOpen)) throw error;
    return `The ${act.stage.describeDialog()} is open. The page is frozen until a dialog step answers it: accept, dismiss or {text}.`;
  }
}
