import { PACING, graphemesOf } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { List } from '../dom/lists.js';
import { ifGone, type ElementId } from '../dom/protocol.js';
import { didYouMean } from '../support/suggest.js';
import type { Act } from './engine/act.js';
import { NotYet, StepError } from './engine/errors.js';
import { clickOn } from './pointer.js';
import { conclude, settle } from './settle/settle.js';
import { blocked, unfit } from './targets/explain.js';
import { Found } from './targets/found.js';
import { AMBIGUITY_MS, look, resolved } from './targets/locate.js';

type Select = StepOf<'select'>;

const MOST_LISTED = 20;
/** An endless list would otherwise be read for ever. */
const MOST_PAGES = 600;
const MOST_HALVINGS = 16;
/** A menu may flash its choice before it closes. */
const FLASH_MS = 500;
const STILL_OPEN_NOTE =
  'The list stays open. Where it takes several choices, give option as a list, and the step closes it.';

/** The one option that a text means. Options may still be on their way, so this throws NotYet. */
export function onlyMatch<Option extends { label: string; disabled: boolean }>(
  act: Act,
  step: Select,
  text: string,
  { labels, matches }: { labels: string[]; matches: Option[] },
): Option {
  const list = (all: string[]): string =>
    all
      .slice(0, MOST_LISTED)
      .map((label) => act.stage.quote(label, 50))
      .join(', ') + (all.length > MOST_LISTED ? ` and ${all.length - MOST_LISTED} more` : '');
  const [match, another] = matches;
  const option = act.stage.quote(text);
  if (!match) {
    const has = (): string =>
      `${didYouMean(text, labels)} It has ${list(labels.filter(Boolean)) || 'none'}.`;
    throw new NotYet(() => unfit(step, `has no option ${option}.${has()}`));
  }
  if (another) {
    const why = `has several options like ${option}: ${list(matches.map((it) => it.label))}. Give the whole label or the value.`;
    throw new NotYet(() => unfit(step, why), AMBIGUITY_MS);
  }
  if (match.disabled) throw new NotYet(() => blocked(step, `has the option ${option} disabled.`));
  return match;
}

const order = new Intl.Collator(undefined, { numeric: true }).compare;

/** A choice in a widget that only looks like a select. */
class Choice {
  /** Every label that the list has drawn, and those of them that hold the wanted text. */
  private readonly labels = new Set<string>();
  private readonly near = new Set<string>();
  /** What the search box held before it was typed in. */
  private searched?: string;
  private opened = false;
  private wanted = '';
  /** The option that was taken last. */
  private taken?: ElementId;
  /** The target is the list itself, as a group of radio buttons is. */
  private isPermanent = false;

  constructor(
    private readonly act: Act,
    private readonly step: Select,
    private readonly opener: Found,
  ) {}

  private async read(): Promise<List> {
    const list = await this.opener.probe.readList(this.wanted, this.searched !== undefined);
    if (this.searched === undefined) for (const label of list.labels) this.labels.add(label);
    for (const { label } of list.matches) this.near.add(label);
    return list;
  }

  private async isOpen(): Promise<boolean> {
    return (await this.opener.probe.readList('', false)).labels.length > 0;
  }

  async open(): Promise<void> {
    const { act, step, opener } = this;
    const mark = (): Promise<number> => opener.probe.markPage(opener.id);
    const click = async (): Promise<void> => {
      await clickOn(act, { ...step, preparing: true });
      await conclude(act);
    };
    const shown = await mark();
    const list = await opener.probe.readList('', false);
    this.isPermanent = list.permanent;
    if (list.labels.length > 0) return resolved(act, step, opener);
    await click();
    this.opened = true;
    if ((await this.isOpen()) || (await opener.probe.countShown()) >= shown) return;
    // It was open without saying so, and the click has closed it.
    this.opened = false;
    await mark();
    await click();
  }

  private async search(text: string): Promise<void> {
    const { act } = this;
    await this.opener.probe.startSearch();
    if (!text) await act.input(({ keyboard }) => keyboard.press('Backspace'));
    for (const key of graphemesOf(text)) {
      await act.input(({ keyboard }) => keyboard.type([key], { untraced: false }));
      await act.pass(PACING.perChar);
    }
    await conclude(act);
  }

  private async scroll(share?: number): Promise<boolean> {
    const moved = await this.opener.probe.scrollList(share);
    await (moved && share === undefined ? this.act.idle() : settle(this.act));
    return moved;
  }

  /** Looks through a list that draws only some of its rows: by halves while they are in order, then page by page. */
  private async browse(): Promise<void> {
    let list = await this.read();
    for (let [low, high, round] = [0, 1, 0]; !list.whole && round < MOST_HALVINGS; round++) {
      const share = (low + high) / 2;
      if (list.labels.toSorted(order).join() !== list.labels.join()) break;
      if (!(await this.scroll(share))) break;
      list = await this.read();
      if (order(this.wanted, list.labels[0] ?? '') < 0) high = share;
      else if (order(this.wanted, list.labels.at(-1) ?? '') > 0) low = share;
      else break;
    }
    if (list.whole) return;
    await this.scroll(0);
    // At its end, an endless list gets one more try to load the next rows.
    for (let page = 0, still = 0; page < MOST_PAGES && still < 2; page++) {
      if ((await this.read()).whole) return;
      still = (await this.scroll()) ? 0 : still + 1;
    }
  }

