import { elementAt } from './hit.js';
import { lineOf, styleOf } from './tree.js';
import { boxOf, viewOf } from './visible.js';

/** Between a bar and what was scrolled clear of it: room for a ring. */
const GAP = 16;

/** The panes around an element that scroll, innermost first, and then the page. */
function panesOf(element: Element): Element[] {
  const page = element.ownerDocument.scrollingElement;
  return lineOf(element)
    .slice(1)
    .filter(
      (pane) =>
        pane.scrollHeight > pane.clientHeight &&
        (pane === page || (styleOf(pane).overflowY !== 'visible' && pane.scrollTop > 0)),
    );
}

/** The bar that stays put over an element at this height: a header, a toolbar, the head of a table. */
export function barOver(element: Element, y: number): DOMRect | undefined {
  const [box, view] = [boxOf(element), viewOf(element)];
  const x = (Math.max(box.x, 0) + Math.min(box.x + box.width, view.width)) / 2;
  const hit = elementAt(element.ownerDocument, { x, y });
  const own = lineOf(element);
  const line = hit ? lineOf(hit) : [];
  const [pane] = panesOf(element);
  const bar = line.findLast((part) => {
    const { position } = styleOf(part);
    const staysPut =
      /fixed|sticky/.test(position) || (position === 'absolute' && pane && !pane.contains(part));
    return staysPut && !own.includes(part);
  });
  const rect = line.includes(element) ? undefined : bar?.getBoundingClientRect();
  return rect && rect.height < view.height / 2 ? rect : undefined;
}

/** How many pixels of an element's start are above its pane, above the view, or under a bar. */
export function hiddenStartOf(element: Element): number {
  const { y } = boxOf(element);
  const tops = panesOf(element).map((pane) =>
    pane.matches('html, body') ? 0 : pane.getBoundingClientRect().y,
  );
  let clear = Math.max(y, 0, ...tops);
  // Bars may stand one below the other.
  for (let bar; (bar = barOver(element, clear + 1)) && bar.bottom > clear;) clear = bar.bottom;
  return clear - y;
}

/** Scrolls back, the innermost pane first, until the start of an element is in the clear. */
export function clearStartOf(element: Element): void {
  // Twice, since a sticky bar may only take its place as the pane moves.
  for (const pane of panesOf(element).flatMap((it) => [it, it])) {
    const hidden = hiddenStartOf(element);
    if (hidden < 1) return;
    const [top, { y }] = [pane.scrollTop, boxOf(element)];
    pane.scrollTo({ top: top - hidden - GAP, behavior: 'instant' });
    if (boxOf(element).y === y) pane.scrollTo({ top, behavior: 'instant' });
  }
}
