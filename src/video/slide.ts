import type { Box } from '../overlay/cues.js';
import { intersection } from '../overlay/geometry.js';
import { without } from './boxes.js';

/** What a scroll does to a picture: within `view`, all but the `kept` boxes moves up `by` pixels. */
export interface Slide {
  view: Box;
  by: number;
  kept: Box[];
}

export function raised(box: Box, by: number): Box {
  return { ...box, y: box.y - by };
}

/** What the holes leave of `box`. */
export function withoutAll(holes: Box[], box: Box): Box[] {
  return holes.reduce((parts, hole) => parts.flatMap((part) => without(hole, part)), [box]);
}

/** Where the pixels end up that come from within the view. */
export function landings({ view, by, kept }: Slide): Box[] {
  const filled = intersection(raised(view, by), view);
  return filled ? withoutAll(kept, filled) : [];
}
