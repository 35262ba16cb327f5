import { PACING, readingTime } from '../../demo/pacing.js';
import { accentOf, inkOn } from '../../overlay/brand.js';
import { around, contains } from '../../overlay/geometry.js';
import type { Look } from '../../overlay/look.js';
import type { Setting } from '../../overlay/theme.js';
import type { Survey } from '../survey.js';
import type { Cut, Fact } from '../take.js';
import type { Beat } from './beat.js';
import { BeatReader } from './beats.js';
import { CARD_MOVE_MS, planCamera, type Lull, type Move } from './camera.js';
import { fitted } from './fitting.js';
import type { Lens } from './framing.js';
import { factsOf, passagesOf, withPagesUnderCards, type Passage } from './passages.js';
import { EPSILON, retimed, type Shift } from './retime.js';
import { chooseShots } from './shots.js';

export interface Edit {
  cut: Cut;
  beats: Beat[];
  /** The take's facts at the film's times, with the cues that the edit adds. */
  facts: Fact[];
  shifts: Shift[];
  durationMs: number;
}

/** The cursor fades this long after its last use, and a ring this long before the camera leaves. */
const CURSOR_LAG_MS = 1400;
export const RING_LEAD_MS = 260;
/** A shorter gap between two subtitles is a flicker. */
const LEAST_SILENCE_MS = 500;
/** A subtitle that has been read stays for the rest of the step that is under way this much later. */
const STALE_MS = 5000;
/** The cursor sets off with the camera, but takes no longer than this. */
const LONGEST_JOURNEY_MS = 1400;

function lullsOf(passages: Passage[], endMs: number): Lull[] {
  let since = -Infinity;
  const lulls: Lull[] = [];
  const add = (from: number, until: number): void => {
    const at = Math.max(from, PACING.opening);
    if (until > at + 1) lulls.push({ since, at: at + EPSILON, ms: until - at - 2 * EPSILON });
  };
  for (const { from, facts } of passages) {
    const [next] = factsOf(facts, 'subtitle', 'chapter');
    if (!next) continue;
    add(from, next.at);
    since = next.at;
  }
  add(passages.at(-1)?.until ?? 0, endMs - PACING.closing);
  return lulls;
}

/** The window takes time to make room for a card, which is no time to read it. */
function cardTime({ duration, place }: Extract<Fact, { kind: 'chapter' }>): number {
  return duration + PACING.camera.card[place ?? 'between'];
}

/** Gives a card its time. A page that loads under it does so at once. */
function cardShifts({ facts, until }: Passage): Shift[] {
  return factsOf(facts, 'chapter').flatMap((card) => {
    const { at, duration } = card;
    const loads = until - at - duration > PACING.afterAction;
    const skipped = loads ? Math.max(0, duration - CARD_MOVE_MS / 2) : 0;
    return [
      { at: at + EPSILON, over: duration - 4 * EPSILON, by: -skipped },
      {
        at: until - 2 * EPSILON,
        over: 0,
        by: Math.max(0, cardTime(card) - (until - at - skipped)),
      },
    ];
  });
}

/** A `goto` waits for the page that it leaves, which may go elsewhere first. The film leaves that out. */
function jumpShifts({ name, facts, from }: Passage): Shift[] {
  const wait = name === 'goto' ? (factsOf(facts, 'address').at(-1)?.at ?? from) - from : 0;
  return wait > 0 ? [{ at: from, over: wait, by: -wait }] : [];
}

function noteShifts({ facts, until }: Passage): Shift[] {
  const hasNote = factsOf(facts, 'highlight').some(({ note }) => note);
  return hasNote ? [{ at: until - 2 * EPSILON, over: 0, by: PACING.camera.onNote }] : [];
}

/** The colours that a film takes from the app. */
export function settingOf(surveys: Survey[]): Setting {
  const dark = surveys.filter(({ textColor }) => inkOn(textColor) !== '#ffffff');
  return {
    film: true,
    accent: accentOf(surveys.flatMap(({ accents }) => Object.entries(accents))),
    darkApp: dark.length > surveys.length / 2,
  };
}

/** Clears a subtitle that has been read, once the page that it spoke of is gone or the steps have moved on. */
function subtitleEnds(taken: Fact[], newPages: number[], shifts: Shift[]): Fact[] {
  const said = factsOf(taken, 'subtitle', 'chapter');
  const acts = factsOf(taken, 'step').filter(({ does }) => does === 'acts');
  return said.flatMap((cue, index) => {
    if (cue.kind !== 'subtitle' || cue.text === null) return [];
    // By the take's clock: it is about the steps that came while it was being read.
    const read = cue.at + Math.max(readingTime(cue.text), cue.duration ?? 0);
    const [turned = Infinity, again = Infinity] = newPages.filter((time) => time > cue.at);
    // A page that came meanwhile is what it spoke of, up to the next action there.
    const moved = factsOf(taken, 'cursor').find(({ at }) => at > read)?.at ?? Infinity;
    const gone = turned > read ? turned : Math.min(again, moved);
    const stale = acts.find(({ at }) => at > read + STALE_MS)?.at ?? Infinity;
    const next = retimed(shifts, said[index + 1]?.at ?? Infinity);
    const ends = [
      { at: retimed(shifts, Math.max(read, gone) - EPSILON), silence: LEAST_SILENCE_MS },
      { at: retimed(shifts, stale - EPSILON), silence: 3000 },
    ];
    const at = Math.min(...ends.flatMap(({ at, silence }) => (at < next - silence ? at : [])));
    return at < Infinity ? [{ kind: 'subtitle', text: null, at } as const] : [];
  });
}