  /** Whether the list is open with this option in it, as it is once a submenu has opened. */
  async offers(wanted: string): Promise<boolean> {
    const { probe } = this.opener;
    const isThere =
      this.taken !== undefined && (await probe.isVisible(this.taken).catch(ifGone(false)));
    return isThere && this.searched === undefined && (await probe.readList(wanted, false)).whole;
  }

  async choose(wanted: string, isLast: boolean): Promise<void> {
    this.wanted = wanted;
    this.near.clear();
    const { act, step, opener } = this;
    let list = await this.read();
    if (!list.whole && list.search !== undefined && (list.scrolls || list.matches.length === 0)) {
      this.searched = list.search;
      await this.search(this.wanted);
      list = await this.read();
    }
    if (!list.whole && list.scrolls) {
      await this.browse();
      const [label, another] = this.near;
      if (label && !(await this.read()).whole) {
        const matches = [...this.near].map((it) => ({ label: it, disabled: false }));
        if (another)
          await act.until(
            async () => onlyMatch(act, step, this.wanted, { labels: [], matches }),
            0,
          );
        this.wanted = label;
        await this.browse();
      }
    }
    const option = async (): Promise<List['matches'][number]> => {
      const { matches, whole } = await this.read();
      if (this.labels.size === 0 && matches.length === 0 && this.searched === undefined)
        throw new NotYet(() => unfit(step, 'is no select, and a click on it opens no list.'));
      // A list may show the same option twice, as under "Recent" and in its place.
      const distinct = whole ? matches.slice(0, 1) : matches;
      return onlyMatch(act, step, this.wanted, { labels: [...this.labels], matches: distinct });
    };
    const { id, chosen } = await act.until(option);
    this.taken = id;
    // In a list of several choices, a second click would take it back.
    if (chosen) act.committed ||= isLast;
    else {
      await clickOn(act, {
        target: { text: this.wanted },
        // The option is no target of the step's, so nothing may pin or repair it as one.
        field: null,
        find: async () => new Found(opener.place, (await option()).id),
        preparing: !isLast,
      });
      await conclude(act);
    }
    if (!isLast || act.driver.dialog) return;
    const staysOpen = (): Promise<boolean> => opener.probe.isVisible(id).catch(ifGone(false));
    // After a single choice, the list may have opened its next level.
    if (this.isPermanent) return;
    if (chosen || Array.isArray(step.option)) await this.close(staysOpen);
    else if (
      act.manner.authoring &&
      (await staysOpen()) &&
      (await settle(act, FLASH_MS).then(staysOpen))
    )
      act.notes.push(STILL_OPEN_NOTE);
  }

  /** Whether a row answers the search with the likes of `Create "x"`. */
  async offersNew(): Promise<boolean> {
    const { labels } = await this.opener.probe.readList('', false);
    const isOffer = (label: string): boolean =>
      /^(create|add|new)\b/i.test(label) && label.includes(this.wanted);
    return this.searched !== undefined && labels.some(isOffer);
  }

  /** Leaves the page as it was, and says whether it could. */
  async undo(): Promise<boolean> {
    if (this.searched !== undefined) await this.search(this.searched);
    return !this.opened || this.close(() => this.isOpen());
  }

  /** Escape comes last, since it may close a dialog around the list too. */
  private async close(isOpen: () => Promise<boolean>): Promise<boolean> {
    const { act, opener } = this;
    const escape = (): Promise<void> => act.input(({ keyboard }) => keyboard.press('Escape'));
    const toggle = async (): Promise<void> => {
      const seen = await opener.probe.sight(opener.id);
      if (!('point' in seen)) return escape();
      const { x, y } = await opener.place.toTop(seen.point);
      await act.input(({ mouse }) => mouse.click(x, y, { button: 'left', clickCount: 1 }));
    };
    for (const close of [toggle, () => act.input(() => opener.probe.leaveList()), escape]) {
      if (!(await isOpen())) return true;
      await close();
      await settle(act);
    }
    return !(await isOpen());
  }
}

/** Opens the widget and clicks each option. A failure closes the list that it opened. */
export async function selectInWidget(act: Act, step: Select, wanted: string[]): Promise<void> {
  let choice: Choice | undefined;
  for (const [at, text] of wanted.entries()) {
    if (!choice || !(await choice.offers(text))) {
      choice = new Choice(act, step, await act.until(() => look(act, step)));
      await choice.open();
    }
    try {
      await choice.choose(text, at === wanted.length - 1);
    } catch (error) {
      if (!(error instanceof StepError)) throw error;
      if (await choice.offersNew().catch(() => false))
        error.message += ' It offers to make that a new one: type it, and press Enter.';
      if (!(await choice.undo().catch(() => false))) error.message += ' Its list is still open.';
      if (at > 0) error.message += ' The options before it were chosen.';
      throw error;
    }
  }
}
