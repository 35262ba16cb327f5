import type { Viewport } from '../../demo/demo.js';
import type { Box } from '../../overlay/cues.js';
import {
  areaOf,
  centreOf,
  clamp,
  contains,
  grow,
  intersection,
  union,
} from '../../overlay/geometry.js';
import type { Survey } from '../survey.js';

/** What a camera can do. Scales are in video pixels per CSS pixel. */
export interface Lens {
  /** All there is to see, in CSS pixels: the page, and above it the title bar. */
  window: Box;
  /** The room that a shot has in the video. */
  stage: Viewport;
  /** The scale at which the whole window fits, and the one up to which it is sharp. */
  wide: number;
  sharp: number;
  /** The least font size, in video pixels, that reads where the video is shown small. */
  legible: number;
  /** The share of the stage's width and height that a shot may give up to end in a gutter. */
  trim: Viewport;
}

/** A part of the window, shown at a scale in the middle of the stage. */
export interface View {
  crop: Box;
  scale: number;
}

/** Something that a shot should hold if it can. Cutting through a word weighs 1. */
export interface Wish {
  box: Box;
  weight: number;
}

export interface Brief {
  subject: Box;
  wishes: Wish[];
  /** The layouts that the shot will see. */
  surveys: Survey[];
  /** To choose from, each with what speaks against it. The subject fits at all of them. */
  scales: { scale: number; cost: number }[];
}

/** In CSS pixels: the clear space that looks right beside the subject, and beside other text; and the most that does. */
const AIR = { subject: 32, text: 12, most: 120 };
const STRIP = 120;
const COST = {
  cut: 1.6,
  trim: 4,
  deepTrim: 8,
  piece: 50,
  offCentre: 1.6,
  dialogOffCentre: 30,
  crowded: 1.5,
  sliver: 0.4,
  strip: 1.1,
  bareBar: 3,
  blank: { x: 10, y: 4 },
};
const AXES = { x: 'width', y: 'height' } as const;
type Axis = keyof typeof AXES;
type Span = [from: number, to: number];

export function wideView({ window, wide }: Lens): View {
  return { crop: window, scale: wide };
}

/** Whether it makes a square or upright cut of a wide page. */
export function isNarrow({ window, stage }: Lens): boolean {
  return window.width / window.height > (1.3 * stage.width) / stage.height;
}

/** The largest scale at which a box fits the stage. */
export function fit({ stage }: Lens, box: Box): number {
  return Math.min(stage.width / box.width, stage.height / box.height);
}

/** As much of a box as fits at a scale, from where its text starts. */
export function startOf({ stage }: Lens, box: Box, scale: number, rightToLeft: boolean): Box {
  const width = Math.min(box.width, stage.width / scale);
  const x = rightToLeft ? box.x + box.width - width : box.x;
  return { x, y: box.y, width, height: Math.min(box.height, stage.height / scale) };
}

const spanOf = (box: Box, axis: Axis): Span => [box[axis], box[axis] + box[AXES[axis]]];
const across = (axis: Axis): Axis => (axis === 'x' ? 'y' : 'x');

