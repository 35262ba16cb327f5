import { createLook } from '../overlay/look.js';
import { measure } from './compose/fonts.js';
import type { Beat } from './film/beat.js';
import { BeatReader } from './film/beats.js';
import { viewAt, type Move } from './film/camera.js';
import { editFilm, RING_LEAD_MS } from './film/cut.js';
import { passagesOf } from './film/passages.js';
import { retimed, retimedPictures } from './film/retime.js';
import { plainLens } from './film/zoom.js';
import type { Plan } from './plan.js';
import { review, type Screening } from './review.js';
import { Storyboard } from './storyboard.js';
import { isCue, type Composable, type Fact, type Still } from './take.js';

/** A whole take, made ready for the composer. */
export interface Edited {
  /** All but the pictures, in order of time. */
  events: Composable[];
  /** The video's time for each picture. */
  pictureTimes: number[];
  durationMs: number;
  notes: string[];
}

/** A still of a step shows the camera at rest: where that step sends it, or before the next does. */
function atRest(still: Still, moves: Move[]): Still {
  const { step, at } = still;
  if (step === undefined) return still;
  const own = moves.findLast((move) => move.step <= step);
  const next = moves.find((move) => move.step > step);
  const arrives = own?.isHidden ? 0 : (own?.end ?? 0);
  return {
    ...still,
    at: Math.min(Math.max(at, arrives), (next?.start ?? Infinity) - RING_LEAD_MS),
  };
}

/** The middle of the time for which the camera has to rest on a beat. */
const momentOf = ({ from, until, appears }: Beat): number =>
  appears === undefined ? (from + until) / 2 : from;

function stillsOf(plan: Plan, facts: Fact[], durationMs: number): Still[] {
  const storyboard = new Storyboard(plan.estimateMs);
  return [...facts.flatMap((fact) => storyboard.add(fact)), ...storyboard.end(durationMs)];
}

/** Plans a film's camera, or leaves a plain take as it is; and reviews either. */
export function edit(plan: Plan, taken: Fact[], shotTimes: number[], endMs: number): Edited {
  const { viewport } = plan.request;
  const look = createLook(plan.theme, viewport, measure);
  const facts = taken.toSorted((a, b) => a.at - b.at);
  const finish = (screening: Screening, extra: Composable[]): Edited => ({
    events: [...extra, ...screening.facts.filter(isCue)].sort((a, b) => a.at - b.at),
    pictureTimes: screening.changes,
    durationMs: screening.durationMs,
    notes: review(screening),
  });

  if (plan.film) {
    const { lens } = plan.film;
    const { cut, beats, shifts, ...film } = editFilm(facts, endMs, lens, look, plan.estimateMs);
    const seen = beats.map((beat) => ({
      beat,
      view: viewAt(cut.moves, retimed(shifts, momentOf(beat))),
    }));
    const atEnds = stillsOf(plan, film.facts, film.durationMs);
    const stills = atEnds.map((still) => atRest(still, cut.moves));
    // A preview has only the picture at a step's end, and the camera may have left by then.
    const inTime = (time: number): number =>
      stills.reduce(
        (soonest, { at }, index) =>
          atEnds[index]!.at + 1 >= time ? Math.min(soonest, at) : soonest,
        time,
      );
    const times = retimedPictures(shifts, shotTimes);
    const changes = plan.request.preview ? times.map(inTime) : times;
    return finish(
      { ...film, changes, lens, width: plan.film.screen.width, seen, moves: cut.moves },
      [{ kind: 'cut', at: 0, cut }, ...stills],
    );
  }
  const lens = plainLens(viewport);
  const scene = plan.newScene();
  for (const cue of facts.filter(isCue)) scene.add(cue);
  const { beats } = new BeatReader(lens, look).read(passagesOf(facts), endMs);
  const seen = beats.map((beat) => {
    const { x, y, scale } = scene.at(momentOf(beat)).heading;
    const crop = { x, y, width: viewport.width / scale, height: viewport.height / scale };
    return { beat, view: { crop, scale: scale * (plan.frame?.scale ?? 1) } };
  });
  const screening = {
    facts,
    changes: shotTimes,
    durationMs: endMs,
    lens,
    width: viewport.width,
    seen,
  };
  return finish(screening, stillsOf(plan, facts, endMs));
}