/** Has the cursor lead the camera to a target, where it would wait for the camera and then dart in. */
function withCursorAhead(facts: Fact[], moves: Move[]): Fact[] {
  const uses = factsOf(facts, 'cursor', 'click', 'grip', 'typing', 'menu', 'answer', 'scrolled');
  return facts.map((cue) => {
    if (cue.kind !== 'cursor' || cue.duration === 0) return cue;
    const arrives = cue.at + cue.duration;
    const move = moves.findLast(({ start }) => start < cue.at);
    const before = uses[uses.indexOf(cue) - 1];
    const free = before ? before.at + ('duration' in before ? before.duration : 0) + 400 : 0;
    if (!move || move.end < arrives - LONGEST_JOURNEY_MS) return cue;
    const at = Math.min(cue.at, Math.max(move.start, free, arrives - LONGEST_JOURNEY_MS));
    return { ...cue, at, duration: arrives - at };
  });
}

/** Ends a ring when the camera or the action moves on, and rests the cursor when it is not needed. */
function tidying(facts: Fact[], moves: Move[]): Fact[] {
  const rings = factsOf(facts, 'highlight');
  const ringEnds = rings.flatMap(({ at: since, box }, index): Fact[] => {
    const leaves = moves.find(({ start }) => start > since)?.start ?? Infinity;
    // The pointer may go to what is in the ring, which then stays until that is pressed.
    const next = factsOf(facts, 'cursor', 'click', 'typing', 'keys', 'chapter', 'time').find(
      (cue) =>
        cue.at > since && !(cue.kind === 'cursor' && box && contains(box, around(cue.to, 0))),
    );
    const at = Math.max(since, Math.min(leaves - RING_LEAD_MS, next?.at ?? Infinity));
    return box && at < (rings[index + 1]?.at ?? Infinity)
      ? [{ kind: 'highlight', box: null, at }]
      : [];
  });
  const uses = factsOf(facts, 'cursor', 'click', 'grip', 'menu', 'answer', 'tooltip');
  const rests = uses.flatMap((cue, index): Fact[] => {
    const lag = cue.kind === 'tooltip' ? 600 + readingTime(cue.text) : CURSOR_LAG_MS;
    const at = cue.at + ('duration' in cue ? cue.duration : 0) + lag;
    return (uses[index + 1]?.at ?? Infinity) > at + 600 ? [{ kind: 'idle', at }] : [];
  });
  return [...ringEnds, ...rests];
}

/** Plans a film from the facts of its take: a pure function. */
export function editFilm(
  taken: Fact[],
  endMs: number,
  lens: Lens,
  look: Look,
  announcedMs = 0,
): Edit {
  const passages = withPagesUnderCards(passagesOf(taken));
  const { beats, newPages, rings } = new BeatReader(lens, look).read(passages, endMs);
  const given = [cardShifts, jumpShifts, noteShifts].flatMap((shiftsOf) =>
    passages.flatMap(shiftsOf),
  );
  const [shots, lulls] = [chooseShots(lens, beats.slice(0, -1)), lullsOf(passages, endMs)];
  const { moves, shifts } = fitted(
    (more) => planCamera(lens, shots, beats.at(-1)!, lulls, [...given, ...more]),
    { passages, beats, endMs, announcedMs },
  );
  const drawn = taken.map((fact) => rings.get(fact) ?? fact);
  const timed = drawn.map((fact): Fact => {
    // A pause comes after the end of one step, and before the start of the next.
    const ends = fact.kind === 'step' || fact.kind === 'survey' || fact.kind === 'moved';
    const at = retimed(shifts, fact.at - (ends && fact.at > 0 ? EPSILON : 0));
    if (fact.kind === 'cursor') {
      const sets = retimed(shifts, fact.at + EPSILON);
      const duration = Math.min(fact.duration, retimed(shifts, fact.at + fact.duration) - sets);
      return { ...fact, at, duration: Math.max(0, duration) };
    }
    if (fact.kind !== 'chapter') return { ...fact, at };
    return { ...fact, at, duration: cardTime(fact) };
  });
  const facts = withCursorAhead(timed, moves);
  const durationMs = retimed(shifts, endMs);
  const added = [...subtitleEnds(taken, newPages, shifts), ...tidying(facts, moves)];
  return {
    cut: { moves, setting: settingOf(factsOf(taken, 'survey').map(({ survey }) => survey)) },
    beats,
    facts: [...facts, ...added.filter(({ at }) => at < durationMs)].sort((a, b) => a.at - b.at),
    shifts,
    durationMs,
  };
}