/** What it costs to start, and to end, a shot at each pixel of an axis. `band` is its other axis. */
function edgeCosts(lens: Lens, brief: Brief, axis: Axis, band: Span): [Float32Array, Float32Array] {
  const [first, last] = spanOf(lens.window, axis);
  const costs = [0, 1].map(() => new Float32Array(Math.ceil(last - first) + 1));
  const add = (side: number, from: number, to: number, cost: (at: number) => number): void => {
    // The page's own edges cut nothing.
    const end = Math.min(to, last - 1);
    for (let at = Math.ceil(Math.max(from, 1)); at <= end; at++) {
      costs[side]![Math.round(at - first)]! += cost(at);
    }
  };
  const avoid = (box: Box, weight: number, air: number, startWeight = weight): void => {
    const [[from, to], [near, far]] = [spanOf(box, axis), spanOf(box, across(axis))];
    if (far <= band[0] || near >= band[1]) return;
    add(0, from, to, () => startWeight);
    add(1, from, to, () => weight);
    add(0, from - air, from - 0.01, (at) => 0.4 * weight * (1 - (from - at) / air));
    add(1, to + 0.01, to + air, (at) => 0.4 * weight * (1 - (at - to) / air));
  };

  for (const { inks, panels } of brief.surveys) {
    const share = 1 / Math.sqrt(brief.surveys.length);
    for (const ink of inks) {
      const length =
        axis === 'y' ? 1 + ink.width / 250 : clamp(ink.height / (1.5 * ink.size), 1, 4);
      const weight = share * (ink.size ? COST.cut * length * Math.max(1, ink.size / 16) : 0.35);
      const seen = ink.dim ? weight / 4 : weight;
      avoid(ink, seen, AIR.text, axis === 'x' ? 1.6 * seen : seen);
      // The edge of a scrolled page cuts lines too.
      const isHalved =
        axis === 'y' &&
        ink.height < 0.9 * ink.size &&
        ink.x < band[1] &&
        ink.x + ink.width > band[0];
      if (isHalved && ink.y < 1) for (const at of new Set([0, -first])) costs[0]![at]! += seen;
      if (isHalved && ink.y + ink.height > last - 1) costs[1]![Math.round(last - first)]! += seen;
    }
    for (const panel of panels) {
      const length = panel[AXES[axis]];
      avoid(panel, share * (length < 64 || areaOf(panel) < 12_000 ? 0.35 : 0.06), AIR.text);
      // The last strip of a sidebar or a card is clutter.
      const [[from, to], [near, far]] = [spanOf(panel, axis), spanOf(panel, across(axis))];
      const along = (Math.min(far, band[1]) - Math.max(near, band[0])) / (band[1] - band[0]);
      if (length < 120 || along < 0.3) continue;
      const strip = Math.min(length / 2, STRIP);
      add(0, to - strip, to - 1, () => share * along * COST.strip);
      add(1, from + 1, from + strip, () => share * along * COST.strip);
    }
  }
  for (const { box, weight } of [...brief.wishes, { box: brief.subject, weight: COST.crowded }]) {
    const [from, to] = spanOf(box, axis);
    const lost = (by: number): number =>
      weight *
      (by > 0 ? 0.6 + 0.4 * Math.min(1, by / (to - from)) : 0.6 * (1 + by / AIR.subject) ** 2);
    add(0, from - AIR.subject, last, (at) => lost(at - from));
    add(1, first, to + AIR.subject, (at) => lost(to - at));
  }
  // Nobody frames a stretch of nothing.
  const filled = [brief.subject, ...brief.surveys.flatMap(({ inks }) => inks)]
    .filter((box) => spanOf(box, across(axis))[1] > band[0] && box[across(axis)] < band[1])
    .map((box) => spanOf(box, axis));
  const isFilled = new Uint8Array(costs[0]!.length);
  for (const [from, to] of filled)
    isFilled.fill(1, Math.max(0, from - first), Math.max(0, to - first));
  for (const side of [0, 1]) {
    let blank = 0;
    for (let step = 0; step < isFilled.length; step++) {
      const at = side === 0 ? isFilled.length - 1 - step : step;
      blank = isFilled[at] ? 0 : blank + 1;
      costs[side]![at]! += (COST.blank[axis] * Math.max(0, blank - AIR.most)) / (last - first);
    }
  }
  // A shot that nearly reaches the window's edge looks like a slip, and half a title bar is one.
  // So is a title bar without its buttons.
  if (first < 0 && band[0] > 0) costs[0]![0] = COST.bareBar;
  costs[0]!.fill(Infinity, 1, -first);
  add(0, first, 40, () => COST.sliver);
  add(1, last - 40, last, () => COST.sliver);
  return costs as [Float32Array, Float32Array];
}

