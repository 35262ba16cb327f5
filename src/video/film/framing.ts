import type { Viewport } from '../../demo/demo.js';
import type { Box } from '../../overlay/cues.js';
import { centreOf, clamp, intersection, union } from '../../overlay/geometry.js';
import { modalAround, type Survey } from '../survey.js';
import { AXES, edgeCosts, sceneryOf, spanOf, type Axis, type Scenery, type Span } from './edges.js';

/** What a camera can do. Scales are in video pixels per CSS pixel. */
export interface Lens {
  /** The page, in CSS pixels. */
  window: Box;
  /** The room that a shot's subject has in the video. */
  stage: Viewport;
  /** Without it, the stage is all of the picture, and no shot goes past the page's edge. */
  surround?: Surround;
  /** The scale at which the whole window fits, and the one up to which it is sharp. */
  wide: number;
  sharp: number;
  /** The least font size, in video pixels, that reads where the video is shown small. */
  legible: number;
  /** The share of the stage's width and height that a shot may give up to end in a gutter. */
  trim?: Viewport;
}

/** A film's page lies in a window on a backdrop, and its picture reaches beyond the stage. */
export interface Surround {
  /** The height of the window's title bar, in CSS pixels. */
  bar: number;
  /** In video pixels, along each axis: from the picture's start to the stage's, and from end to end. */
  margins: Record<Axis, Span>;
}

/** What is in the middle of the stage, in CSS pixels of the page, and at which scale. */
export interface View {
  crop: Box;
  scale: number;
}

/** Something that a shot should hold if it can. Cutting through a word weighs 1. */
export interface Wish {
  box: Box;
  weight: number;
}

/** One of the things that a shot is of. */
export interface Motif {
  box: Box;
  wishes: Wish[];
  /** The layouts in which it is seen. */
  surveys: Survey[];
  /** It belongs in the middle more than most. */
  isFeatured?: boolean;
}

export interface Brief {
  /** All that the shot must hold. */
  subject: Box;
  motifs: Motif[];
  /** To choose from, each with what speaks against it. The subject fits at all of them. */
  scales: { scale: number; cost: number }[];
}

/** In CSS pixels: the clear space that looks right beside a subject. */
const AIR = 36;
const COST = { trimmed: 8, crowded: 2.5, empty: 8 };
const OFF_CENTRE = { other: 3, featured: 12, dialog: 80 };
/** Of the stage: how far a shot may go past the window, to get a subject out of its corner. */
const OVERSHOOT = 0.11;
/** What speaks against a thinner strip of backdrop than the margin, and against each video pixel of a wider one. */
const BACKDROP = { sliver: 2.5, pixel: 0.0022 };

