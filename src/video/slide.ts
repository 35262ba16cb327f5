import type { Box } from '../overlay/cues.js';
import { intersection } from '../overlay/geometry.js';
import { withoutAll } from './boxes.js';

/** What a scroll does to a picture: within `view`, all but the `kept` boxes moves up `by` pixels. */
export interface Slide {
  view: Box;
  by: number;
  kept: Box[];
}

export function raised(box: Box, by: number): Box {
  return { ...box, y: box.y - by };
}

/** Where the pixels end up that come from within the view. */
export function landings({ view, by, kept }: Slide): Box[] {
  const filled = intersection(raised(view, by), view);
  return filled ? withoutAll(kept, filled) : [];
}