function bestSpan(
  lens: Lens,
  brief: Brief,
  scale: number,
  axis: Axis,
  band: Span,
): { span: Span; cost: number } {
  const [first, last] = spanOf(lens.window, axis);
  const full = Math.min(last - first, lens.stage[AXES[axis]] / scale);
  const [from, to] = spanOf(brief.subject, axis);
  const [starts, ends] = edgeCosts(lens, brief, axis, band);
  // A slight push that takes the title bar away looks like another window.
  if (first < 0 && band[0] <= 0 && scale < 1.3 * lens.wide) starts[-first]! += COST.bareBar;
  // What is wished for pulls the middle its way, if it can be had.
  const [near, far] = brief.wishes.reduce<Span>(
    (held, { box }) => {
      const [a, b] = spanOf(box, axis);
      const both: Span = [Math.min(a, held[0]), Math.max(b, held[1])];
      return both[1] - both[0] <= full ? both : held;
    },
    [from, to],
  );
  // A dialog stands in the middle of its page, and looks wrong anywhere else.
  const dialog = brief.surveys
    .flatMap(({ panels, inks }) => (inks.some((ink) => ink.dim) ? panels : []))
    .find(
      (panel) =>
        panel.floats && panel[AXES[axis]] < full && contains(grow(panel, 40), brief.subject),
    );
  const offCentre = dialog ? COST.dialogOffCentre : COST.offCentre;
  const middle = clamp(
    dialog ? centreOf(dialog)[axis] : (near + far) / 2,
    first + full / 2,
    last - full / 2,
  );
  const wished = brief.wishes
    .map(({ box }) => spanOf(box, axis))
    .filter(([a, b]) => a <= from + 24 && b >= to - 24);
  const fallback = clamp(from, first, last - full);
  let best = { span: [fallback, fallback + full] as Span, cost: 1e6 };
  const consider = (start: number, length: number): void => {
    const end = start + length;
    if (start < first || start > from || end < to - 1e-6 || end > last + 1e-6) return;
    const trimmed = 1 - length / full;
    // What a deep trim leaves has to make sense by itself.
    const isPiece = wished.some(([a, b]) => (a < start && b > start) || (a < end && b > end));
    const cost =
      starts[Math.round(start - first)]! +
      ends[Math.round(end - first)]! +
      (COST.trim + (isPiece ? COST.piece : COST.deepTrim) * trimmed) * trimmed +
      offCentre * ((2 * (start + length / 2 - middle)) / full) ** 2;
    if (cost < best.cost) best = { span: [start, end], cost };
  };
  for (let length = full; length >= full * (1 - lens.trim[AXES[axis]]); length -= 3) {
    const lastStart = Math.min(from, last - length);
    for (let start = Math.ceil(Math.max(first, to - length)); start <= lastStart; start++) {
      consider(start, length);
    }
    consider(last - length, length);
  }
  return best;
}

/** The view that holds the subject and most of what is wished for, with its edges in gutters. */
export function frame(lens: Lens, brief: Brief): View {
  const subject = intersection(brief.subject, lens.window);
  if (!subject) return wideView(lens);
  const within = { ...brief, subject };
  const views = brief.scales.map(({ scale, cost }) => {
    if (scale <= lens.wide) return { ...wideView(lens), cost };
    // Each axis decides what the other's edges can cut, so they take turns.
    const about = brief.wishes.map(({ box }) => box).reduce(union, subject);
    const rough = bestSpan(lens, within, scale, 'y', spanOf(about, 'x'));
    const x = bestSpan(lens, within, scale, 'x', rough.span);
    const y = bestSpan(lens, within, scale, 'y', x.span);
    const [[left, right], [top, bottom]] = [x.span, y.span];
    const crop = { x: left, y: top, width: right - left, height: bottom - top };
    return { crop, scale, cost: cost + x.cost + y.cost };
  });
  const { crop, scale } = views.reduce((best, view) => (view.cost < best.cost ? view : best));
  return { crop, scale };
}
