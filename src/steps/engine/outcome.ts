import { Gone } from '../../dom/protocol.js';
import { ShowrunnerError } from '../../support/errors.js';
import type { Act } from './act.js';
import { DialogOpen, StepError } from './errors.js';
import type { StageState } from './state.js';

/** What went wrong, in words for a user and without secrets. */
export function explained(stage: StageState, error: unknown): unknown {
  const { driver, options } = stage;
  if (driver.ending) return driver.ending;
  if (error instanceof DialogOpen) {
    return new StepError(
      'STEP_FAILED',
      `The ${stage.describeDialog()} is open and unanswered. Answer it first with a dialog step: accept, dismiss or {text}.`,
    );
  }
  if (error instanceof Gone) {
    return new StepError(
      'STEP_FAILED',
      'The page changed in the middle of the step. Put an expect before it that holds once the page is ready.',
    );
  }
  if (error instanceof ShowrunnerError) {
    error.message = options.secrets.mask(error.message);
    error.stack &&= options.secrets.mask(error.stack);
  }
  return error;
}

/** Sees an act through. One that opens a dialog has happened, though it never saw the page settle. */
export async function carryOut(act: Act, work: (act: Act) => Promise<unknown>): Promise<void> {
  const { driver } = act;
  try {
    if (driver.ending) throw driver.ending;
    await work(act);
  } catch (error) {
    if (!(error instanceof DialogOpen && act.committed)) throw explained(act.stage, error);
    await act.announce();
  } finally {
    driver.traffic.rest();
  }
}
