import { HURRIED_SPEED, PACING, readingTime } from '../../demo/pacing.js';
import { accentOf, inkOn } from '../../overlay/brand.js';
import { clamp } from '../../overlay/geometry.js';
import type { Look } from '../../overlay/look.js';
import type { Setting } from '../../overlay/theme.js';
import type { Survey } from '../survey.js';
import type { Cut, Fact } from '../take.js';
import { BeatReader } from './beats.js';
import { planCamera, type Beat, type CameraPlan, type Lull, type Move } from './camera.js';
import type { Lens } from './framing.js';
import { factsOf, passagesOf, type Passage } from './passages.js';
import { retimed, type Shift } from './retime.js';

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
export const RING_LEAD_MS = 200;
/** A shorter gap between two subtitles is a flicker. */
const LEAST_SILENCE_MS = 500;
/** Of the length that was announced, in whole seconds. */
const LEAST_SHARE = 0.92;
const EPSILON = 1e-3;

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

/** The colours that a film takes from the app. */
export function settingOf(surveys: Survey[]): Setting {
  const dark = surveys.filter(({ textColor }) => inkOn(textColor) !== '#ffffff');
  return {
    film: true,
    accent: accentOf(surveys.flatMap(({ accents }) => Object.entries(accents))),
    darkApp: dark.length > surveys.length / 2,
  };
}

/** Clears a subtitle that has been read, once the page that it spoke of is gone. */
function subtitleEnds(taken: Fact[], newPages: number[], shifts: Shift[]): Fact[] {
  const said = factsOf(taken, 'subtitle', 'chapter');
  return said.flatMap((cue, index) => {
    if (cue.kind !== 'subtitle' || cue.text === null) return [];
    // By the take's clock: it is about the steps that came while it was being read.
    const read = cue.at + Math.max(readingTime(cue.text), cue.duration ?? 0);
    const gone = newPages.find((time) => time > cue.at);
    if (gone === undefined) return [];
    const at = retimed(shifts, Math.max(read, gone) - EPSILON);
    const next = retimed(shifts, said[index + 1]?.at ?? Infinity);
    return at < next - LEAST_SILENCE_MS ? [{ kind: 'subtitle', text: null, at } as const] : [];
  });
}

/** Ends a ring when the camera leaves, and rests the cursor when it is not needed. */
function tidying(facts: Fact[], moves: Move[]): Fact[] {
  const rings = factsOf(facts, 'highlight');
  const ringEnds = rings.flatMap(({ at: since, box }, index): Fact[] => {
    const leaves = moves.find(({ start }) => start > since)?.start ?? Infinity;
    const at = Math.max(since, leaves - RING_LEAD_MS);
    return box && at < (rings[index + 1]?.at ?? Infinity)
      ? [{ kind: 'highlight', box: null, at }]
      : [];
  });
  const uses = factsOf(facts, 'cursor', 'click', 'grip', 'menu', 'answer');
  const rests = uses.flatMap((cue, index): Fact[] => {
    const at = cue.at + ('duration' in cue ? cue.duration : 0) + CURSOR_LAG_MS;
    return (uses[index + 1]?.at ?? Infinity) > at + 600 ? [{ kind: 'idle', at }] : [];
  });
  return [...ringEnds, ...rests];
}

/**
 * A film that needed few moves is shorter than its steps suggest. It spends the `spare` time on a
 * longer look at the result of each action, and so has the length that was announced.
 */
function eased({ moves, shifts }: CameraPlan, passages: Passage[], spare: number): CameraPlan {
  const rests = passages
    .filter(
      ({ does, speed, from, until }) =>
        (does === 'acts' || does === 'browses') && speed < HURRIED_SPEED && until > from,
    )
    .map(({ until: at }) => ({ at, time: retimed(shifts, at - EPSILON) }))
    .filter(({ time }) => !moves.some(({ start, end }) => start < time && time < end - 1));
  const by = clamp(spare / (rests.length || 1), 0, PACING.camera.toPage);
  return {
    shifts: [...shifts, ...rests.map(({ at }) => ({ at, over: 0, by }))],
    moves: moves.map((move) => {
      const delay = by * rests.filter(({ time }) => time <= move.start).length;
      return { ...move, start: move.start + delay, end: move.end + delay };
    }),
  };
}

/** Plans a film from the facts of its take: a pure function. */
export function editFilm(
  taken: Fact[],
  endMs: number,
  lens: Lens,
  look: Look,
  announcedMs = 0,
): Edit {
  const passages = passagesOf(taken);
  const { beats, newPages, notes } = new BeatReader(lens, look).read(passages, endMs);
  const planned = planCamera(lens, beats, lullsOf(passages, endMs));
  const lacks =
    LEAST_SHARE * 1000 * Math.round(announcedMs / 1000) - retimed(planned.shifts, endMs);
  const { moves, shifts } = eased(planned, passages, lacks);
  const facts = taken.map((fact): Fact => {
    // A pause comes after the end of one step, and before the start of the next.
    const ends = fact.kind === 'step' || fact.kind === 'survey' || fact.kind === 'moved';
    const at = retimed(shifts, fact.at - (ends && fact.at > 0 ? EPSILON : 0));
    return fact.kind === 'highlight' ? { ...fact, at, note: notes.get(fact) } : { ...fact, at };
  });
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
