import type { TargetField } from '../demo/step-targets.js';
import type { Need } from '../dom/scroll.js';
import { conclude } from './settle/settle.js';
import { PACING, scrollTime } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import type { Act } from './engine/act.js';
import type { Aimed, Found } from './targets/found.js';
import { look, placeOf, resolved } from './targets/locate.js';
import { reveal, scrollAsPlanned } from './targets/reach.js';

export function bringIntoView(
  act: Act,
  target: Target,
  need: Need = 'start',
  field?: TargetField,
): Promise<Found> {
  return act.until(() => show(act, { target, field }, need));
}

async function show(act: Act, aimed: Aimed, need: Need): Promise<Found> {
  await reveal(act, await look(act, aimed), need);
  // Found anew, in case the scroll made the app draw it again.
  const found = await look(act, aimed);
  await resolved(act, aimed, found);
  return found;
}

/** Pages on through a list until it draws the target. */
function scrollTo(act: Act, target: Target): Promise<Found> {
  return act.until(async () => {
    const { place, local } = await placeOf(act, { target });
    const { probe } = place;
    const isMissing = !act.pinned.target && (await probe.find(local, false)).length === 0;
    if (
      isMissing &&
      (await probe.planPaging(typeof local === 'string' ? undefined : local.within))
    ) {
      await scrollAsPlanned(act, (share) => act.input(() => probe.scroll(share)), PACING.paging);
    }
    return show(act, { target }, 'middle');
  });
}

export async function scroll(act: Act, { target, by }: StepOf<'scroll'>): Promise<void> {
  const found =
    target === undefined
      ? undefined
      : await (by === undefined ? scrollTo(act, target) : bringIntoView(act, target, 'part'));
  if (by !== undefined) {
    const inner = await found?.content();
    const { probe } = inner ?? found ?? act.top;
    const way = await probe.planScrollBy(by, inner ? undefined : found?.id);
    if (way) {
      await scrollAsPlanned(act, (share) => act.input(() => probe.scroll(share)), scrollTime(way));
    } else if (by !== 0) act.notes.push('Nothing scrolled: there is no further to go that way.');
  }
  act.committed = true;
  await conclude(act);
}
