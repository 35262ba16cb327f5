import type { Box } from '../../overlay/cues.js';
import { areaOf, centreOf, clamp, contains, mix, union } from '../../overlay/geometry.js';
import { easeInOut, progress } from '../../overlay/motion.js';
import type { Survey } from '../survey.js';
import { fit, frame, wideView, type Lens, type View, type Wish } from './framing.js';
import { retimed, type Shift } from './retime.js';
import { scaleFor, type Subject } from './subjects.js';

/** Something that the viewer should see. Times are those of the take. */
export interface Beat extends Subject {
  step: number;
  /** Something is done to it or said of it, so its text has to read. */
  acted: boolean;
  ringed?: boolean;
  /** All that a ring or a zoom is on. */
  asked?: Box;
  /** More than a close shot can hold, but worth a wider one. */
  whole?: Wish;
  /** The scale that a `zoom` step or an opening insists on. */
  scale?: number;
  surveys: Survey[];
  /** The camera rests on it from `from` to `until`, and for `look` milliseconds after. */
  from: number;
  until: number;
  look: number;
  /** Where the film can wait if the camera needs more time: between two steps, up to `from`. */
  waitAt: number;
  /** It appears at this time, and the camera goes to it then. Otherwise it goes as late as it can. */
  appears?: number;
  /** A card covers the picture from `from` on. */
  behindCard?: boolean;
}

/** The camera leaves for a view at `start` and is there at `end`, in the film's time. */
export interface Move {
  view: View;
  start: number;
  end: number;
  /** The step that it is for. */
  step: number;
  /** A card covers it. */
  isHidden?: boolean;
}

export interface CameraPlan {
  /** The first is the opening view, and takes no time. */
  moves: Move[];
  /** From the take's time to the film's. */
  shifts: Shift[];
}

/** A stretch of the take in which it only waits for a subtitle to be read. */
export interface Lull {
  /** When that subtitle came. A wait before then gave no time to read it. */
  since: number;
  at: number;
  ms: number;
}

export const LEAST_HOLD_MS = 1500;
const MOVE_MS = { least: 700, most: 1050, usual: 850, underCard: 450 };
/** A wider shot between two closer ones is pumping, unless it stays this long. */
const PUMP = { ratio: 1.15, ms: 2500 };
/** Weighed against each other to choose shots. */
const COST = { move: 1, secondAdded: 0.7, pump: 1, illegible: 6, zoom: 40 };
const MOST_BEATS = 16;

/** Neighbouring beats that share a view. */
interface Shot {
  beats: Beat[];
  subject: Box;
  scale: number;
  /** Of the best plan that ends with this shot. */
  cost: number;
  before?: Shot;
}

const firstOf = (shot: Shot): Beat => shot.beats[0]!;
const lastOf = (shot: Shot): Beat => shot.beats.at(-1)!;

/** The least scale at which a beat's text reads, if the lens gets there. */
function leastScale(lens: Lens, { size }: Beat): number {
  return Math.min(scaleFor(lens, size), (1.01 * lens.legible) / size);
}

function flawOf(lens: Lens, beat: Beat, subject: Box, scale: number): number {
  if (beat.scale) return COST.zoom * Math.abs(Math.log(scale / beat.scale));
  const short = Math.max(0, 1 - scale / leastScale(lens, beat));
  const small = beat.acted ? short && COST.illegible * (1 + 2 * short) : 3 * short;
  if (!beat.whole) return small;
  const all = union(subject, beat.whole.box);
  const { width, height } = lens.stage;
  const seen = Math.min(1, width / scale / all.width) * Math.min(1, height / scale / all.height);
  return small + (seen > 0.999 ? 0 : beat.whole.weight * (1.3 - seen));
}

