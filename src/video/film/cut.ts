import { PACING, readingTime } from '../../demo/pacing.js';
import { accentOf, inkOn } from '../../overlay/brand.js';
import type { Look } from '../../overlay/look.js';
import type { Setting } from '../../overlay/theme.js';
import type { Survey } from '../survey.js';
import type { Cut, Fact } from '../take.js';
import { BeatReader } from './beats.js';
import { planCamera, type Beat, type Lull, type Move } from './camera.js';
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

/** In milliseconds: how long after its last use the cursor fades, and a ring before the camera leaves. */
const FADES = { cursor: 1400, ring: 200 };
const EPSILON = 1e-3;

function lullsOf(passages: Passage[]): Lull[] {
  return passages.flatMap(({ from, facts }) => {
    const [next] = factsOf(facts, 'subtitle', 'chapter');
    const at = Math.max(from, PACING.opening);
    return next && next.at > at + 1 ? [{ at: at + EPSILON, ms: next.at - at - 2 * EPSILON }] : [];
  });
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
function subtitleEnds(facts: Fact[], newPages: number[]): Fact[] {
  const said = factsOf(facts, 'subtitle', 'chapter');
  return said.flatMap((cue, index) => {
    if (cue.kind !== 'subtitle' || cue.text === null) return [];
    const read = cue.at + Math.max(readingTime(cue.text), cue.duration ?? 0);
    const at = Math.max(read, newPages.find((time) => time > cue.at) ?? Infinity);
    return at < (said[index + 1]?.at ?? Infinity) - 400
      ? [{ kind: 'subtitle', text: null, at } as const]
      : [];
  });
}

/** Ends a ring when the camera leaves, and rests the cursor when it is not needed. */
function tidying(facts: Fact[], moves: Move[]): Fact[] {
  const rings = factsOf(facts, 'highlight');
  const ringEnds = rings.flatMap(({ at: since, box }, index): Fact[] => {
    const leaves = moves.find(({ start }) => start > since)?.start ?? Infinity;
    const at = Math.max(since, leaves - FADES.ring);
    return box && at < (rings[index + 1]?.at ?? Infinity)
      ? [{ kind: 'highlight', box: null, at }]
      : [];
  });
  const uses = factsOf(facts, 'cursor', 'click', 'grip', 'menu', 'answer');
  const rests = uses.flatMap((cue, index): Fact[] => {
    const at = cue.at + ('duration' in cue ? cue.duration : 0) + FADES.cursor;
    return (uses[index + 1]?.at ?? Infinity) > at + 600 ? [{ kind: 'idle', at }] : [];
  });
  return [...ringEnds, ...rests];
}

/** Plans a film from the facts of its take: a pure function. */
export function editFilm(taken: Fact[], endMs: number, lens: Lens, look: Look): Edit {
  const passages = passagesOf(taken);
  const { beats, newPages, notes } = new BeatReader(lens, look).read(passages, endMs);
  const { moves, shifts } = planCamera(lens, beats, lullsOf(passages));
  const facts = taken.map((fact): Fact => {
    // A pause comes after the end of one step, and before the start of the next.
    const ends = fact.kind === 'step' || fact.kind === 'survey' || fact.kind === 'moved';
    const at = retimed(shifts, fact.at - (ends && fact.at > 0 ? EPSILON : 0));
    return fact.kind === 'highlight' ? { ...fact, at, note: notes.get(fact) } : { ...fact, at };
  });
  const durationMs = retimed(shifts, endMs);
  const added = [
    ...subtitleEnds(
      facts,
      newPages.map((time) => retimed(shifts, time)),
    ),
    ...tidying(facts, moves),
  ];
  return {
    cut: { moves, setting: settingOf(factsOf(taken, 'survey').map(({ survey }) => survey)) },
    beats,
    facts: [...facts, ...added.filter(({ at }) => at < durationMs)].sort((a, b) => a.at - b.at),
    shifts,
    durationMs,
  };
}
