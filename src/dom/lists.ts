/** The list of a hand-made select. Markup seldom says which it is, so it is what the click brought up. */

import type { Box } from '../overlay/cues.js';
import { contains, grow } from '../overlay/geometry.js';
import { atOnce } from './at-once.js';
import { holdsText } from './fields.js';
import type { ElementId } from './protocol.js';
import { idOf } from './registry.js';
import { ownCursorOf } from './shapes.js';
import { FIT, fitOf, fitsButForRemark, ownTextOf, textOf } from './text.js';
import { closestTo, elementsIn, focusedIn, lineOf, styleOf } from './tree.js';
import { boxOf, faceOf, isShown, isTucked } from './visible.js';

const OPTION = '[role=option], [role^=menuitem], [role=treeitem]';
const LIST =
  'ul, ol, fieldset:has([type=radio], [type=checkbox]), [role=listbox], [role=menu], [role=radiogroup], [role=tablist], [role=tree], [role=group]:has(> [aria-pressed] + [aria-pressed])';

export interface List {
  /** Of the rows that are drawn, from the top. None while the list is closed. */
  labels: string[];
  /** The rows that fit best. */
  matches: { id: ElementId; label: string; disabled: boolean; chosen: boolean }[];
  /** Whether they fit whole, so that there is no need to look further. */
  whole: boolean;
  scrolls: boolean;
  /** It is the step's target itself, and nothing opens or closes it. */
  permanent: boolean;
  /** What its search box holds, if it has one. */
  search?: string;
}

let page: Document;
let before = new Set<Element>();
/** The closed control. What it shows is a choice that has been made, and no row. */
let widget: { element: Element; box: Box; words: string[] } | undefined;

const isSeen = (element: Element): boolean =>
  element.checkVisibility() && isShown(element) && !isTucked(element);
const freshElements = (): Element[] =>
  elementsIn(page).filter((element) => !before.has(element) && isSeen(element));

/** The list that an opener says is open already, or that it is itself. */
function openListOf(opener: Element): Element | null | undefined {
  const expanded = '[aria-expanded=true]';
  const owner =
    opener.closest(`${expanded}[role=combobox], ${expanded}[aria-haspopup]`) ??
    opener.querySelector(expanded);
  if (!owner) return opener.matches(LIST) && !opener.matches('[aria-expanded]') ? opener : null;
  const id = owner.getAttribute('aria-controls') ?? owner.getAttribute('aria-owns') ?? '';
  const list =
    (owner.getRootNode() as Document).getElementById(id) ??
    [...page.querySelectorAll('[role=listbox], [role=menu]')].findLast(isSeen);
  // A virtual list may keep a hidden twin for screen readers.
  return list && (isSeen(list) ? list : list.parentElement);
}

/** Notes what shows before the list opens, and answers with how much that is. */
export function markPage(opener: Element): number {
  page = opener.ownerDocument;
  before = new Set();
  return atOnce(() => {
    const open = openListOf(opener);
    const shown = freshElements();
    before = new Set(shown.filter((element) => !open?.contains(element)));
    const face = faceOf(opener);
    const element =
      lineOf(face)
        .slice(0, 6)
        .findLast(
          (it) => !it.matches('body, html') && boxOf(it).height <= boxOf(face).height * 2 + 32,
        ) ?? face;
    const words = [...before].filter((it) => element.contains(it)).map(ownTextOf);
    widget = open === opener ? undefined : { element, box: grow(boxOf(element), 2), words };
    return shown.length;
  });
}

/** Choices may also stand side by side on one line. */
const standsAlone = (part: Element): boolean =>
  styleOf(part).display !== 'inline' ||
  part.matches('a, label, [role=radio], [role=tab]') ||
  ownCursorOf(part) === 'pointer';

function rowsIn(fresh: Element[]): Element[] {
  const blocks = fresh
    .filter(ownTextOf)
    .map((part) => lineOf(part).find(standsAlone))
    .flatMap((block) => (block && !before.has(block) ? block : []))
    .filter((block) => !(widget?.element.contains(block) && contains(widget.box, boxOf(block))));
  const options = fresh.filter((element) => element.matches(OPTION));
  // Of an option with a second line, the first alone names it too.
  const rows =
    options.length > 0 ? [...options, ...blocks.filter((it) => it.closest(OPTION))] : blocks;
  return [...new Set(rows)].sort((a, b) => boxOf(a).y - boxOf(b).y);
}

