import type { Box, Point } from '../../overlay/cues.js';
import { grow, intersection } from '../../overlay/geometry.js';
import { parentOf, type Roots } from './roots.js';

export function screenBox(): Box {
  return { x: 0, y: 0, width: innerWidth, height: innerHeight };
}

/** From the document's top left corner, also where scrolling starts at the right. */
export function scrollPosition(): Point {
  const page = document.scrollingElement;
  const hidden = page ? page.scrollWidth - page.clientWidth : 0;
  const style = hidden > 0 && getComputedStyle(document.body ?? page);
  const fromRight = style && (style.direction === 'rtl' || style.writingMode.endsWith('-rl'));
  return { x: scrollX + (fromRight ? hidden : 0), y: scrollY };
}

export function boxAround(element: Element): Box {
  const { x, y, width, height } = element.getBoundingClientRect();
  return { x, y, width, height };
}

export function isNearScreen(box: Box): boolean {
  return intersection(grow(box, 100), screenBox()) !== null;
}

export function isShown(element: Element): boolean {
  return isNearScreen(boxAround(element)) && element.checkVisibility({ visibilityProperty: true });
}

/** Where the elements in and near the viewport are, and where their neighbours outside it are. */
export function surveyLayout(roots: Roots): Map<Element, Box> {
  const boxes = new Map<Element, Box>();
  const visit = (parent: ParentNode): void => {
    for (let child = parent.firstElementChild; child; child = child.nextElementSibling) {
      const box = boxAround(child);
      if (box.width > 0 || box.height > 0) {
        boxes.set(child, box);
        // A portal at the end of the page has no height, and holds what is fixed over it.
        if (box.height > 0 && !isNearScreen(box) && !spillsOver(child)) continue;
      } else if (!child.checkVisibility() && getComputedStyle(child).display !== 'contents')
        continue;
      visit(child);
      const shadow = roots.shadowOf(child);
      if (shadow) visit(shadow);
    }
  };
  visit(document);
  return boxes;
}

/** Such as a body one screen high, which scrolls away while its content fills the screen. */
function spillsOver(element: Element): boolean {
  return element.scrollHeight > element.clientHeight + 100;
}

/** The block whose lines hold a node: a change to text can move all of them. */
export function blockOf(node: Element | Text): Element | null {
  let element = node instanceof Element ? node : parentOf(node);
  while (element && /^(inline|contents|ruby)$/.test(getComputedStyle(element).display)) {
    element = parentOf(element);
  }
  return element;
}
