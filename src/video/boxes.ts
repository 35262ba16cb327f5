import type { Box } from '../overlay/cues.js';
import { areaOf, intersection, union } from '../overlay/geometry.js';

/** The box of whole multiples of `grid` that holds `box`, cut to `within`. */
export function snapOut(box: Box, grid: number, within: Box): Box | null {
  const [x, y] = [Math.floor(box.x / grid) * grid, Math.floor(box.y / grid) * grid];
  const width = Math.ceil((box.x + box.width) / grid) * grid - x;
  const height = Math.ceil((box.y + box.height) / grid) * grid - y;
  return intersection({ x, y, width, height }, within);
}

export function scaleBox({ x, y, width, height }: Box, by: number): Box {
  return { x: x * by, y: y * by, width: width * by, height: height * by };
}

/** Joins boxes wherever that is cheaper, given that each costs `overhead` on top of its area. */
export function mergeBoxes(boxes: readonly Box[], overhead: number): Box[] {
  const merged: Box[] = [];
  for (let box of boxes) {
    const joins = (other: Box): boolean =>
      areaOf(union(box, other)) <= areaOf(box) + areaOf(other) + overhead;
    for (let at; (at = merged.findIndex(joins)) >= 0;) box = union(box, merged.splice(at, 1)[0]!);
    merged.push(box);
  }
  return merged;
}

/** What is left of `box` around a `hole` inside it. */
export function outside(hole: Box, box: Box): Box[] {
  const [right, bottom] = [hole.x + hole.width, hole.y + hole.height];
  return [
    { ...box, height: hole.y - box.y },
    { ...box, y: bottom, height: box.y + box.height - bottom },
    { ...hole, x: box.x, width: hole.x - box.x },
    { ...hole, x: right, width: box.x + box.width - right },
  ].filter((part) => areaOf(part) > 0);
}

/** The box of whole multiples of `grid` that `box` holds, cut to `within`. */
export function snapIn(box: Box, grid: number, within: Box): Box | null {
  const [x, y] = [Math.ceil(box.x / grid) * grid, Math.ceil(box.y / grid) * grid];
  const width = Math.floor((box.x + box.width) / grid) * grid - x;
  const height = Math.floor((box.y + box.height) / grid) * grid - y;
  return width > 0 && height > 0 ? intersection({ x, y, width, height }, within) : null;
}

/** What `hole` leaves of `box`. */
export function without(hole: Box | null, box: Box): Box[] {
  const cut = hole && intersection(hole, box);
  return cut ? outside(cut, box) : [box];
}

/** What the holes leave of `box`. */
export function withoutAll(holes: Box[], box: Box): Box[] {
  return holes.reduce((parts, hole) => parts.flatMap((part) => without(hole, part)), [box]);
}

/** Cuts a box into strips of an even height, and of about `size` pixels at most. */
export function stripsOf(box: Box, size: number): Box[] {
  const rows = 2 * Math.ceil(box.height / Math.ceil(areaOf(box) / size) / 2);
  return Array.from({ length: Math.ceil(box.height / rows) }, (_, index) => ({
    ...box,
    y: box.y + index * rows,
    height: Math.min(rows, box.height - index * rows),
  }));
}

/** Covers what `boxes` cover, and nothing twice. */
export function disjoint(boxes: readonly Box[]): Box[] {
  return boxes.flatMap((box, index) => withoutAll(boxes.slice(0, index), box));
}
