import type { Box } from '../../overlay/cues.js';
import { grow } from '../../overlay/geometry.js';
import { snapIn, snapOut } from '../boxes.js';
import type { Frame } from './projector.js';

/** Where the app shows. */
export function pageOf({ card, bar = 0 }: Frame): Box | null {
  return card && { ...card, y: card.y + bar, height: card.height - bar };
}

/** Each holds all of a rounded corner, which Skia would smooth differently in parts. */
export function cornersOf({ x, y, width, height }: Box, radius: number): Box[] {
  const [right, bottom] = [x + width - radius, y + height - radius];
  const places = radius
    ? [
        { x, y },
        { x: right, y },
        { x, y: bottom },
        { x: right, y: bottom },
      ]
    : [];
  return places.map((place) => grow({ ...place, width: radius, height: radius }, 2));
}

/** The part of the card that is clear of its rounded corners and smoothed edges. */
export function coreOf({ card, radius }: Frame, area: Box): Box | null {
  return card && snapOut(grow(card, radius && -radius - 1), 1, area);
}

/** What the bar hides wholly in `area`. */
export function hiddenOf({ card, radius, bar = 0 }: Frame, area: Box): Box | null {
  return (
    card &&
    snapIn(
      { x: card.x + radius, y: card.y + 1, width: card.width - 2 * radius, height: bar - 2 },
      2,
      area,
    )
  );
}
