import { PACING } from '../../demo/pacing.js';
import type { StepOf } from '../../demo/steps.js';
import type { Target } from '../../demo/target.js';
import { findToActOn } from '../../dom/find.js';
import { planPaging, planScrollBy } from '../../dom/scroll.js';
import { missing, type Actor } from './actor.js';

/** Pages on through a virtual list until it draws the target. */
function seek(actor: Actor, target: Target, timeout?: number): Promise<void> {
  const within = typeof target === 'string' ? undefined : target.within;
  return actor.until(async () => {
    if (findToActOn(target).length > 0) return undefined;
    const paging = planPaging((within && findToActOn(within)[0]) || document.documentElement);
    if (paging) await actor.pass(PACING.paging, paging);
    return missing(target);
  }, timeout);
}

export async function scroll(
  actor: Actor,
  { target, by, timeout }: StepOf<'scroll'>,
): Promise<void> {
  if (target !== undefined && by === undefined) await seek(actor, target, timeout);
  const element = target === undefined ? null : await actor.find({ target, timeout });
  if (element && by === undefined) await actor.bringIntoView(element, true);
  else await actor.scroll(planScrollBy(element, by ?? 0));
}
