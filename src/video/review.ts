import { graphemesOf, PACING, readingTime } from '../demo/pacing.js';
import type { Box } from '../overlay/cues.js';
import { contains, grow } from '../overlay/geometry.js';
import { seconds } from '../support/wording.js';
import type { Beat } from './film/beat.js';
import type { Move } from './film/camera.js';
import type { Lens, View } from './film/framing.js';
import { factsOf, passagesOf } from './film/passages.js';
import type { Fact } from './take.js';

/** About two seconds more than a glance. */
const LONGEST_SUBTITLE = 90;
const DEAD_AIR_MS = 2500;
/** The width of a video on a landing page. */
const SMALL_PLAYER = 700;

export interface Screening {
  /** At the video's times. */
  facts: Fact[];
  /** When the app's picture changed. */
  changes: number[];
  durationMs: number;
  lens: Lens;
  /** The picture's, in the lens's pixels. */
  width: number;
  /** Each beat, and what the camera showed of it. */
  seen: { beat: Beat; view: View }[];
  /** A film's camera. */
  moves?: Move[];
}

const stepsOf = (indexes: number[]): string =>
  `Step${indexes.length > 1 ? 's' : ''} ${indexes.map((index) => index + 1).join(', ')}`;

function smallText({ seen, lens, moves, width }: Screening): string[] {
  const shown = SMALL_PLAYER / width;
  const needed = lens.legible * shown;
  const small = seen
    .map(({ beat, view }) => ({ beat, height: beat.size * view.scale * shown }))
    .filter(({ beat, height }) => beat.acted && height < 0.995 * needed);
  if (small.length === 0) return [];
  const least = Math.min(...small.map(({ height }) => height)).toFixed(1);
  const advice = moves
    ? 'Ring or zoom in on a smaller part, or use a smaller viewport.'
    : 'Set video.look to film, or zoom in.';
  const steps = stepsOf([...new Set(small.map(({ beat }) => beat.step))]);
  return [
    `${steps}: text too small, down to ${least} px with the video ${SMALL_PLAYER} px wide, where ${Math.round(needed)} are needed. ${advice}`,
  ];
}

function clipped({ seen, lens }: Screening): string[] {
  const isCut = (box: Box, { crop }: View): boolean => !contains(grow(crop, 2), box);
  return seen.flatMap(({ beat: { step, asked, scale }, view }) => {
    if (!asked || !isCut(asked, view)) return [];
    const advice =
      scale && contains(grow(lens.window, 2), asked)
        ? "Lower the zoom's scale, or leave it out."
        : 'Aim at a smaller part of it.';
    return `${stepsOf([step])}: the subject is clipped by the edge of the picture. ${advice}`;
  });
}

function longSubtitles({ facts }: Screening): string[] {
  return passagesOf(facts).flatMap(({ index, facts: own }) =>
    factsOf(own, 'subtitle').flatMap(({ text }) => {
      const { length } = graphemesOf(text ?? '');
      if (length <= LONGEST_SUBTITLE) return [];
      return `${stepsOf([index])}: subtitle too long, at ${length} characters and ${seconds(readingTime(text!))} to read. Split it, or cut it to ${LONGEST_SUBTITLE}.`;
    }),
  );
}

/** Stretches in which nothing moves and there is nothing new to read. */
function deadAir({ facts, changes, durationMs, moves = [] }: Screening): string[] {
  const lasts = (fact: Fact): number => {
    if (fact.kind === 'subtitle')
      return Math.max(fact.text ? readingTime(fact.text) : 0, fact.duration ?? 0);
    if (fact.kind === 'highlight' && fact.box) return readingTime(fact.note?.text ?? '');
    if (fact.kind === 'download') return PACING.download;
    return 'duration' in fact ? fact.duration : 0;
  };
  const busy = [
    ...facts.flatMap((fact) =>
      ['step', 'survey', 'idle'].includes(fact.kind) ? [] : { at: fact.at, ms: lasts(fact) },
    ),
    ...moves.map(({ start, end }) => ({ at: start, ms: end - start })),
    ...[...changes, durationMs].map((at) => ({ at, ms: 0 })),
  ].sort((a, b) => a.at - b.at);
  const ends = factsOf(facts, 'step');
  let quietSince = 0;
  return busy.flatMap(({ at, ms }) => {
    const [since, quiet] = [quietSince, at - quietSince];
    quietSince = Math.max(quietSince, at + ms);
    const step = ends.find((end) => end.at > since + quiet / 2) ?? ends.at(-1);
    if (quiet < DEAD_AIR_MS || !step) return [];
    return `${stepsOf([step.index])}: ${seconds(quiet)} of dead air from ${seconds(since)}. Shorten the wait, hurry it with speed, or say something.`;
  });
}

/** What is measurably wrong with a video, each with its steps and its remedy. */
export function review(screening: Screening): string[] {
  return [smallText, longSubtitles, deadAir, clipped].flatMap((check) => check(screening));
}
