import { HURRIED_SPEED, PACING, readingTime } from '../../demo/pacing.js';
import { clamp } from '../../overlay/geometry.js';
import type { Beat } from './beat.js';
import type { CameraPlan } from './camera.js';
import { factsOf, type Passage } from './passages.js';
import { EPSILON, retimed, type Shift } from './retime.js';

/** Of the length that was announced, in whole seconds. */
const SHARE = { least: 0.93, most: 1.04 };
/** The most by which the look at one result is drawn out. More would be dead air. */
const MOST_EASE_MS = 700;
/** The most of the way to a target that is saved. A quicker cursor would dart. */
const MOST_HASTE = 0.36;

interface Fitting {
  passages: Passage[];
  beats: Beat[];
  /** The take's length, and the one that the steps suggest for the film. */
  endMs: number;
  announcedMs: number;
}

/** Draws out the ends of some steps, by `spare` milliseconds in all if that is no dead air. */
function eased({ moves, shifts }: CameraPlan, passages: Passage[], spare: number): CameraPlan {
  const rests = passages
    .filter(({ speed, from, until }) => speed < HURRIED_SPEED && until > from)
    .map(({ until: at }) => ({ at, time: retimed(shifts, at - EPSILON) }))
    .filter(({ time }) => !moves.some(({ start, end }) => start < time && time < end - 1));
  const by = clamp(spare / (rests.length || 1), 0, MOST_EASE_MS);
  return {
    shifts: [...shifts, ...rests.map(({ at }) => ({ at, over: 0, by }))],
    moves: moves.map((move) => {
      const delay = by * rests.filter(({ time }) => time <= move.start).length;
      return { ...move, start: move.start + delay, end: move.end + delay };
    }),
  };
}

/** From a step's start until the cursor is at its target, with any scroll on the way. */
function approachOf({ facts, from, speed }: Passage): Omit<Shift, 'by'>[] {
  const [journey] = factsOf(facts, 'cursor');
  const [turn] = factsOf(facts, 'address');
  if (!journey?.duration || speed > 1) return [];
  // A page that came meanwhile is timed with the camera.
  const at = (turn && turn.at <= journey.at ? journey.at : from) + EPSILON;
  return [{ at, over: journey.at + journey.duration - at - EPSILON }];
}

/** All that quicker approaches can save, short of a subtitle's time to be read or spoken. */
function savingsIn(passages: Passage[], endMs: number): Shift[] {
  const approaches = passages.flatMap(approachOf);
  const said = passages.flatMap(({ facts }) => factsOf(facts, 'subtitle', 'chapter'));
  return [undefined, ...said].flatMap((cue, index) => {
    const [from, until] = [cue?.at ?? 0, said[index]?.at ?? endMs - PACING.closing];
    const text = cue?.kind === 'subtitle' && cue.text;
    const slack = until - from - (text ? Math.max(readingTime(text), cue.duration ?? 0) : 0);
    const own = approaches.filter(({ at }) => at >= from && at < until);
    const haste = clamp(slack / own.reduce((sum, { over }) => sum + over, 1), 0, MOST_HASTE);
    return own.map((approach) => ({ ...approach, by: -haste * approach.over }));
  });
}

/**
 * Brings a film near the length that was announced. One that needed many moves or scrolls gets to
 * its targets sooner. One that needed few looks longer at results, and only then at other actions.
 */
export function fitted(
  plan: (shifts: Shift[]) => CameraPlan,
  { passages, beats, endMs, announcedMs }: Fitting,
): CameraPlan {
  const announced = 1000 * Math.round(announcedMs / 1000);
  const beyond = ({ shifts }: CameraPlan, share: number): number =>
    retimed(shifts, endMs) - share * announced;
  const natural = plan([]);
  if (announced === 0) return natural;
  const excess = beyond(natural, SHARE.most);
  if (excess > 0) {
    const most = savingsIn(passages, endMs);
    const share = Math.min(1, excess / most.reduce((sum, { by }) => sum - by, 1));
    return plan(most.map((saving) => ({ ...saving, by: share * saving.by })));
  }
  const results = new Set(
    beats.flatMap(({ step, ringed, appears, look }) => (ringed || (appears && look) ? step : [])),
  );
  const acts = ({ does }: Passage): boolean => does === 'acts' || does === 'browses';
  // What the steps under one subtitle lead up to is a result too.
  const ends = passages.filter(
    (one, at) => results.has(one.index) || (acts(one) && passages[at + 1]?.does === 'narrates'),
  );
  return [ends, passages.filter((one) => acts(one) && !ends.includes(one))].reduce(
    (sofar, group) => eased(sofar, group, -beyond(sofar, SHARE.least)),
    natural,
  );
}
