import type { Box } from '../../overlay/cues.js';
import { areaOf, centreOf, contains, mix, union } from '../../overlay/geometry.js';
import type { Beat } from './beat.js';
import { unify } from './edges.js';
import { fit, frame, type Lens, type View } from './framing.js';
import { scaleFor } from './subjects.js';

export const LEAST_HOLD_MS = 1500;
const MOVE_MS = { least: 680, most: 1300, perStage: 520 };
/** A wider shot between two closer ones is pumping, unless it stays this long. */
const PUMP = { ratio: 1.15, ms: 1800 };
/** Weighed against each other to choose shots. `framing` is for each beat that is seen through a flawed frame. */
const COST = {
  move: 2.2,
  needless: 1.5,
  secondAdded: 0.7,
  pump: 3.5,
  swing: 1.5,
  illegible: 12,
  small: 5,
  zoom: 40,
  framing: 0.25,
  distant: 7,
  aloof: 40,
};
/** What it weighs to have a beat at the stage's edge. Within `free` of the way there, it is in the middle. */
const ASIDE = { ringed: 40, typed: 18, other: 2, free: 0.3 };
const MOST_BEATS = 16;
/** How many scales are tried for each possible shot, and for one that is chosen. */
const TRIES = { rough: 4, fine: 14 };
/** The camera leans in until text is this much larger than it has to be. A click needs its surroundings more. */
const COMFORT = { ringed: 1.22, typed: 1.2, other: 1.04 };
/** The camera stays no farther off for type that is larger than this. */
const LARGE = { ringed: 14, acted: 17, seen: 20 };

/** Neighbouring beats that share a view. */
export interface Shot {
  beats: Beat[];
  subject: Box;
  /** The scales between which it may choose, and the one that it likes. */
  range: { least: number; most: number; ideal: number };
  view: View;
  /** Of the best plan that ends with this shot. */
  cost: number;
  before?: Shot;
}

/** The least scale at which a beat's text reads, if the lens gets there. */
function leastScale(lens: Lens, { size }: Beat): number {
  return Math.min(scaleFor(lens, size), (1.005 * lens.legible) / size);
}

/** The scale at which a beat's text reads with ease. */
function likedScale(lens: Lens, { size, acted, ringed, typed }: Beat): number {
  const most = ringed ? LARGE.ringed : acted ? LARGE.acted : LARGE.seen;
  return scaleFor(
    lens,
    Math.min(size, most),
    COMFORT[ringed ? 'ringed' : typed ? 'typed' : 'other'],
  );
}

function flawOf(lens: Lens, beat: Beat, subject: Box, scale: number): number {
  if (beat.scale) return COST.zoom * Math.abs(Math.log(scale / beat.scale));
  const short = Math.max(0, 1 - scale / leastScale(lens, beat));
  // A ring says "look here", so the camera leans in even where the text is large.
  const closest = Math.min(likedScale(lens, beat), 0.9 * fit(lens, beat.box));
  const aloof = beat.ringed ? COST.aloof * Math.max(0, 0.95 - scale / closest) : 0;
  const small =
    aloof +
    (beat.acted
      ? short && COST.illegible * (1 + 2 * short)
      : COST.small * (beat.typed ? 2 : 1) * short);
  if (!beat.whole) return small;
  const all = union(subject, beat.whole.box);
  const { width, height } = lens.stage;
  const seen = Math.min(1, width / scale / all.width) * Math.min(1, height / scale / all.height);
  return small + (seen > 0.999 ? 0 : beat.whole.weight * (1.3 - seen));
}

/** What speaks against a beat's place in a close shot, which it may share with others. */
function asideOf(lens: Lens, { box, acted, ringed, typed }: Beat, { crop, scale }: View): number {
  if (!acted || scale <= fillingScale(lens)) return 0;
  const [own, middle] = [centreOf(box), centreOf(crop)];
  const way = Math.max(
    Math.abs(own.x - middle.x) / (crop.width / 2),
    Math.abs(own.y - middle.y) / (crop.height / 2),
  );
  return ASIDE[ringed ? 'ringed' : typed ? 'typed' : 'other'] * Math.max(0, way - ASIDE.free) ** 2;
}

/** The least scale at which the page fills the stage, if that is nearly the wide shot's. Between the two, the window would take a third size. */
function fillingScale({ stage, window, wide }: Lens): number {
  const filling = Math.max(stage.width / window.width, stage.height / window.height);
  return wide * (filling < 1.35 * wide ? filling / wide : 1.15);
}

/** Frames a shot. A pan at the scale of the `previous` view is calmer than one that also zooms a little. */
function framed(
  lens: Lens,
  { beats, subject, range }: Pick<Shot, 'beats' | 'subject' | 'range'>,
  tries: number,
  previous?: View,
): { view: View; cost: number } {
  const { least, most, ideal } = range;
  const tried = Array.from({ length: tries }, (_, at) => mix(least, most, at / (tries - 1)));
  if (previous && previous.scale >= least && previous.scale <= most) tried.push(previous.scale);
  return frame(lens, {
    subject,
    motifs: beats.map(({ box, wishes, whole, surveys, ringed }) => ({
      box,
      surveys,
      isFeatured: ringed,
      wishes: [...wishes, ...(whole ? [{ ...whole, weight: 1 }] : [])].sort(
        (a, b) => areaOf(a.box) - areaOf(b.box),
      ),
    })),
    scales: [...new Set(tried)].map((scale) => ({
      scale,
      cost:
        COST.distant * Math.abs(Math.log(scale / ideal)) - (scale === previous?.scale ? 0.5 : 0),
    })),
  });
}

export function viewOf(lens: Lens, shot: Shot, previous: View): View {
  return framed(lens, shot, TRIES.fine, previous).view;
}

