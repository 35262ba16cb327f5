import type { StepOf } from '../demo/steps.js';
import type { NativeDialog } from '../overlay/cues.js';
import { documentsIn } from '../dom/tree.js';
import type { Session } from './session.js';

type Answer = StepOf<'dialog'>['answer'];

/**
 * A native dialog would freeze the page, and the player with it. So the page gets the demo's answer
 * at once, and the dialog is drawn when its step comes. One that the demo does not answer is the
 * viewer's to answer.
 */
export class Dialogs {
  private readonly answering = new WeakSet<Document>();
  private active = true;
  /** Those that have been answered, but not yet drawn. */
  readonly unshown: NativeDialog[];
  /** The first step that has not happened, or Infinity while the viewer does the steps. */
  next = (): number => (this.session.tour ? Infinity : this.session.next);

  constructor(private readonly session: Session) {
    this.unshown = session.dialogs;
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
          this.unshown.push(dialog);
          return resultOf(dialog, answer);
        };
        Object.assign(view, { [type]: standIn });
      }
    }
  }

  close(): void {
    this.active = false;
  }

  private upcoming(): Answer | undefined {
    const { steps, duringDialog } = this.session.script;
    const ahead = steps.slice(this.next());
    const end = ahead.findIndex((step) => !duringDialog.some((kind) => kind === step.kind));
    const answers = ahead
      .slice(0, end < 0 ? undefined : end)
      .filter((step) => step.kind === 'dialog');
    return this.active ? answers[this.unshown.length]?.answer : undefined;
  }
}

function resultOf({ type, defaultValue }: NativeDialog, answer: Answer): unknown {
  if (type === 'alert') return undefined;
  if (type === 'confirm') return answer !== 'dismiss';
  if (answer === 'dismiss') return null;
  return answer === 'accept' ? defaultValue : answer.text;
}
