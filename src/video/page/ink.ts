import type { Box } from '../../overlay/cues.js';
import { grow, union } from '../../overlay/geometry.js';
import { parentOf } from './roots.js';

/** Covers antialiasing, overhanging glyphs and the browser's own focus ring. */
const FRINGE = 5;

/** More than any shadow, outline or blur in a value can reach. */
function reachOf(value: string): number {
  const reaches = value.split(/,(?![^(]*\))/).map((part) => {
    const lengths = part.match(/[\d.]+(?=px)/g) ?? [];
    return lengths.reduce((sum, length) => sum + Number(length), 0);
  });
  return Math.max(...reaches);
}

/** How far a box with this style paints outside itself. Infinity where its lengths do not tell. */
export function ownReach(style: CSSStyleDeclaration): number {
  const reflects = style.getPropertyValue('-webkit-box-reflect') !== 'none';
  const hasMarkers = `${style.markerStart}${style.markerMid}${style.markerEnd}`.includes('url(');
  const hasBullet = style.listStyleType !== 'none' || style.listStyleImage !== 'none';
  if (reflects || hasMarkers || /[1-9]/.test(style.borderImageOutset)) return Infinity;
  return (
    Math.max(reachOf(style.boxShadow), reachOf(style.textShadow)) * 1.5 +
    (style.outlineStyle === 'none' ? 0 : reachOf(`${style.outlineWidth} ${style.outlineOffset}`)) +
    (style.display === 'list-item' && hasBullet ? 3 * parseFloat(style.fontSize) : 0)
  );
}

/** A filter spreads whatever is drawn inside its element. */
export function filterReach(element: Element | null): number {
  if (!element) return 0;
  const { filter } = getComputedStyle(element);
  return filter.includes('url(') ? Infinity : 3 * reachOf(filter) + filterReach(parentOf(element));
}

/** How much transforms, its own and those around it, enlarge an element's lengths. */
function magnification(element: Element, box: Box): number {
  if (element instanceof SVGGraphicsElement) {
    const { a = 1, b = 0, c = 0, d = 1 } = element.getScreenCTM() ?? {};
    return Math.max(1, Math.hypot(a, b), Math.hypot(c, d));
  }
  const { offsetWidth, offsetHeight } = element as HTMLElement;
  return Math.max(
    1,
    box.width / (offsetWidth || Infinity),
    box.height / (offsetHeight || Infinity),
  );
}

/** The background of these is that of the whole page, however small their boxes are. */
export function paintsCanvas(element: Element): boolean {
  return element === document.documentElement || element === document.body;
}

/** All that an element paints by itself; undefined when its box says too little about that. */
export function inkOf(element: Element, box: Box): Box | undefined {
  const style = getComputedStyle(element);
  let reach = ownReach(style);
  for (const pseudo of ['::before', '::after']) {
    const added = getComputedStyle(element, pseudo);
    if (added.content === 'none' || added.content === 'normal') continue;
    if (added.position !== 'static' || added.transform !== 'none') return undefined;
    reach = Math.max(reach, ownReach(added));
  }
  if (element instanceof SVGElement) {
    // A `use` draws it again, anywhere.
    if (
      element.id &&
      element.ownerDocument.querySelector(`use[*|href="#${CSS.escape(element.id)}"]`)
    )
      return undefined;
    reach += 2 * reachOf(style.strokeWidth);
  }
  reach = (reach + filterReach(element)) * magnification(element, box);
  if (reach === Infinity || element.matches(':modal, :popover-open')) return undefined;
  if (style.overflow !== 'visible') return grow(box, FRINGE + reach);
  const content = { ...box, width: element.scrollWidth, height: element.scrollHeight };
  return grow(union(box, content), FRINGE + reach);
}
