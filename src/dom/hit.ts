import type { Box, Point } from '../overlay/cues.js';
import { areaOf, centreOf, intersection } from '../overlay/geometry.js';
import { isControl, isEditor } from './aria.js';
import { isOwnLayer } from './layers.js';
import { textOf } from './text.js';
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

/** The middle of a wide paragraph may be far from the words that were asked for. */
function pointsOnWords(face: Element, words = ''): Point[] {
  const control = lineOf(face).find(isControl);
  if (!words.trim() || (control && !isEditor(control)) || face.matches('svg *')) return [];
  return [...face.childNodes].flatMap((node) => {
    const text = node.nodeType === Node.TEXT_NODE ? (node.nodeValue ?? '') : '';
    const at = text.indexOf(words);
    if (at < 0) return [];
    const range = face.ownerDocument.createRange();
    range.setStart(node, at);
    range.setEnd(node, at + words.length);
    return Array.from(range.getClientRects(), centreOf);
  });
}

/** The point `offset` from an element's top left corner, in its own pixels even under a zoom. */
export function pointAt(element: Element, [x, y]: readonly [number, number]): Point {
  const box = boxOf(element);
  const scale = box.width / ((element as HTMLElement).offsetWidth || box.width) || 1;
  return { x: box.x + x * scale, y: box.y + y * scale };
}

export type Where = readonly [number, number] | string;

/** Where to put the pointer; or else what is in the way, which is nothing when it is off screen. */
export type Aim = { point: Point } | { cover: Element | undefined };

/** Whether a link or a button inside a control or its label would take the click for itself. */
function isTakenBy(hit: Element, element: Element, face: Element): boolean {
  const inner = hit.closest('a[href], button');
  if (!inner || inner === face || !face.contains(inner)) return false;
  return (
    face !== element ||
    (element.matches(
      'label, [role=checkbox], [role=radio], [role=switch], [role=option], [role=combobox], [role=tab]',
    ) &&
      textOf(inner) !== textOf(element))
  );
}

/** In the element's own frame: at an offset from its top left corner, on some of its words, or anywhere. */
export function pointOn(element: Element, where?: Where): Aim {
  const face = faceOf(element);
  const points =
    typeof where === 'object'
      ? [pointAt(face, where)]
      : [...pointsOnWords(face, where), ...pointsOn(face)];
  let cover: Element | undefined;
  let fallback: Point | undefined;
  for (const point of points) {
    const hit = elementAt(face.ownerDocument, point);
    if (!hit || !reaches(hit, element)) cover ??= hit;
    else if (isTakenBy(hit, element, face) || !touches(hit, element)) fallback ??= point;
    else return { point };
  }
  return fallback ? { point: fallback } : { cover };
}

const ENTRY = 'a, li, td, th, [role$=cell], [role^=menuitem], [role=option], [role=treeitem]';

/** Moves a point in the blank of a wide cell or entry onto its words, where the same element gets the click. */
export function ontoWords(document: Document, point: Point): Point {
  const hit = elementAt(document, point);
  if (!hit?.closest(ENTRY) || (hit as HTMLElement).isContentEditable) return point;
  const [words] = [...hit.childNodes].flatMap((node) => {
    if (node.nodeType !== Node.TEXT_NODE || !node.nodeValue?.trim()) return [];
    const range = document.createRange();
    range.selectNode(node);
    return [...range.getClientRects()];
  });
  if (!words || Math.abs(centreOf(words).x - point.x) < words.width / 2 + 20) return point;
  return elementAt(document, centreOf(words)) === hit ? centreOf(words) : point;
}

/** Whether it lies behind the backdrop of a modal that the markup does not call one. */
export function isShaded(element: Element): boolean {
  const view = viewOf(element);
  const corner = elementAt(element.ownerDocument, { x: 2, y: view.height - 2 });
  const isFixed = (part: Element): boolean => styleOf(part).position === 'fixed';
  const shade = (corner ? lineOf(corner) : []).findLast(
    (part) => isFixed(part) && areaOf(boxOf(part)) >= 0.9 * areaOf(view),
  );
  if (!shade || lineOf(element).includes(shade)) return false;
  const aim = pointOn(element);
  // What is out of view may be far down in the modal itself.
  return 'cover' in aim && (aim.cover !== undefined || !lineOf(element).some(isFixed));
}