/** The ways to show some beats at once: close enough to read, or wide enough for all of them. */
function shotsOf(lens: Lens, beats: Beat[]): Shot[] {
  const subject = beats.map(({ box }) => box).reduce(union);
  const all = beats.flatMap(({ whole }) => whole?.box ?? []).reduce(union, subject);
  const insisted = beats.flatMap(({ scale }) => scale ?? []);
  // Large type reads from afar, but the camera still leans in to say where to look.
  const close = Math.max(...beats.map(({ size }) => scaleFor(lens, Math.min(size, 17))));
  return [subject, ...(all === subject || insisted.length > 0 ? [] : [all])].map((box) => {
    const fitted = Math.min(fit(lens, box), insisted.length > 0 ? Math.min(...insisted) : close);
    const isWide = fitted < lens.wide * (insisted.length > 0 ? 1 : 1.15);
    const legible = beats.every((beat) => !beat.acted || leastScale(lens, beat) <= lens.wide);
    const scale =
      isWide && (legible || fitted < Math.max(...beats.map((beat) => leastScale(lens, beat))))
        ? lens.wide
        : Math.max(lens.wide, fitted);
    const held = beats.reduce((some, { whole }) => {
      const more = whole ? union(some, whole.box) : some;
      return fit(lens, more) >= scale ? more : some;
    }, box);
    const cost = beats.reduce((sum, beat) => sum + flawOf(lens, beat, held, scale), 0);
    return { beats, subject: held, scale, cost };
  });
}

function isDip(before = 0, scale: number, after: number): boolean {
  return Math.min(before, after) > scale * PUMP.ratio;
}

function costOfMove(from: Shot, to: Shot): number {
  const [last, next] = [lastOf(from), firstOf(to)];
  if (next.behindCard) return 0;
  const begun = firstOf(from).appears ?? firstOf(from).from;
  const pumps = !firstOf(from).behindCard && isDip(from.before?.scale, from.scale, to.scale);
  const arrived = begun + (firstOf(from).appears === undefined ? 0 : MOVE_MS.usual);
  const free = Math.max(last.until + last.look, arrived + (pumps ? PUMP.ms : LEAST_HOLD_MS));
  const added = Math.max(0, free + MOVE_MS.usual - next.from);
  return COST.move + (COST.secondAdded * added) / 1000 + (pumps ? COST.pump : 0);
}

/** Splits the beats into the shots that cost least in all. */
function chooseShots(lens: Lens, beats: Beat[]): Shot[] {
  const endingAt: Shot[][] = [];
  const cheapest = (shots: Shot[]): Shot => shots.reduce((a, b) => (b.cost < a.cost ? b : a));
  beats.forEach((_, end) => {
    const shots: Shot[] = (endingAt[end] = []);
    for (let start = end; start >= Math.max(0, end - MOST_BEATS); start--) {
      for (const shot of shotsOf(lens, beats.slice(start, end + 1))) {
        const ways = endingAt[start - 1]?.map((before) => {
          return { ...shot, before, cost: before.cost + shot.cost + costOfMove(before, shot) };
        });
        shots.push(ways ? cheapest(ways) : shot);
      }
      if (beats[start]!.behindCard) break;
    }
  });
  const chosen: Shot[] = [];
  for (let shot: Shot | undefined = cheapest(endingAt.at(-1)!); shot; shot = shot.before) {
    chosen.unshift(shot);
  }
  return chosen;
}

function viewOf(lens: Lens, { beats, subject, scale }: Shot, previous: View): View {
  const exact = beats.some((beat) => beat.scale) || scale === lens.wide;
  // What cannot be made legible anyway may give up a little more, for clean edges.
  const needed = beats
    .map((beat) => (beat.acted ? leastScale(lens, beat) : 0))
    .map((one) => (one > 1.02 * scale ? 0.94 * scale : one));
  const least = exact ? scale : Math.min(scale, Math.max(scale * 0.86, lens.wide, ...needed));
  const most = exact ? scale : clamp(scale * 1.1, scale, Math.min(lens.sharp, fit(lens, subject)));
  const suits = (one: number): boolean =>
    one >= least - 1e-9 && one <= Math.max(most, scale) + 1e-9;
  const tried = [least, mix(least, scale, 0.5), scale, mix(scale, most, 0.5), most, previous.scale];
  const surveys = [...new Set(beats.flatMap((beat) => beat.surveys))];
  const wishes = beats.flatMap((beat) => [
    ...beat.wishes,
    ...(beat.whole ? [{ ...beat.whole, weight: 1 }] : []),
  ]);
  return frame(lens, {
    subject,
    wishes: wishes
      .map(({ box, weight }) => ({ box, weight: weight / Math.sqrt(beats.length) }))
      .sort((a, b) => areaOf(a.box) - areaOf(b.box)),
    surveys,
    // A pan at one scale is calmer than one that also zooms a little.
    scales: [...new Set(tried)].filter(suits).map((one) => ({
      scale: one,
      cost: 4 * Math.abs(Math.log(one / scale)) - (one === previous.scale ? 0.8 : 0),
    })),
  });
}

