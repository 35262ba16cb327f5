import type { Target } from '../../demo/target.js';
import type { Act } from '../engine/act.js';
import { NotYet, StepError } from '../engine/errors.js';
import { ifGone } from '../../dom/protocol.js';
import { ambiguous, missing, notAFrame } from './explain.js';
import { Found, type Aimed, type Place } from './found.js';

/** Two matches are often the old and the new element of a transition, but not for long. */
export const AMBIGUITY_MS = 1000;

/** Of several matches, these steps can only mean one of this sort. */
const SORTS: Partial<Record<string, 'field' | 'list' | 'box'>> = {
  type: 'field',
  fill: 'field',
  select: 'list',
  check: 'box',
  uncheck: 'box',
};
const MOST_SIFTED = 20;

/** The frame that a target names, itself or through its `within`, and the rest of it. */
export function splitFrame(target: Target): { frame?: Target; local: Target } {
  if (typeof target === 'string') return { local: target };
  const { frame, ...local } = target;
  if (local.within === undefined) return { frame, local };
  const outer = splitFrame(local.within);
  return { frame: frame ?? outer.frame, local: { ...local, within: outer.local } };
}

/** The frame to search, and what to search it for. Throws NotYet. */
export async function placeOf(
  act: Act,
  { target, field }: Aimed,
): Promise<{ place: Place; local: Target }> {
  const { frame, local } = splitFrame(target);
  if (frame === undefined) return { place: act.top, local };
  const place = await (await search(act, { target: frame, field })).content();
  if (!place) throw new NotYet(() => notAFrame(act, { target: frame, field }));
  return { place, local };
}

export async function matchesOf(act: Act, aimed: Aimed, hidden = false): Promise<Found[]> {
  const { place, local } = await placeOf(act, aimed);
  return (await place.probe.find(local, hidden)).map((id) => new Found(place, id, local));
}

async function search(act: Act, aimed: Aimed, orHidden = false): Promise<Found> {
  let matches = await matchesOf(act, aimed);
  if (matches.length === 0 && orHidden) matches = await matchesOf(act, aimed, true);
  const sort = SORTS[aimed.kind ?? ''];
  if (sort && matches.length > 1 && matches.length <= MOST_SIFTED) {
    const suits = await Promise.all(matches.map(({ probe, id }) => probe.suits(id, sort)));
    if (suits.includes(true)) matches = matches.filter((_match, at) => suits[at]);
  }
  const [found, another] = matches;
  if (another) throw new NotYet(() => ambiguous(act, aimed, matches), AMBIGUITY_MS);
  if (!found) throw new NotYet(async () => missing(act, aimed, await placeOf(act, aimed)));
  return found;
}

/** One look for the one element that a step's target means. Throws NotYet. */
export async function look(
  act: Act,
  { target, kind, field = 'target', find }: Aimed,
  { orHidden = false } = {},
): Promise<Found> {
  if (find) return find();
  const pinned = field && act.pinned[field];
  if (!field || !pinned) return search(act, { target, kind, field }, orHidden);
  const { probe, id, place } = pinned;
  const standing = await probe.standing(id).catch(ifGone('stale'));
  if (standing === 'stale') {
    throw new StepError(
      'TARGET_MISSING',
      "The ref's element left the page just now. Take a new snapshot.",
      field,
    );
  }
  if (orHidden || standing === 'visible') return new Found(place, id, splitFrame(target).local);
  const message = "The ref's element is hidden now. Show it first, or take a new snapshot.";
  throw new NotYet(() => new StepError('TARGET_MISSING', message, field), AMBIGUITY_MS);
}

/** Notes that a step is about to act on this element. */
export async function resolved(act: Act, { field = 'target' }: Aimed, found: Found): Promise<void> {
  act.frames.add(found.place.frame);
  if (field) await act.stage.options.onResolved?.(field, found);
}
