import type { Box, Point } from '../overlay/cues.js';
import { areaOf, around, contains, intersection } from '../overlay/geometry.js';
import { elementAt } from './hit.js';
import { isOverlay, lineOf, styleOf } from './tree.js';
import { plainBox, viewOf } from './visible.js';

/** Something painted over an element. A shade is the see-through layer behind a dialog. */
export interface Cover {
  box: Box;
  isShade: boolean;
}

/** Of a computed colour. */
export function isClear(color: string): boolean {
  return /^rgba\(.*, 0\)$|\/ 0\)$/.test(color);
}

/** Whether a see-through layer across the view lies at a point, over `element` if one is given. */
export function isShadeAt(page: Document, point: Point, element?: Element): boolean {
  const stack = page.elementsFromPoint(point.x, point.y).filter((it) => !isOverlay(it));
  const above = element ? stack.slice(0, Math.max(0, stack.indexOf(element))) : stack;
  return above.some((it) => {
    const { backgroundColor, opacity, position } = styleOf(it);
    const isSheer = Number(opacity) < 1 || /^rgba|\//.test(backgroundColor);
    const isPainted = opacity !== '0' && !isClear(backgroundColor);
    return (
      position === 'fixed' &&
      isSheer &&
      isPainted &&
      areaOf(it.getBoundingClientRect()) >= 0.9 * areaOf(viewOf(it))
    );
  });
}

/** What hides an element at a point of its own frame. A layer without paint hides nothing. */
export function coverAt(element: Element, point: Point): Cover | undefined {
  const page = element.ownerDocument;
  // A hit test passes through such an element, and finds what is under it.
  const ignoresPointer = (it: Element): boolean => styleOf(it).pointerEvents === 'none';
  if (ignoresPointer(element) && !ignoresPointer(page.body)) return undefined;
  const hit = elementAt(page, point);
  const [line, own] = [hit ? lineOf(hit) : [], lineOf(element)];
  if (line.includes(element)) return undefined;
  const painted = line.filter((it) => !own.includes(it) && !isClear(styleOf(it).backgroundColor));
  const view = viewOf(element);
  const boxes = painted.map((it) => plainBox(it.getBoundingClientRect()));
  const under = boxes.filter((box) => contains(box, around(point, 0)));
  const box = under.findLast((it) => areaOf(it) < 0.9 * areaOf(view));
  if (box) return { box, isShade: false };
  // The ::backdrop of a <dialog> is hit as the dialog itself.
  const isModal = line.some((it) => it.matches(':modal') && !own.includes(it));
  // A dialog may have a clear layer of its own over the shade.
  const isShaded = under.length > 0 || isModal || isShadeAt(page, point, element);
  return isShaded ? { box: view, isShade: true } : undefined;
}

const SPOTS = [0.01, 0.25, 0.5, 0.75, 0.99];

/** The boxes that lie over `area`, which is what shows of the element. */
export function coversOf(element: Element, area: Box): Box[] {
  const seen = intersection(area, viewOf(element));
  const covers: Box[] = [];
  for (const [x, y] of seen ? SPOTS.flatMap((x) => SPOTS.map((y) => [x, y] as const)) : []) {
    const point = { x: seen!.x + seen!.width * x, y: seen!.y + seen!.height * y };
    if (covers.some((box) => contains(box, around(point, 0)))) continue;
    const box = coverAt(element, point)?.box;
    if (box) covers.push(box);
  }
  return covers;
}
