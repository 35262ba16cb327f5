import { mix } from '../overlay/geometry.js';
import { barOver, clearStartOf, hiddenStartOf } from './bars.js';
import { elementsIn, lineOf, styleOf } from './tree.js';
import { boxOf, faceOf, viewOf } from './visible.js';

export interface Scroll {
  /** In CSS pixels, of the pane that goes farthest. */
  distance: number;
  /** Puts the scroll at a share of its way, from 0 to 1. The caller keeps the time. */
  to(progress: number): void;
}

function place(element: Element, left: number, top: number): void {
  element.scrollTo({ left, top, behavior: 'instant' });
}

/** Lets the browser jump, notes where everything went and puts it back, all before any paint. */
function rehearse(scrollers: Element[], jump: () => void): Scroll | undefined {
  const before = scrollers.map((it) => ({ it, left: it.scrollLeft, top: it.scrollTop }));
  jump();
  const moves = before
    .map((from) => ({ ...from, toLeft: from.it.scrollLeft, toTop: from.it.scrollTop }))
    .filter((move) => move.toLeft !== move.left || move.toTop !== move.top);
  const to = (progress: number): void => {
    for (const { it, left, top, toLeft, toTop } of moves) {
      place(it, mix(left, toLeft, progress), mix(top, toTop, progress));
    }
  };
  to(0);
  const distance = Math.max(
    ...moves.map((move) => Math.hypot(move.toLeft - move.left, move.toTop - move.top)),
  );
  return distance > 1 ? { distance, to } : undefined;
}

function scrollersAbove(element: Element): Element[] {
  const frame = element.ownerDocument.defaultView?.frameElement;
  return [...lineOf(element), ...(frame ? scrollersAbove(frame) : [])];
}

/** What must be in the clear: some `part` of an element, its `start`, or that with the element in the `middle`. With `room`, a field is also not at the very foot of the view. */
export type Need = 'part' | 'room' | 'start' | 'middle';

const FIELD =
  'input:not([type=checkbox], [type=radio], [type=submit], [type=button]), textarea, select';
/** Of the view's height. */
const FOOT = 0.86;

/** One in a popup stays where it is, since a scroll may close that. */
function isFieldAtFoot(element: Element): boolean {
  return (
    element.matches(FIELD) &&
    boxOf(element).y > FOOT * viewOf(element).height &&
    !lineOf(element).some(
      (part) =>
        /fixed|absolute/.test(styleOf(part).position) &&
        part.clientHeight < viewOf(element).height / 2,
    )
  );
}

/** Whether the element sticks where it is, so that the scroll would uncover nothing. */
function isLeftBehind(element: Element, scroll: Scroll): boolean {
  if (!lineOf(element).some((part) => /fixed|sticky/.test(styleOf(part).position))) return false;
  const { y, height } = element.getBoundingClientRect();
  scroll.to(1);
  const moved = Math.abs(element.getBoundingClientRect().y - y);
  scroll.to(0);
  return moved < Math.min(height, scroll.distance / 2);
}

/** The scroll that brings an element to the middle, with its start clear of bars; none if there is no need. */
export function planScroll(element: Element, need: Need): Scroll | undefined {
  const face = faceOf(element);
  const boxed = styleOf(face).display === 'contents' ? (face.firstElementChild ?? face) : face;
  const to = (block: ScrollLogicalPosition): Scroll | undefined =>
    rehearse(scrollersAbove(boxed), () => {
      boxed.scrollIntoView({ block, inline: 'nearest', behavior: 'instant' });
      if (block !== 'nearest') clearStartOf(boxed);
    });
  const [box, view] = [boxOf(face), viewOf(face)];
  const isSmall = box.height < view.height / 2;
  const isDue =
    need === 'middle' ||
    (need === 'room' && isFieldAtFoot(boxed)) ||
    (need === 'start' && hiddenStartOf(boxed) >= 1);
  if (box.height <= view.height) {
    const edges = isSmall ? [box.y + 1, box.y + box.height - 1] : [];
    if (to('nearest')) return to('center');
    const scroll = isDue || edges.some((y) => barOver(boxed, y)) ? to('center') : undefined;
    return scroll && isLeftBehind(boxed, scroll) ? undefined : scroll;
  }
  const fillsView = box.y < view.height / 2 && box.y + box.height > view.height / 2;
  return fillsView && !isDue ? undefined : to('start');
}

function scrolls(element: Element): boolean {
  if (element.scrollHeight <= element.clientHeight + 1) return false;
  if (element === element.ownerDocument.scrollingElement) return true;
  // The body's overflow passes to the page unless the root has one of its own.
  if (
    element.matches('body') &&
    styleOf(element.ownerDocument.documentElement).overflowY === 'visible'
  )
    return false;
  return /auto|scroll/.test(styleOf(element).overflowY);
}

/** The page, or the largest pane of an app whose page stands still. */
function mainScroller(scope: Element): Element | undefined {
  if (scrolls(scope)) return scope;
  const area = (pane: Element): number => pane.clientWidth * pane.clientHeight;
  return elementsIn(scope)
    .filter(scrolls)
    .sort((a, b) => area(b) - area(a))[0];
}

/** Scrolls the pane that is, is in or is around `element`; or the page. None at the end of the way. */
export function planScrollBy(element: Element | Document, by: number): Scroll | undefined {
  const pane =
    'localName' in element
      ? (mainScroller(element) ?? lineOf(element).find(scrolls))
      : mainScroller(element.scrollingElement ?? element.documentElement);
  return pane && rehearse([pane], () => place(pane, pane.scrollLeft, pane.scrollTop + by));
}

/**
 * Scrolls one screen on in the longest pane of `scope`, to look for a row that a virtual or endless
 * list has yet to draw. None at the end of the way.
 */
export function planPaging(scope: Element): Scroll | undefined {
  const left = (pane: Element): number => pane.scrollHeight - pane.clientHeight;
  const [pane] = [scope, ...elementsIn(scope)].filter(scrolls).sort((a, b) => left(b) - left(a));
  return pane && planScrollBy(pane, pane.clientHeight * 0.9);
}
