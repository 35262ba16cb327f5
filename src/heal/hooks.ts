import type { Stage, StageOptions } from '../browser/stage.js';
import type { StepAddress } from '../demo/demo.js';
import type { Values } from '../demo/interpolate.js';
import type { Step } from '../demo/steps.js';

/** What a hook may use of the run that calls it. */
export interface RunView {
  stage: Stage;
  values: Values;
}

/** Where a run lets notes be taken and targets be mended. */
export interface Hooks {
  onResolved: NonNullable<StageOptions['onResolved']>;
  /** Stands in for each step of a play-through, and calls `perform` with it or with a mended one. */
  aroundStep(
    step: Step,
    perform: (step: Step) => Promise<void>,
    context: { at: StepAddress; run: RunView },
  ): Promise<void>;
}
