import type { Box } from '../../overlay/cues.js';
import { areaOf, clamp } from '../../overlay/geometry.js';
import type { Ink, Panel, Survey } from '../survey.js';

export const AXES = { x: 'width', y: 'height' } as const;
export type Axis = keyof typeof AXES;
export type Span = [from: number, to: number];

export const spanOf = (box: Box, axis: Axis): Span => [box[axis], box[axis] + box[AXES[axis]]];
export const across = (axis: Axis): Axis => (axis === 'x' ? 'y' : 'x');

/** In CSS pixels: the clear space that looks right beside text, the most that does, and a strip too thin to mean anything. */
const AIR = { text: 12, most: 120, strip: 120, sliver: 64 };
const COST = { cut: 2, picture: 0.5, control: 0.6, panel: 0.06, strip: 1.1, sliver: 0.8 };
/** In square CSS pixels. A picture is worse to cut from this size on, and a panel is no control. */
const THUMBNAIL = 12_000;
/** For each blank pixel of the video. */
const BLANK = { x: 0.0025, y: 0.0025 };
/** A cut paragraph is worse than a cut word, but not by the number of its lines. */
const SATURATION = 5;

/** What a shot sees over its time. Each thing has the share of that time for which it is there. */
export interface Scenery {
  inks: Map<Ink, number>;
  panels: Map<Panel, number>;
}

const twins = new WeakMap<Survey, Survey>();

/** Makes what stays in place from one survey to the next the same object, so that it is weighed once. */
export function unify(surveys: Survey[]): void {
  const known = new Map<string, Box>();
  const first = <T extends Box>(one: T): T => {
    const key = Object.values(one).join();
    return (known.get(key) ?? known.set(key, one).get(key)) as T;
  };
  for (const survey of new Set(surveys))
    twins.set(survey, {
      ...survey,
      inks: survey.inks.map(first),
      panels: survey.panels.map(first),
    });
}

export function sceneryOf(surveys: Survey[]): Scenery {
  const scenery: Scenery = { inks: new Map(), panels: new Map() };
  const share = 1 / surveys.length;
  for (const survey of surveys) {
    const { inks, panels } = twins.get(survey) ?? survey;
    for (const ink of inks) scenery.inks.set(ink, (scenery.inks.get(ink) ?? 0) + share);
    for (const one of panels) scenery.panels.set(one, (scenery.panels.get(one) ?? 0) + share);
  }
  return scenery;
}

/** Costs along an axis of the page, one for each pixel, added up a stretch at a time. */
class Profile {
  private readonly steps: Float64Array;

  constructor(private readonly length: number) {
    this.steps = new Float64Array(length + 2);
  }

  /** The page's own edges cut nothing. */
  add(from: number, to: number, cost: number): void {
    const [first, last] = [Math.max(1, Math.ceil(from)), Math.min(this.length - 1, Math.floor(to))];
    if (first > last) return;
    this.steps[first]! += cost;
    this.steps[last + 1]! -= cost;
  }

  sum(): Float64Array {
    const { steps } = this;
    for (let at = 1; at < steps.length; at++) steps[at]! += steps[at - 1]!;
    return steps;
  }
}

/** What it costs to start, and to end, a shot at each pixel of an axis. `band` is its other axis. */
export function edgeCosts(
  { inks, panels }: Scenery,
  length: number,
  axis: Axis,
  band: Span,
  scale: number,
): [starts: Float64Array, ends: Float64Array] {
  const [starts, ends, filled] = [new Profile(length), new Profile(length), new Profile(length)];
  const [side, other, otherSide] = [AXES[axis], across(axis), AXES[across(axis)]];
  const inBand = (box: Box): number =>
    Math.min(box[other] + box[otherSide], band[1]) - Math.max(box[other], band[0]);
  const avoid = (box: Box, weight: number, startWeight = weight): void => {
    const [from, to] = [box[axis], box[axis] + box[side]];
    starts.add(from, to, startWeight);
    ends.add(from, to, weight);
    for (const air of [AIR.text / 3, AIR.text]) {
      starts.add(from - air, from - 0.01, 0.2 * weight);
      ends.add(to + 0.01, to + air, 0.2 * weight);
    }
  };
  const halved = [0, 0];
  for (const [ink, share] of inks) {
    if (inBand(ink) <= 0) continue;
    const bulk = axis === 'y' ? 1 + ink.width / 250 : clamp(ink.height / (1.5 * ink.size), 1, 4);
    const harm = ink.size
      ? COST.cut * bulk * Math.max(1, ink.size / 14)
      : COST.picture * clamp(areaOf(ink) / THUMBNAIL, 1, 10);
    const weight = share * (ink.dim ? harm / 4 : harm);
    // Text that lacks its start cannot be read at all.
    avoid(ink, weight, axis === 'x' ? 1.6 * weight : weight);
    filled.add(ink[axis], ink[axis] + ink[side], 1);
    // The edge of a scrolled page cuts lines too.
    if (axis === 'y' && ink.height < 0.9 * ink.size) {
      if (ink.y < 1) halved[0]! += weight;
      if (ink.y + ink.height > length - 1) halved[1]! += weight;
    }
  }
  for (const [panel, share] of panels) {
    const along = inBand(panel) / (band[1] - band[0]);
    if (along <= 0) continue;
    const isSmall = panel[side] < 64 || areaOf(panel) < THUMBNAIL;
    avoid(panel, share * (panel.floats ? COST.cut : isSmall ? COST.control : COST.panel));
    // The last strip of a sidebar or a card is clutter.
    if (panel[side] < AIR.strip || along < 0.3) continue;
    const [[from, to], strip] = [spanOf(panel, axis), Math.min(panel[side] / 2, AIR.strip)];
    starts.add(to - strip, to - 1, share * along * COST.strip);
    ends.add(from + 1, from + strip, share * along * COST.strip);
  }
  // A shot that nearly reaches the page's edge looks like a slip.
  starts.add(0, AIR.sliver, COST.sliver);
  ends.add(length - AIR.sliver / 2, length, COST.sliver / 2);

  const costs: [Float64Array, Float64Array] = [starts.sum(), ends.sum()];
  [costs[0][0], costs[1][length]] = [halved[0]!, halved[1]!];
  const isFilled = filled.sum();
  costs.forEach((own, isEnd) => {
    // Nobody frames a stretch of nothing.
    let blank = 0;
    for (let step = 0; step <= length; step++) {
      const at = isEnd ? step : length - step;
      blank = isFilled[at]! > 0.5 ? 0 : blank + 1;
      const cut = own[at]!;
      own[at] =
        cut / Math.sqrt(1 + cut / SATURATION) + BLANK[axis] * Math.max(0, blank - AIR.most) * scale;
    }
  });
  return costs;
}