export function wideView({ window, wide, surround }: Lens): View {
  const bar = surround?.bar ?? 0;
  return { crop: { ...window, y: window.y - bar, height: window.height + bar }, scale: wide };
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

/** What it costs to start, and to end, at each pixel of an axis, for what that leaves out or crowds. */
function lossesOf({ motifs }: Brief, axis: Axis, length: number): [Float64Array, Float64Array] {
  const [starts, ends] = [new Float64Array(length + 1), new Float64Array(length + 1)];
  for (const motif of motifs) {
    for (const { box, weight } of [...motif.wishes, { box: motif.box, weight: COST.crowded }]) {
      const [from, to] = spanOf(box, axis);
      const share = weight / motifs.length;
      const lost = (by: number): number =>
        share * (by > 0 ? 0.6 + 0.4 * Math.min(1, by / (to - from)) : 0.6 * (1 + by / AIR) ** 2);
      for (let at = Math.max(1, Math.ceil(from - AIR)); at <= length; at++)
        starts[at]! += lost(at - from);
      for (let at = Math.min(length - 1, Math.floor(to + AIR)); at >= 0; at--)
        ends[at]! += lost(to - at);
    }
  }
  return [starts, ends];
}

/** A dialog stands in the middle of its page, and looks wrong anywhere else. */
function dialogAround({ box, surveys }: Motif): Box | undefined {
  return surveys.map((survey) => modalAround(survey, box)).find(Boolean);
}

/** Chooses where a shot starts and ends on one axis. */
class Framer {
  private readonly length: number;
  /** Where the window starts: before the page, if it has a title bar there. */
  private readonly first: number;
  private readonly losses: [Float64Array, Float64Array];
  private readonly dialogs: (Box | undefined)[];

  constructor(
    private readonly lens: Lens,
    private readonly brief: Brief,
    private readonly scenery: Scenery,
    private readonly axis: Axis,
  ) {
    this.length = lens.window[AXES[axis]];
    this.first = wideView(lens).crop[axis];
    this.losses = lossesOf(brief, axis, this.length);
    this.dialogs = brief.motifs.map(dialogAround);
  }

  /** Where each motif would have the middle of the shot, and how much it minds. */
  private pulls(full: number, [from, to]: Span): { middle: number; weight: number }[] {
    const { axis, brief } = this;
    return brief.motifs.map(({ box, wishes, isFeatured }, index) => {
      // What is wished for pulls the middle its way, if it can be had.
      const held = wishes.reduce((some, wish) => {
        const more = union(some, wish.box);
        return more[AXES[axis]] <= full ? more : some;
      }, box);
      const dialog = this.dialogs[index];
      const isDialog = dialog !== undefined && dialog[AXES[axis]] < full;
      const middle = centreOf(isFeatured ? box : isDialog ? dialog : held)[axis];
      const { other, featured, dialog: ofDialog } = OFF_CENTRE;
      return {
        middle: clamp(middle, from + full / 2, to - full / 2),
        weight: (isFeatured ? featured : isDialog ? ofDialog : other) / brief.motifs.length,
      };
    });
  }

  /** What it costs to start, or to end, the stage at a place: the picture's own edge lies a margin further out. */
  private edge(costs: Float64Array, at: number, side: 0 | 1, scale: number): number {
    const { lens, axis, first, length } = this;
    const margin = lens.surround?.margins[axis][side] ?? 0;
    const within = (place: number): number => clamp(Math.round(place), 0, length);
    const edge = at + (side ? margin : -margin) / scale;
    const cost = costs[within(edge)]! + this.losses[side][within(at)]!;
    if (!lens.surround || (edge >= 0.5 && edge < length - 0.5)) return cost;
    const spare = (side ? at - length : first - at) * scale;
    return cost + (spare < -1 ? BACKDROP.sliver : BACKDROP.pixel * spare);
  }

  /** `band` is what the picture shows along the other axis. */
  best(scale: number, band: Span): { span: Span; cost: number } {
    const { lens, axis, first, length: last } = this;
    const full = Math.min(last - first, lens.stage[AXES[axis]] / scale);
    const beyond = lens.surround ? Math.min(OVERSHOOT * full, (last - first - full) / 3) : 0;
    const [lowest, highest] = [first - beyond, last + beyond];
    const [from, to] = spanOf(this.brief.subject, axis);
    const [starts, ends] = edgeCosts(this.scenery, last, axis, band, scale);
    const pulls = this.pulls(full, [lowest, highest]);
    const moment = (power: number): number =>
      pulls.reduce((sum, { middle, weight }) => sum + weight * middle ** power, 0);
    const [weight, pull, spread] = [moment(0), moment(1), moment(2)];
    const fallback = clamp(from, first, last - full);
    let best = { span: [fallback, fallback + full] as Span, cost: 1e3 };
    const consider = (start: number, length: number, trim: number): void => {
      const end = start + length;
      if (start > from || end < to - 1e-6) return;
      const middle = start + length / 2;
      const offCentre = (weight * middle ** 2 - 2 * pull * middle + spread) / (full / 2) ** 2;
      const edges = this.edge(starts, start, 0, scale) + this.edge(ends, end, 1, scale);
      const cost = edges + trim + offCentre;
      if (cost < best.cost) best = { span: [start, end], cost };
    };
    for (let length = full; length >= full * (1 - (lens.trim?.[AXES[axis]] ?? 0)); length -= 8) {
      const trim = COST.trimmed * (1 - length / full);
      if (trim > best.cost) break;
      const lastStart = Math.min(from, highest - length);
      for (let start = Math.ceil(Math.max(lowest, to - length)); start <= lastStart; start++)
        consider(start, length, trim);
      for (const start of [first, last - length]) consider(start, length, trim);
    }
    return best;
  }
}

/** Where little is on a page, a wider shot at least says where that is. */
function emptiness({ inks }: Scenery, { x, y, width, height }: Box): number {
  let count = 0;
  for (const [ink, share] of inks)
    if (ink.x >= x && ink.y >= y && ink.x < x + width && ink.y < y + height) count += share;
  return COST.empty / (1 + count / 4);
}

/** The view that holds the subject and most of what is wished for, with its edges in gutters; and what is wrong with it. */
export function frame(lens: Lens, given: Brief): { view: View; cost: number } {
  const subject = intersection(given.subject, lens.window);
  if (!subject || given.scales.every(({ scale }) => scale <= lens.wide))
    return { view: wideView(lens), cost: given.scales[0]?.cost ?? 0 };
  const brief = { ...given, subject };
  // Each motif is seen for as long as another, in however many layouts.
  const scenery = sceneryOf(
    brief.motifs.flatMap(({ surveys }) => surveys.slice(0, 1).concat(surveys.slice(-1))),
  );
  const across = new Framer(lens, brief, scenery, 'x');
  const down = new Framer(lens, brief, scenery, 'y');
  const views = brief.scales.map(({ scale, cost }) => {
    if (scale <= lens.wide) return { view: wideView(lens), cost };
    // Each axis decides what the other's edges can cut, so they take turns.
    const reach = lens.stage.width / scale / 2;
    const middle = clamp(centreOf(subject).x, reach, lens.window.width - reach);
    const seen = (axis: Axis, [from, to]: Span): Span => {
      const [before, after] = lens.surround?.margins[axis] ?? [0, 0];
      return [from - before / scale, to + after / scale];
    };
    const guess = down.best(scale, seen('x', [middle - reach, middle + reach]));
    const x = across.best(scale, seen('y', guess.span));
    const y = down.best(scale, seen('x', x.span));
    const [[left, right], [top, bottom]] = [x.span, y.span];
    const crop = { x: left, y: top, width: right - left, height: bottom - top };
    return { view: { crop, scale }, cost: cost + x.cost + y.cost + emptiness(scenery, crop) };
  });
  return views.reduce((best, one) => (one.cost < best.cost ? one : best));
}
