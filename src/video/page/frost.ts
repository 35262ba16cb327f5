import type { Box } from '../../overlay/cues.js';
import { areaOf, centreOf, grow, intersection } from '../../overlay/geometry.js';
import { boxAround, screenBox } from './layout.js';
import type { Frost } from './report.js';
import { parentOf } from './roots.js';

/** In CSS pixels: what is smaller shows too little of its backdrop to matter, and how far corners are rounded. */
const LEAST_AREA = 1500;
const CORNER = 16;

const filters = (element: Element, pseudo?: string): boolean =>
  getComputedStyle(element, pseudo).backdropFilter !== 'none';

/** The opaque dialog around the focus, if that lies over a frosted element. */
function surfaceOver(frosted: Element, box: Box): Box | undefined {
  const isSolid = (element: Element): boolean => {
    const { backgroundColor, opacity } = getComputedStyle(element);
    return backgroundColor.startsWith('rgb(') && opacity === '1';
  };
  let surface: Element | undefined;
  for (let it = document.activeElement; it && !it.contains(frosted); it = parentOf(it))
    if (isSolid(it)) surface = it;
  const shared = surface && intersection(boxAround(surface), box);
  if (!shared || getComputedStyle(frosted).pointerEvents === 'none') return undefined;
  const { x, y } = centreOf(shared);
  return surface!.contains(document.elementFromPoint(x, y)) ? grow(shared, -CORNER) : undefined;
}

/** Where a `backdrop-filter` shows, among the elements of a layout. */
export function frostIn(layout: Map<Element, Box>): Frost[] {
  const screen = screenBox();
  return [...layout].flatMap(([element, whole]): Frost[] => {
    const box = intersection(whole, screen);
    if (!box || areaOf(box) < LEAST_AREA) return [];
    if (element.localName === 'dialog' && filters(element, '::backdrop')) return [{ box: screen }];
    const isBar = box.width > screen.width / 2;
    if (!filters(element) && !(isBar && filters(element, '::before'))) return [];
    const isShown = element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
    return isShown ? [{ box, except: surfaceOver(element, box) }] : [];
  });
}
