import type { Box, Point } from '../overlay/cues.js';
import { intersection } from '../overlay/geometry.js';
import { isControl } from './aria.js';
import { isOwnLayer } from './layers.js';
import { isOverlay, labelElementsOf, lineOf, styleOf } from './tree.js';
import { boxOf, faceOf, viewOf } from './visible.js';

export function elementAt(document: Document, { x, y }: Point): Element | undefined {
  let hit = document.elementsFromPoint(x, y).find((element) => !isOverlay(element));
  while (hit?.shadowRoot) {
    const inner = hit.shadowRoot.elementFromPoint(x, y);
    if (!inner || inner === hit) break;
    hit = inner;
  }
  return hit;
}

function touches(hit: Element, element: Element): boolean {
  const line = lineOf(hit);
  const parts = [
    element,
    faceOf(element),
    lineOf(element).find(isControl),
    ...labelElementsOf(element),
  ];
  // Slotted text belongs to the host, though it is drawn inside the host's shadow root.
  return (
    parts.some((part) => part && line.includes(part)) || hit.shadowRoot?.contains(element) === true
  );
}

/** Whether the pointer, when it is on `hit`, operates `element`. */
export function reaches(hit: Element, element: Element): boolean {
  return touches(hit, element) || isOwnLayer(hit, element);
}

/** The middle first, then around it: part of an element may be under a badge or a sticky bar. */
const SPOTS = [0.5, 0.2, 0.8].flatMap((y) => [0.5, 0.2, 0.8].map((x) => ({ x, y })));

/** A wire's box is mostly empty. */
function pointsAlong(face: Element): Point[] {
  const wires = [face, ...face.querySelectorAll(':scope > path')].slice(0, 4);
  return (wires.filter((it) => it.matches('path, line, polyline')) as SVGPathElement[]).flatMap(
    (wire) =>
      [0.5, 0.3, 0.7].map((share) => {
        const point = wire.getPointAtLength(wire.getTotalLength() * share);
        const { x, y } = point.matrixTransform(wire.getScreenCTM() ?? undefined);
        return { x, y };
      }),
  );
}

function pointsOn(face: Element): Point[] {
  const lines: Box[] = styleOf(face).display === 'inline' ? Array.from(face.getClientRects()) : [];
  return [...lines, boxOf(face)]
    .flatMap((box) => intersection(box, viewOf(face)) ?? [])
    .flatMap((box) =>
      SPOTS.map(({ x, y }) => ({ x: box.x + box.width * x, y: box.y + box.height * y })),
    )
    .concat(face.matches('svg *') ? pointsAlong(face) : []);
}

/** The point `offset` from an element's top left corner, in its own pixels even under a zoom. */
export function pointAt(element: Element, [x, y]: readonly [number, number]): Point {
  const box = boxOf(element);
  const scale = box.width / ((element as HTMLElement).offsetWidth || box.width) || 1;
  return { x: box.x + x * scale, y: box.y + y * scale };
}

/** Where to put the pointer; or else what is in the way, which is nothing when it is off screen. */
export type Aim = { point: Point } | { cover: Element | undefined };

/** In the element's own frame. `offset` is from its top left corner. */
export function pointOn(element: Element, offset?: readonly [number, number]): Aim {
  const face = faceOf(element);
  const points = offset ? [pointAt(face, offset)] : pointsOn(face);
  let cover: Element | undefined;
  let fallback: Point | undefined;
  for (const point of points) {
    const hit = elementAt(face.ownerDocument, point);
    if (!hit || !reaches(hit, element)) cover ??= hit;
    // A link in a checkbox's label would take the click for itself.
    else if (face !== element && hit.closest('a[href], button')) fallback ??= point;
    else if (!touches(hit, element)) fallback ??= point;
    else return { point };
  }
  return fallback ? { point: fallback } : { cover };
}
