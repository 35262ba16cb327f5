import { describeTarget, partsOf, type TargetField } from '../../demo/step-targets.js';
import type { Target, TargetQuery } from '../../demo/target.js';
import type { StageState } from '../engine/state.js';
import { StepError } from '../engine/errors.js';
import { ifGone } from '../../dom/protocol.js';
import { Found } from './found.js';

export function inFrame(target: Target, frame: Target): TargetQuery {
  if (typeof target !== 'string') return { ...target, frame };
  return target.startsWith('#') ? { css: target, frame } : { demo_id: target, frame };
}

/** The steadiest target that means this element alone, and gives no secret away. */
export async function durableTarget(stage: StageState, found: Found): Promise<Target> {
  for (let skip = 0; ; skip++) {
    const target = await found.probe.durable(found.id, skip);
    if (target === undefined)
      throw new StepError(
        'STEP_FAILED',
        'No target can name this element. Give it a data-demo-id.',
      );
    const text = JSON.stringify(target);
    if (stage.options.secrets.mask(text) !== text) continue;
    const { owner } = found.place;
    return owner ? inFrame(target, await durableTarget(stage, owner)) : target;
  }
}

/** The element that a ref was given for, or an error: never another element. */
export async function elementOfRef(
  stage: StageState,
  ref: string,
  field?: TargetField,
): Promise<Found> {
  const found = stage.refs.find(ref);
  if (
    found &&
    found.place.frame.isOnStage &&
    (await found.probe.standing(found.id).catch(ifGone('stale'))) !== 'stale'
  ) {
    const successor = await found.probe.successor(found.id).catch(ifGone(undefined));
    return successor === undefined ? found : new Found(found.place, successor);
  }
  const why = found
    ? 'is stale: its element has left the page, or now shows something else'
    : 'is not from a snapshot of this page';
  throw new StepError(
    'TARGET_MISSING',
    `The ref ${JSON.stringify(ref)} ${why}. Take a new snapshot.`,
    field,
  );
}

/** The target with a durable one in place of every ref, and the element if the whole was a ref. */
export async function withoutRefs(
  stage: StageState,
  target: Target,
  field?: TargetField,
): Promise<{ target: Target; found?: Found }> {
  if (typeof target === 'string') return { target };
  if (target.ref !== undefined) {
    const found = await elementOfRef(stage, target.ref, field);
    return { target: await durableTarget(stage, found), found };
  }
  const query = { ...target };
  for (const key of ['within', 'frame'] as const) {
    const part = query[key];
    if (part !== undefined) query[key] = (await withoutRefs(stage, part, field)).target;
  }
  return { target: query };
}

/** A warning for a target that only its position tells from its neighbours. */
export function fragilityOf(target: Target): string | undefined {
  if (!partsOf(target).some((part) => typeof part !== 'string' && part.nth !== undefined))
    return undefined;
  return `Only nth tells this element from others, so it was saved as ${describeTarget(target)}, which breaks when their order changes. Where the markup is the user's own, a data-demo-id would be steadier.`;
}
