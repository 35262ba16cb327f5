import type { Stage, StageOptions } from '../browser/stage.js';
import type { StepAddress } from '../demo/demo.js';
import type { Values } from '../demo/interpolate.js';
import type { Step } from '../demo/steps.js';
import type { Observation } from './effect.js';

/** What a hook may use of the run that calls it. */
export interface RunView {
  stage: Stage;
  values: Values;
}

/** Where a run lets a lock file be made and targets be mended. */
export interface Hooks {
  onResolved: NonNullable<StageOptions['onResolved']>;
  /** Hears what a step did, or with no step, what the opening of `start_at` did. */
  onObserved(step: Step | undefined, seen: Observation, run: RunView): void;
  /** Stands in for each step of a play-through, and calls `perform` with it or with a mended one. */
  aroundStep(
    step: Step,
    perform: (step: Step) => Promise<void>,
    context: { at: StepAddress; run: RunView },
  ): Promise<void>;
}
