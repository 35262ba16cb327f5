import type { Viewport } from '../../../demo/demo.js';
import type { Box, Point } from '../../../overlay/cues.js';
import {
  areaOf,
  boxOf,
  centreOf,
  clamp,
  contains,
  grow,
  intersection,
} from '../../../overlay/geometry.js';
import { SIDES, type Side } from '../deck.js';

/** Below this scale the app's text is too small, and the picture closes in on what matters. */
const LEGIBLE = 0.52;
const CLOSE_UP = 0.75;
const MOST_SCALE = 1.5;
const [GAP, MARGIN, TIP_ROOM] = [14, 8, 18];

/** Whether the callout goes below the picture, for lack of room on it. */
export function isCramped(player: Viewport, page: Viewport): boolean {
  return (
    player.width < 560 || Math.min(player.width / page.width, player.height / page.height) < LEGIBLE
  );
}

/** Where the whole page lies on the stage. */
export function pageOnStage(stage: Viewport, page: Viewport, subject?: Box): Box {
  const whole = Math.min(stage.width / page.width, stage.height / page.height, MOST_SCALE);
  const fitting =
    subject && Math.min(stage.width / (subject.width + 48), stage.height / (subject.height + 48));
  const scale =
    fitting && whole < LEGIBLE ? Math.max(whole, clamp(fitting, LEGIBLE, CLOSE_UP)) : whole;
  const place = (axis: 'x' | 'y', size: 'width' | 'height'): number => {
    const spare = stage[size] - page[size] * scale;
    if (spare >= 0 || !subject) return spare / 2;
    // Of what is too large, its start shows.
    const before = Math.max(16, (stage[size] - subject[size] * scale) / 2);
    return clamp(before - subject[axis] * scale, spare, 0);
  };
  const { round } = Math;
  return {
    x: round(place('x', 'width')),
    y: round(place('y', 'height')),
    width: round(page.width * scale),
    height: round(page.height * scale),
  };
}

/** Where a callout stands beside its anchor, and where on its edge the tip is. */
export function calloutPlace(
  stage: Viewport,
  { width, height }: Viewport,
  anchor: Box,
  sides: readonly Side[] = SIDES,
): { box: Box; side?: Side; tip?: Point } {
  const room = grow(boxOf(stage), -MARGIN);
  const middle = centreOf(anchor);
  const x = clamp(middle.x - width / 2, room.x, room.x + room.width - width);
  const y = clamp(middle.y - height / 2, room.y, room.y + room.height - height);
  const along = {
    x: clamp(middle.x - x, TIP_ROOM, width - TIP_ROOM),
    y: clamp(middle.y - y, TIP_ROOM, height - TIP_ROOM),
  };
  const places = {
    below: { x, y: anchor.y + anchor.height + GAP, tip: { x: along.x, y: 0 } },
    above: { x, y: anchor.y - GAP - height, tip: { x: along.x, y: height } },
    right: { x: anchor.x + anchor.width + GAP, y, tip: { x: 0, y: along.y } },
    left: { x: anchor.x - GAP - width, y, tip: { x: width, y: along.y } },
  };
  for (const side of sides) {
    const { tip, ...corner } = places[side];
    const box = { ...corner, width, height };
    if (contains(room, box)) return { box, side, tip };
  }
  const [top, bottom] = [room.y, room.y + room.height - height].map((y) => ({
    x,
    y,
    width,
    height,
  })) as [Box, Box];
  return {
    box: areaOf(intersection(top, anchor)) < areaOf(intersection(bottom, anchor)) ? top : bottom,
  };
}