/** How far the picture travels, in stage widths and doublings. */
function distance({ stage }: Lens, from: View, to: View): number {
  const [a, b] = [centreOf(from.crop), centreOf(to.crop)];
  const pan = (Math.hypot(a.x - b.x, a.y - b.y) * Math.sqrt(from.scale * to.scale)) / stage.width;
  return Math.hypot(pan, Math.log2(to.scale / from.scale));
}

/**
 * Plans the camera for a whole take. Where the steps follow each other too fast for a calm camera,
 * the film waits between two of them, and wins the time back in the next lull.
 * The first beat is the opening, and the last marks the end.
 */
export function planCamera(lens: Lens, beats: Beat[], lulls: Lull[] = []): CameraPlan {
  const moves: Move[] = [{ view: wideView(lens), start: 0, end: 0, step: -1 }];
  const shifts: Shift[] = [];
  const spare = lulls.map((lull) => ({ ...lull, left: lull.ms * 0.8 }));
  const filmTime = (time: number): number => retimed(shifts, time);
  /** Makes the film wait, so that `time` of the take comes no sooner than `soonest`. */
  const wait = ({ waitAt }: Beat, time: number, soonest: number): void => {
    const by = soonest - filmTime(time);
    if (by <= 0) return;
    shifts.push({ at: waitAt, over: 0, by });
    const lull = spare.find(({ at }) => at >= waitAt);
    if (!lull || lull.at < time || waitAt <= lull.since) return;
    const won = Math.min(by, lull.left);
    lull.left -= won;
    shifts.push({ at: lull.at, over: lull.ms, by: -won });
  };

  const shots = chooseShots(lens, beats.slice(0, -1));
  /** When the viewer has seen all that the camera is on. */
  let seen = 0;
  shots.forEach((shot, index) => {
    const current = moves.at(-1)!;
    const first = firstOf(shot);
    const framed = index === 0 ? current.view : viewOf(lens, shot, current.view);
    const pumps =
      !current.isHidden && isDip(moves.at(-2)?.view.scale, current.view.scale, framed.scale);
    const free = Math.max(seen, current.end + (pumps ? PUMP.ms : LEAST_HOLD_MS));
    const way = distance(lens, current.view, framed);
    const isThere =
      way < 0.06 &&
      framed.scale === current.view.scale &&
      contains(current.view.crop, shot.subject);
    const ms = Math.min(MOVE_MS.most, MOVE_MS.least + 300 * way);
    const go = (start: number): number =>
      moves.push({
        view: framed,
        start,
        end: start + ms,
        step: first.step,
        isHidden: first.behindCard,
      });
    if (first.behindCard) {
      wait(first, first.from, free);
      if (!isThere) go(filmTime(first.from) + MOVE_MS.underCard);
    } else if (!isThere && first.appears !== undefined) {
      const start = Math.max(free, filmTime(first.appears));
      wait(first, first.from, start + ms);
      go(start);
    } else if (!isThere) {
      // If a result will call the camera away at once, it comes early enough to have rested.
      const next = shots[index + 1] && firstOf(shots[index + 1]!);
      const stay = (next?.appears ?? Infinity) - first.from;
      const lead = clamp(LEAST_HOLD_MS - stay, 0, 900);
      wait(first, first.from, free + ms + lead);
      go(filmTime(first.from) - lead - ms);
    }
    for (const beat of shot.beats) {
      if (beat.appears === undefined) wait(beat, beat.from, seen);
      seen = Math.max(seen, Math.max(filmTime(beat.until), moves.at(-1)!.end) + beat.look);
    }
  });
  const end = beats.at(-1)!;
  wait(end, end.from, Math.max(seen, moves.at(-1)!.end + LEAST_HOLD_MS));
  return { moves, shifts };
}

/** Where the camera is at a time of the film. */
export function viewAt(moves: Move[], time: number): View {
  const index = Math.max(
    0,
    moves.findLastIndex(({ start }) => start <= time),
  );
  const { view: to, start, end } = moves[index]!;
  const from = moves[index - 1]?.view;
  if (!from || time >= end) return to;
  const share = easeInOut(progress(time, start, end - start));
  const between = (side: keyof Box): number => mix(from.crop[side], to.crop[side], share);
  return {
    crop: { x: between('x'), y: between('y'), width: between('width'), height: between('height') },
    // In step with the crop, so that the picture never outgrows the stage.
    scale: 1 / mix(1 / from.scale, 1 / to.scale, share),
  };
}
