import { pointOn } from './hit.js';
import { lineOf, styleOf } from './tree.js';

/** The `title` that a browser would show for the pointer on an element. None for a blurred one. */
export function tooltipOn(element: Element, offset?: readonly [number, number]): string {
  const aim = pointOn(element, offset);
  const root = element.getRootNode() as Document;
  const line = lineOf(
    ('point' in aim && root.elementFromPoint(aim.point.x, aim.point.y)) || element,
  );
  if (line.some((it) => styleOf(it).filter.includes('blur'))) return '';
  for (const it of line) {
    const title = it.getAttribute('title') ?? it.querySelector(':scope > title')?.textContent;
    if (title != null) return title.trim();
  }
  return '';
}
