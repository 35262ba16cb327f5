import type { Step, StepKind, Traits } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import type { Theme } from '../overlay/look.js';
import type { Limit } from './limits.js';

/** Stands in for a step that a page cannot do, whose content is never sent to one. */
export interface UnplayableStep extends Pick<Limit, 'then' | 'reason'> {
  kind: 'unplayable';
}

export type PlayerStep = Step | UnplayableStep;

/** What the player fetches from `demos/NAME/script.json`, beside its own URL. */
export interface PlayerScript {
  version: 1;
  name: string;
  title: string;
  startAt: string;
  theme: Theme;
  /** What `setup` blurs. The rest of it is left out, since the viewer is signed in already. */
  blurred: Target[];
  dismiss?: Target[];
  /** One for each of the demo's `steps`, interpolated. */
  steps: PlayerStep[];
  /** Lets the player ask the library to run the demo's `seed` steps. */
  seedToken?: string;
  /** The kinds that may stand between a dialog's opening and its answer. */
  duringDialog: StepKind[];
  /** What each kind does. The player carries no schemas to tell it. */
  does: Record<StepKind, Traits<Step>['does']>;
}