/** Some virtual lists hide their overflow, and draw a scrollbar of their own. */
function paneOf(rows: Element[]): Element | undefined {
  const middle = rows[rows.length >> 1];
  return (middle ? lineOf(middle) : []).find(
    (part) =>
      !before.has(part) &&
      part.scrollHeight > part.clientHeight * 1.1 + 8 &&
      styleOf(part).overflowY !== 'visible',
  );
}

function searchBoxIn(fresh: Element[]): HTMLInputElement | undefined {
  return [...fresh, focusedIn(page)].find(
    (it) => it && holdsText(it) && !it.readOnly && it.inputMode !== 'none',
  ) as HTMLInputElement | undefined;
}

function isMarked(row: Element, state: 'disabled' | 'selected'): boolean {
  const inClass = new RegExp(`(^|[ _-])${state}( |$)`);
  return lineOf(row)
    .slice(0, 3)
    .filter((part) => !before.has(part))
    .some((part) => part.matches(`[aria-${state}=true]`) || inClass.test(part.classList.value));
}

/** `searched`: the text has been typed, so a row may only echo it, as in `No match for "x"`. */
export function readList(wanted: string, searched: boolean): List {
  return atOnce(() => {
    const fresh = freshElements();
    const rows = rowsIn(fresh);
    const labelOf = (row: Element): string => textOf(row) || (row.ariaLabel ?? '');
    const scores = rows.map((row) => {
      const label = labelOf(row);
      const fit = Math.max(fitOf(label, wanted), fitOf(row.ariaLabel ?? '', wanted));
      const isEcho =
        searched &&
        !label.toLowerCase().startsWith(wanted.toLowerCase()) &&
        (!row.closest(OPTION) || /["“«]/.test(label));
      if (fit === FIT.none || (fit === FIT.part && isEcho)) return 0;
      // A page that draws itself anew on the click has other fresh text too.
      const floats = lineOf(row).some((part) => /absolute|fixed/.test(styleOf(part).position));
      return (
        fit + Number(floats) / 2 + Number(fit === FIT.part && fitsButForRemark(label, wanted)) / 4
      );
    });
    const top = Math.max(0.5, ...scores);
    const best = rows.filter((_row, at) => scores[at] === top);
    return {
      labels: [...new Set(rows.map((row) => labelOf(closestTo(row, OPTION) ?? row)))],
      matches: [...new Set(best.map((row) => closestTo(row, OPTION) ?? row))].map((row) => ({
        id: idOf(row),
        label: labelOf(row),
        disabled: isMarked(row, 'disabled'),
        // Some lists call the row under the pointer selected, so the control must show it too.
        chosen:
          row.matches('[aria-multiselectable=true] [aria-selected=true]') ||
          row.closest('[role=group] > [aria-pressed=true]') !== null ||
          (row.closest('label')?.control?.matches('[type=checkbox]:checked') ?? false) ||
          (isMarked(row, 'selected') && widget?.words.includes(labelOf(row)) === true),
      })),
      whole: top >= FIT.loose,
      scrolls: paneOf(rows) !== undefined,
      permanent: !widget,
      search: searchBoxIn(fresh)?.value,
    };
  });
}

/** Gives the search box the focus, with its text selected. */
export function startSearch(): void {
  const box = searchBoxIn(atOnce(freshElements));
  box?.focus({ preventScroll: true });
  box?.select();
}

/** Scrolls to a share of the list's length, or else on to the last row drawn. False if it stood still. */
export function scrollList(share?: number): boolean {
  const rows = atOnce(() => rowsIn(freshElements()));
  const [pane, last] = [paneOf(rows), rows.at(-1)];
  if (!pane || !last) return false;
  const { scrollTop, scrollHeight, clientHeight } = pane;
  const onward = scrollTop + Math.max(0, boxOf(last).y - boxOf(pane).y);
  const top = share === undefined ? onward : share * (scrollHeight - clientHeight);
  pane.scrollTo({ top, behavior: 'instant' });
  return Math.abs(pane.scrollTop - scrollTop) >= 1;
}

/** Does what a click beside the list does, without the risk of hitting something there. */
export function leaveList(): void {
  (focusedIn(page) as HTMLElement | undefined)?.blur();
  for (const type of ['mousedown', 'mouseup', 'click'])
    page.body.dispatchEvent(new MouseEvent(type, { bubbles: true }));
}

export function countShown(): number {
  return atOnce(() => elementsIn(page).filter(isSeen).length);
}
