import { describeTarget, targetsOf } from '../demo/step-targets.js';
import type { Step } from '../demo/steps.js';
import { ifGone } from '../dom/protocol.js';
import type { Act } from './engine/act.js';
import { NotYet } from './engine/errors.js';
import { settle } from './settle/settle.js';
import { matchesOf } from './targets/locate.js';

async function absentTarget(act: Act, step: Step): Promise<string | undefined> {
  // A drop zone may appear only once the drag is under way.
  for (const aimed of targetsOf(step).filter(({ field }) => field !== 'to')) {
    const count = (hidden: boolean): Promise<number> =>
      matchesOf(act, aimed, hidden).then(
        (found) => found.length,
        (error: unknown) => (error instanceof NotYet ? 0 : ifGone(0)(error)),
      );
    // File inputs are hidden as a rule.
    if (!(await count(false)) && !(step.kind === 'upload' && (await count(true))))
      return describeTarget(aimed.target);
  }
  return undefined;
}

/** Marks an optional step as skipped if the settled page lacks its target. A blur needs no match. */
export async function skips(act: Act, step: Step): Promise<boolean> {
  if (!('optional' in step && step.optional) || step.kind === 'blur') return false;
  await settle(act);
  const absent = await absentTarget(act, step);
  if (absent)
    act.notes.push(`Skipped the optional ${step.kind}: the page does not show ${absent}.`);
  return (act.skipped = absent !== undefined);
}