/** The ways to show some beats at once: close enough to read, or wide enough for all of them. */
function shotsOf(lens: Lens, beats: Beat[]): Shot[] {
  const subject = beats.map(({ box }) => box).reduce(union);
  const all = beats.flatMap(({ whole }) => whole?.box ?? []).reduce(union, subject);
  const insisted = Math.min(...beats.flatMap(({ scale }) => scale ?? []));
  const needed = Math.max(...beats.map((beat) => (beat.acted ? leastScale(lens, beat) : 0)));
  const liked = beats.map((beat) => likedScale(lens, beat));
  const [likes, filling] = [Math.max(...liked), fillingScale(lens)];
  // A little closer than the page's width would only shave its sides.
  const close = needed <= filling && likes < 1.1 * filling ? Math.min(likes, filling) : likes;
  const boxes = contains(subject, all) || insisted < Infinity ? [subject] : [subject, all];
  return boxes.flatMap((box) => {
    const fitted = Math.min(fit(lens, box), insisted < Infinity ? insisted : close);
    const isNeeded = needed > lens.wide && fitted >= needed;
    const isWide = fitted < (insisted < Infinity || isNeeded ? lens.wide : filling);
    const scale = isWide ? lens.wide : fitted;
    const held = beats.reduce((some, { whole }) => {
      const more = whole ? union(some, whole.box) : some;
      return fit(lens, more) >= scale ? more : some;
    }, box);
    const flaw = beats.reduce((sum, beat) => sum + flawOf(lens, beat, held, scale), 0);
    if (beats.length > 1 && flaw > COST.illegible) return [];
    const isExact = isWide || scale === filling || insisted < Infinity;
    // What cannot be made legible anyway may give up a little more, for clean edges.
    const leeway = beats.some(({ ringed }) => ringed) ? 0.93 : 0.8;
    const loosest = Math.max(filling, leeway * scale, needed > scale ? 0.94 * scale : needed);
    const range = {
      least: isExact ? scale : Math.min(scale, loosest),
      most: isExact ? scale : Math.max(scale, Math.min(1.1 * scale, lens.sharp, fit(lens, held))),
      ideal: insisted < Infinity ? scale : close,
    };
    const shot = { beats, subject: held, range };
    const { view, cost } = framed(lens, shot, TRIES.rough);
    const aside = beats.reduce((sum, beat) => sum + asideOf(lens, beat, view), 0);
    return { ...shot, view, cost: flaw + aside + COST.framing * beats.length * cost };
  });
}

/** How far the picture travels, in stage widths and doublings. */
export function distance({ stage }: Lens, from: View, to: View): number {
  const [a, b] = [centreOf(from.crop), centreOf(to.crop)];
  const pan = (Math.hypot(a.x - b.x, a.y - b.y) * Math.sqrt(from.scale * to.scale)) / stage.width;
  return Math.hypot(pan, Math.log2(to.scale / from.scale));
}

export function moveTime(lens: Lens, from: View, to: View): number {
  return Math.min(MOVE_MS.most, MOVE_MS.least + MOVE_MS.perStage * distance(lens, from, to));
}

/** How long the camera stays with a view between two others, at least. */
export function holdTime(before: View | undefined, view: View, after: View): number {
  const isDip = Math.min(before?.scale ?? 0, after.scale) > view.scale * PUMP.ratio;
  return isDip ? PUMP.ms : LEAST_HOLD_MS;
}

function costOfMove(lens: Lens, from: Shot, to: Shot): number {
  const [first, last, next] = [from.beats[0]!, from.beats.at(-1)!, to.beats[0]!];
  if (next.behindCard) return 0;
  const before = first.behindCard ? undefined : from.before?.view;
  const [ms, hold] = [moveTime(lens, from.view, to.view), holdTime(before, from.view, to.view)];
  const arrived = first.appears === undefined ? first.from : first.appears + ms;
  const free = Math.max(last.until + last.look, arrived + hold);
  const added = Math.max(0, free + ms - next.from);
  // There and straight back again.
  const swings =
    before !== undefined &&
    next.from - arrived < PUMP.ms + ms &&
    distance(lens, before, to.view) < distance(lens, from.view, to.view) / 2;
  const restless = hold > LEAST_HOLD_MS ? COST.pump : swings ? COST.swing : 0;
  // It would pull the picture away under a result that is in view.
  const isNeedless =
    next.appears !== undefined && contains(from.view.crop, next.whole?.box ?? next.box);
  const delay = (COST.secondAdded * (next.haste ?? 1) * added) / 1000;
  return COST.move + delay + restless + (isNeedless ? COST.needless : 0);
}

/** Splits the beats into the shots that cost least in all. */
export function chooseShots(lens: Lens, beats: Beat[]): Shot[] {
  unify(beats.flatMap(({ surveys }) => surveys));
  const endingAt: Shot[][] = [];
  const cheapest = (shots: Shot[]): Shot => shots.reduce((a, b) => (b.cost < a.cost ? b : a));
  beats.forEach((_, end) => {
    const shots: Shot[] = (endingAt[end] = []);
    for (let start = end; start >= Math.max(0, end - MOST_BEATS); start--) {
      const possible = shotsOf(lens, beats.slice(start, end + 1));
      for (const shot of possible) {
        const ways = endingAt[start - 1]?.map((before) => {
          const cost = before.cost + shot.cost + costOfMove(lens, before, shot);
          return { ...shot, before, cost };
        });
        shots.push(ways ? cheapest(ways) : shot);
      }
      if (beats[start]!.behindCard || possible.length === 0) break;
    }
  });
  const chosen: Shot[] = [];
  for (let shot: Shot | undefined = cheapest(endingAt.at(-1)!); shot; shot = shot.before) {
    chosen.unshift(shot);
  }
  return chosen;
}
