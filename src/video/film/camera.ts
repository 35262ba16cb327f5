import type { Box } from '../../overlay/cues.js';
import { clamp, contains, grow, intersection, mix } from '../../overlay/geometry.js';
import { progress, settle } from '../../overlay/motion.js';
import type { Beat } from './beat.js';
import { wideView, type Lens, type View } from './framing.js';
import { EPSILON, retimed, type Shift } from './retime.js';
import { distance, holdTime, LEAST_HOLD_MS, moveTime, viewOf, type Shot } from './shots.js';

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

/** The window takes this long to make room for a card, and to come back. */
export const CARD_MOVE_MS = 700;
/** A shorter move looks like a twitch. */
const LEAST_WAY = 0.13;
/** In CSS pixels: so much of the clear space around a subject may go, to spare such a move. */
const SPARE_AIR = 12;
/** A page is replaced at this share of a move, where the camera is fastest. */
const PAGE_TURN = 0.3;
const MOST_LEAD_MS = 1150;

/** Whether a view will do for a shot that it was not framed for. */
function serves(lens: Lens, { crop, scale }: View, { beats, subject, range }: Shot): boolean {
  const air = beats.some(({ asked }) => asked) ? 3 : SPARE_AIR;
  const isInsisted = beats.some((beat) => beat.scale);
  const isLegible = beats.every(({ acted, size }) => !acted || scale * size >= lens.legible);
  return (
    (isInsisted ? scale === range.least : scale >= range.least || isLegible) &&
    contains(grow(crop, air), intersection(subject, lens.window) ?? subject)
  );
}

/**
 * Plans the camera for a whole take. Where the steps follow each other too fast for a calm camera,
 * the film waits between two of them, and wins the time back in the next lull.
 * The first shot is the opening.
 */
export function planCamera(
  lens: Lens,
  shots: Shot[],
  end: Beat,
  lulls: Lull[],
  given: Shift[],
): CameraPlan {
  const moves: Move[] = [{ view: wideView(lens), start: 0, end: 0, step: -1 }];
  const shifts = [...given];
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

  /** When the viewer has seen all that the camera is on, and when the next action there may come. */
  let [seen, ready] = [0, 0];
  /** The shots that the last move is for. */
  let served: Shot[] = [];
  shots.forEach((shot, index) => {
    const current = moves.at(-1)!;
    const first = shot.beats[0]!;
    if (first.scrolls) wait(first, first.waitAt, seen);
    const framed = index === 0 ? current.view : viewOf(lens, shot, current.view);
    const before = current.isHidden ? undefined : moves.at(-2)?.view;
    const free = Math.max(seen, current.end + holdTime(before, current.view, framed));
    const isNear = distance(lens, current.view, framed) < LEAST_WAY;
    // Rather than nudge the camera, put it there in the first place.
    const mayAdvance = moves.length > 1 && served.every((one) => serves(lens, framed, one));
    if (isNear && mayAdvance && !serves(lens, current.view, shot)) current.view = framed;
    const isThere = isNear && serves(lens, current.view, shot);
    served = isThere ? [...served, shot] : [shot];
    const ms = first.behindCard ? CARD_MOVE_MS : moveTime(lens, current.view, framed);
    const go = (start: number): number =>
      moves.push({
        view: framed,
        start,
        end: start + ms,
        step: first.step,
        isHidden: first.behindCard,
      });
    const { causedAt } = first;
    const calledAt = causedAt === undefined ? first.appears : causedAt + 20;
    if (first.behindCard) {
      wait(first, first.from, free);
      if (!isThere) go(filmTime(first.from));
    } else if (!isThere && calledAt !== undefined) {
      const start = Math.max(free, filmTime(calledAt));
      if (causedAt !== undefined) {
        const at = causedAt - EPSILON;
        shifts.push({ at, over: 0, by: start + PAGE_TURN * ms - filmTime(at), isStill: true });
      }
      wait(first, first.from, start + ms);
      go(start);
    } else if (!isThere) {
      // If a result will call the camera away at once, it comes early enough to have rested.
      const next = shots[index + 1]?.beats[0];
      const stay = (next?.causedAt ?? next?.appears ?? Infinity) - first.from;
      const lead = shot.beats.at(-1)!.typed ? 0 : clamp(LEAST_HOLD_MS - stay, 0, MOST_LEAD_MS);
      wait(first, first.from, free + ms + lead);
      go(filmTime(first.from) - lead - ms);
    }
    for (const beat of shot.beats) {
      if (beat.scrolls) wait(beat, beat.waitAt, beat === first ? 0 : seen);
      else if (beat.appears === undefined) wait(beat, beat.from, ready);
      const since = Math.max(filmTime(beat.until), moves.at(-1)!.end);
      seen = Math.max(seen, since + beat.look);
      // What was typed or pressed stays in view while the next thing is.
      ready = Math.max(
        ready,
        since + (beat.acted && !beat.ringed && !beat.appears ? 0 : beat.look),
      );
    }
  });
  wait(end, end.from, Math.max(seen, moves.at(-1)!.end + LEAST_HOLD_MS));
  if (end.behindCard && moves.at(-1)!.view.scale > lens.wide) {
    const [{ step }, start] = [end, filmTime(end.from)];
    moves.push({ view: wideView(lens), start, end: start + CARD_MOVE_MS, step, isHidden: true });
  }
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
  const eased = settle(progress(time, start, end - start));
  // A zoom looks even when it multiplies the scale at an even rate.
  const ratio = from.scale / to.scale;
  const share = Math.abs(ratio - 1) < 1e-6 ? eased : (ratio ** eased - 1) / (ratio - 1);
  const between = (side: keyof Box): number => mix(from.crop[side], to.crop[side], share);
  return {
    crop: { x: between('x'), y: between('y'), width: between('width'), height: between('height') },
    // In step with the crop, so that every point of the page moves in a straight line.
    scale: 1 / mix(1 / from.scale, 1 / to.scale, share),
  };
}
