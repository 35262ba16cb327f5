import { graphemesOf, PACING, readingTime } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { NativeDialog } from '../overlay/cues.js';
import type { Actor } from './perform/actor.js';
import { ShowrunnerError } from '../support/errors.js';
import { documentsIn } from './frames.js';
import type { Session } from './session.js';

type Answer = StepOf<'dialog'>['answer'];

/** The steps that can stand between a dialog's opening and its answer. */
const BETWEEN = ['subtitle', 'wait', 'dialog'];

/**
 * A native dialog would freeze the page, and the player with it. So the page gets the demo's answer
 * at once, and the dialog is drawn when its step comes. One that the demo does not answer is the
 * viewer's to answer.
 */
export class Dialogs {
  private readonly answering = new WeakSet<Document>();
  private active = true;

  constructor(private readonly session: Session) {
    this.intercept();
  }

  /** Covers frames that have loaded since. */
  intercept(): void {
    for (const page of documentsIn(document)) {
      const view = page.defaultView;
      if (!view || this.answering.has(page)) continue;
      this.answering.add(page);
      for (const type of ['alert', 'confirm', 'prompt'] as const) {
        const native = view[type].bind(view) as (...given: unknown[]) => unknown;
        const standIn = (...given: unknown[]): unknown => {
          const answer = this.upcoming();
          if (answer === undefined) return native(...given);
          const [message = '', defaultValue = ''] = given.map((text) => String(text ?? ''));
          const dialog = { type, host: location.host, message, defaultValue };
          this.session.dialogs.push(dialog);
          return resultOf(dialog, answer);
        };
        Object.assign(view, { [type]: standIn });
      }
    }
  }

  async show(actor: Actor, { answer }: StepOf<'dialog'>): Promise<void> {
    const { overlay } = actor;
    const { dialogs } = this.session;
    const dialog = await actor.until(
      () =>
        dialogs[0] ??
        new ShowrunnerError('STEP_FAILED', 'No dialog opened for this step to answer.'),
    );
    const text = typeof answer === 'string' ? undefined : answer.text;
    const duration = PACING.answer + graphemesOf(text ?? '').length * PACING.perChar;
    overlay.cue({ kind: 'dialog', dialog });
    await actor.pass(Math.min(PACING.dialogReading, readingTime(dialog.message) * 0.7));
    overlay.cue({ kind: 'answer', accept: answer !== 'dismiss', text, duration });
    await actor.pass(duration);
    overlay.cue({ kind: 'dialog', dialog: null });
    dialogs.shift();
  }

  close(): void {
    this.active = false;
  }

  private upcoming(): Answer | undefined {
    const { script, next, dialogs } = this.session;
    const ahead = script.steps.slice(next);
    const end = ahead.findIndex((step) => !BETWEEN.includes(step.kind));
    const answers = ahead
      .slice(0, end < 0 ? undefined : end)
      .filter((step) => step.kind === 'dialog');
    return this.active ? answers[dialogs.length]?.answer : undefined;
  }
}

function resultOf({ type, defaultValue }: NativeDialog, answer: Answer): unknown {
  if (type === 'alert') return undefined;
  if (type === 'confirm') return answer !== 'dismiss';
  if (answer === 'dismiss') return null;
  return answer === 'accept' ? defaultValue : answer.text;
}
