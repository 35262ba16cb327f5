import { PACING, graphemesOf, readingTime } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import type { Backstage } from './engine/state.js';
import { NotYet, StepError } from './engine/errors.js';

/** `confirm dialog "Delete it?"`, for messages. */
export function describeDialog(stage: Backstage): string {
  const { dialog } = stage.tabs;
  return dialog ? `${dialog.type()} dialog ${stage.quote(dialog.message(), 300)}` : 'dialog';
}

export function unanswered(stage: Backstage): StepError {
  return new StepError(
    'STEP_FAILED',
    `The ${describeDialog(stage)} is open and unanswered. Answer it first with a dialog step: accept, dismiss or {text}.`,
  );
}

export async function dialog(act: Act, { answer }: StepOf<'dialog'>): Promise<void> {
  const { tabs, options, requests } = act.stage;
  const open = await act.until(async () => {
    if (tabs.dialog) return tabs.dialog;
    const message =
      'No alert, confirm or prompt is open. For a dialog that is part of the page, click its button.';
    throw new NotYet(() => new StepError('STEP_FAILED', message));
  });
  const text = typeof answer === 'object' ? answer.text : undefined;
  if (text !== undefined && open.type() !== 'prompt') {
    throw new StepError(
      'STEP_FAILED',
      `The ${describeDialog(act.stage)} takes no text. Use accept or dismiss.`,
    );
  }
  const accept = answer !== 'dismiss';
  const shown = text && options.secrets.redact(text);
  const duration = act.paced ? PACING.answer + graphemesOf(shown ?? '').length * PACING.perChar : 0;
  await act.pass(Math.min(PACING.dialogReading, readingTime(open.message()) * 0.7));
  await act.cue({ kind: 'answer', accept, text: shown, duration });
  await act.pass(duration);
  tabs.dialog = undefined;
  act.committed = true;
  // In a window, a person may have answered it already.
  await requests
    .during(() => (accept ? open.accept(text ?? open.defaultValue()) : open.dismiss()))
    .catch(() => {});
  await act.conclude();
}
