import type { Box } from '../../overlay/cues.js';
import { areaOf, clamp, contains, grow, intersection, union } from '../../overlay/geometry.js';
import { RING } from '../../overlay/layers/ring.js';
import type { Ink, Survey } from '../survey.js';
import { across as otherAxis, AXES, type Axis } from './edges.js';
import { fit, type Lens } from './framing.js';
import { inksIn, sizeOf } from './subjects.js';

/** The ring, with its glow, reaches this far beyond its element. */
export const RING_REACH = 12;
/** In CSS pixels: the clear space that a ring wants beside text, and how far it goes to take in text that it would halve. */
const CLEAR = { least: 3, liked: 10, most: 18 };
const FARTHEST = 160;

/** Where one side of a ring crosses the least text. `out` is the direction away from what it holds. */
function sideOf(inks: Ink[], ring: Box, held: Box, axis: Axis, out: 1 | -1): number {
  const across = otherAxis(axis);
  const edgeOf = (box: Box): number => box[axis] + (out > 0 ? box[AXES[axis]] : 0);
  const depthIn = (ink: Ink, at: number): number =>
    Math.min(at - ink[axis], ink[axis] + ink[AXES[axis]] - at);
  const beside = inks.filter(
    (ink) =>
      ink[across] < ring[across] + ring[AXES[across]] &&
      ink[across] + ink[AXES[across]] > ring[across],
  );
  const usual = edgeOf(ring);
  const halves = beside.some((ink) => depthIn(ink, usual - out * RING.gap) > 6);
  const nearest = Math.max(-2 * RING.gap, out * (edgeOf(held) - usual) + 1);
  // A tall ring wants more air than one around a word.
  const liked = clamp(held.height / 6, CLEAR.liked, CLEAR.most);
  let best = { at: usual, cost: Infinity };
  for (let by = Math.min(0, nearest); by <= (halves ? FARTHEST : liked - RING.gap); by += 0.5) {
    const at = usual + out * by;
    const cost = beside.reduce(
      (sum, ink) => {
        const within = (clear: number): number => clamp(depthIn(ink, at) + clear, 0, 12) ** 2;
        return sum + within(CLEAR.least) + within(liked) / 8;
      },
      Math.abs(by) / 4,
    );
    if (cost < best.cost) best = { at, cost };
  }
  return best.at;
}

/**
 * The box that a film rings for an element. The ring runs between lines and not through them,
 * and leaves out the blank ends of a row that would be too small to read with them.
 */
export function ringedBox(lens: Lens, survey: Survey, element: Box): Box {
  const own = inksIn(survey, element);
  if (own.length === 0) return element;
  const held = own.map((ink): Box => ink).reduce(union);
  const isLegible = fit(lens, grow(element, RING_REACH)) * sizeOf(own) >= 1.02 * lens.legible;
  // A thumbnail's frame, or a badge around a word, belongs to it.
  const { x, width } = survey.panels
    .filter((panel) => contains(element, panel) && panel.width < element.width / 3)
    .filter((panel) => panel.height < element.height - 4)
    .reduce<Box>(union, held);
  const snug = { ...element, x: x - RING.gap, width: width + 2 * RING.gap };
  const ring = grow(isLegible ? element : (intersection(snug, element) ?? element), RING.gap);
  // An icon or a checkbox is no better for a line through it than a word.
  const texts = survey.inks.filter((ink) => (ink.size > 0 || ink.width < 32) && !ink.dim);
  for (const axis of ['x', 'y'] as const) {
    const [from, to] = ([-1, 1] as const).map((out) => sideOf(texts, ring, held, axis, out));
    [ring[axis], ring[AXES[axis]]] = [from!, to! - from!];
  }
  const box = grow(ring, -RING.gap);
  return box.width > 0 && areaOf(box) > 0 ? box : element;
}

/** `moved`, changed as `element` was to make `ringed`. */
export function alike(moved: Box, element: Box, ringed: Box): Box {
  const side = (key: keyof Box): number => moved[key] + ringed[key] - element[key];
  const box = { x: side('x'), y: side('y'), width: side('width'), height: side('height') };
  return box.width > 0 && box.height > 0 ? box : moved;
}
