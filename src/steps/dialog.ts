import { conclude } from './settle/settle.js';
import { PACING, graphemesOf, readingTime } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import { NotYet, StepError } from './engine/errors.js';

export async function dialog(act: Act, { answer }: StepOf<'dialog'>): Promise<void> {
  const { driver, options } = act.stage;
  const open = await act.until(async () => {
    if (driver.dialog) return driver.dialog;
    const message =
      'No alert, confirm or prompt is open. For a dialog that is part of the page, click its button.';
    throw new NotYet(() => new StepError('STEP_FAILED', message));
  });
  const text = typeof answer === 'object' ? answer.text : undefined;
  if (text !== undefined && open.type !== 'prompt') {
    throw new StepError(
      'STEP_FAILED',
      `The ${act.stage.describeDialog()} takes no text. Use accept or dismiss.`,
    );
  }
  const accept = answer !== 'dismiss';
  const shown = text && options.secrets.redact(text);
  const duration = act.paced ? PACING.answer + graphemesOf(shown ?? '').length * PACING.perChar : 0;
  await act.pass(Math.min(PACING.dialogReading, readingTime(open.message) * 0.7));
  await act.cue({ kind: 'answer', accept, text: shown, duration });
  await act.pass(duration);
  act.committed = true;
  await driver.answer(accept, text);
  await conclude(act);
}
