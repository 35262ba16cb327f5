/** An opaque layer over the whole view, such as a full-screen editor, leaves the page behind it unseen. */

import { areaOf, centreOf, intersection } from '../overlay/geometry.js';
import { elementAt } from './hit.js';
import { textOf } from './text.js';
import { childrenOf, isElement, lineOf, styleOf } from './tree.js';
import { boxOf, viewOf } from './visible.js';

const SPOTS = [0.02, 0.5, 0.98].flatMap((y) => [0.02, 0.5, 0.98].map((x) => ({ x, y })));

const floats = (part: Element): boolean => /fixed|absolute/.test(styleOf(part).position);

function screenOver(page: Document): Element | undefined {
  const view = viewOf(page.documentElement);
  const fills = (part: Element): boolean => {
    const shown = intersection(boxOf(part), view);
    return shown !== null && areaOf(shown) >= 0.98 * areaOf(view);
  };
  const isOpaque = (part: Element): boolean =>
    styleOf(part).backgroundColor.startsWith('rgb(') &&
    lineOf(part).every((it) => styleOf(it).opacity === '1');
  let screen: Element | undefined;
  for (const { x, y } of SPOTS) {
    const hit = elementAt(page, { x: x * view.width, y: y * view.height });
    const line = hit ? lineOf(hit) : [];
    // What is in the flow of the page and shows has a background behind it, and no screen over it.
    if (!line.some(floats)) return undefined;
    const fixed = line.findLastIndex((part) => styleOf(part).position === 'fixed');
    if (line.slice(0, fixed + 1).some((part) => fills(part) && isOpaque(part)))
      screen ??= line[fixed];
  }
  return screen && textOf(screen) ? screen : undefined;
}

/** The parts of a page that show: the whole, or else such a layer and what floats above it. */
export function partsInSight(page: Document): Element[] {
  const screen = screenOver(page);
  if (!screen) return [page.documentElement];
  const line = lineOf(screen);
  const isAbove = (part: Element): boolean => {
    const shown = floats(part) && intersection(boxOf(part), viewOf(part));
    if (!shown) return false;
    // No hit test finds a toast that lets the pointer through.
    if (styleOf(part).pointerEvents === 'none') return styleOf(part).position === 'fixed';
    const { x, y } = centreOf(shown);
    const top = page.elementsFromPoint(x, y).find((it) => part.contains(it) || screen.contains(it));
    return top !== undefined && part.contains(top);
  };
  const search = (part: Element): Element[] =>
    part === screen || (!line.includes(part) && isAbove(part))
      ? [part]
      : childrenOf(part).filter(isElement).flatMap(search);
  return search(page.documentElement);
}
