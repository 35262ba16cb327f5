import { escapeText, mapText, withoutRunId } from '../../demo/interpolate.js';
import { LIMITS } from '../../demo/limits.js';
import { hasRef, targetsOf, withTarget, type TargetField } from '../../demo/step-targets.js';
import type { Step } from '../../demo/steps.js';
import { isNarration } from '../../demo/traits.js';
import { ShowrunnerError, messageOf, throwIfCancelled } from '../../support/errors.js';
import { shortAddress } from '../addresses.js';
import { nextOf } from '../audit.js';
import { joinCasts } from '../casts.js';
import type { Run } from '../run.js';
import type { Draft } from './draft.js';
import { generalize, hideSecrets, type Origins } from '../../seed/generalize.js';
import type { DraftEditor } from './editor.js';
import { watchStep, type Disturbance } from './put-back.js';

export interface Performed {
  /** The steps that happened, as the draft now has them, each with its number there. */
  done: { number: number; step: Step; skipped?: boolean }[];
  /** Why the step after those did not. */
  failure?: string;
  /** That step changed the page all the same. */
  disturbance?: Disturbance;
}

export function originsOf({ seed, added }: Draft): Origins {
  return { seed: joinCasts(seed?.runsOnce ? undefined : seed, added), env: process.env };
}

/** A step from an agent, as a file should hold it. */
export function portable(step: Step, draft: Draft, baseUrl: string): Step {
  if (isNarration(step)) return hideSecrets(step, process.env);
  const isWhole = step.kind === 'goto' && !step.url.includes('${');
  return generalize(
    isWhole ? { ...step, url: shortAddress(step.url, baseUrl) } : step,
    originsOf(draft),
  );
}

/** `step` with each ref, and the `restated` target, replaced by the target that the stage found for it in `durable`. */
export function withoutRefs(step: Step, durable: Step, draft: Draft, restated?: TargetField): Step {
  const found = targetsOf(durable);
  return targetsOf(step).reduce((result, { field, target }) => {
    const steady = found.find((other) => other.field === field)?.target;
    if ((!hasRef(target) && field !== restated) || steady === undefined) return result;
    return withTarget(
      result,
      field,
      generalize(mapText(steady, escapeText), originsOf(draft), field),
    );
  }, step);
}

/** An agent copies from the page what this run's id has made, and so does a ref. */
function forAnyRun(step: Step, { values: { runId } }: Run): Step {
  const isAffected = JSON.stringify(step) !== withoutRunId(JSON.stringify(step), runId);
  return isAffected ? mapText(step, (text) => withoutRunId(text, runId)) : step;
}

const WAIT_SLICE_MS = 1000;

/** A step that has begun is seen through, so that the draft stays true. Only a long wait can be cut short. */
async function tryStep(
  run: Run,
  step: Step,
  { offCamera, next }: { offCamera: boolean; next?: Step },
  signal?: AbortSignal,
): ReturnType<Run['perform']> {
  const options = { authoring: true, offCamera, next };
  if (step.kind !== 'wait' || step.ms <= WAIT_SLICE_MS) return run.perform(step, options);
  for (let left = step.ms; left > 0; left -= WAIT_SLICE_MS) {
    throwIfCancelled(signal);
    await run.perform({ kind: 'wait', ms: Math.min(left, WAIT_SLICE_MS) }, options);
  }
  return { step, notes: [], warnings: [] };
}

/** Does steps in order, adding each to the draft once it has happened. Stops at the first failure. */
export async function performSteps(
  editor: DraftEditor,
  run: Run,
  steps: Step[],
  section: 'setup' | 'steps',
): Promise<Performed> {
  const done: Performed['done'] = [];
  for (const [index, given] of steps.entries()) {
    const draft = editor.requireDraft();
    const step = portable(given, draft, run.baseUrl);
    const disturbance = await watchStep(run, step);
    let outcome;
    try {
      throwIfCancelled(editor.signal);
      if (draft.demo[section].length >= LIMITS.steps) {
        throw new ShowrunnerError(
          'LIMIT_EXCEEDED',
          `A demo can have ${LIMITS.steps} steps. Save this one.`,
        );
      }
      const manner = { offCamera: section === 'setup', next: nextOf(steps.slice(index + 1)) };
      outcome = await tryStep(run, step, manner, editor.signal);
    } catch (error) {
      if (!run.stage.closed) {
        const hint = await run.time.hint(messageOf(error));
        const failure = [messageOf(error), hint].filter(Boolean).join('\n');
        return { done, failure, disturbance: await disturbance() };
      }
      await editor.closePage();
      return { done, failure: editor.browserGone().message };
    }
    const durable = withoutRefs(step, outcome.step, draft, outcome.restated);
    const saved = forAnyRun(durable, run);
    editor.collector.keep(saved);
    const list = [...draft.demo[section], saved];
    const demo = { ...draft.demo, [section]: list };
    await editor.keep({ ...draft, demo, added: run.added, unsaved: true });
    editor.notes.push(...outcome.notes);
    done.push({ number: list.length, step: saved, skipped: outcome.skipped });
  }
  return { done };
}
