import type { Step } from '../../demo/steps.js';
import { documentsIn } from '../../dom/tree.js';
import type { PlayerStep } from '../script.js';
import type { Session } from '../session.js';
import { deedOf, HEARD, type Deed } from './deed.js';

/**
 * Follows what the person does, one turn after another. It may run ahead of the tour: a click on
 * Save ends the typing before it, is a turn of its own, and may unload the page.
 */
export class Listener {
  /** The step after the last that the person has done. */
  reached = 0;
  /** While a step is done for them. */
  isDeaf = false;
  private awaited: { index: number; deed?: Deed } | undefined;
  /** One press makes several events, and does one step. */
  private isSpent = false;
  private readonly heard = new WeakSet<object>();

  constructor(
    private readonly session: Session,
    private readonly signal: AbortSignal,
  ) {
    this.spread();
  }

  /** Whether the person has done, or gone past, the step in progress. */
  get isAhead(): boolean {
    return this.reached > this.session.next;
  }

  /** Whether a person could do it with a pointer or keys. */
  knows(step: Step): boolean {
    return deedOf(step) !== undefined;
  }

  /** Whether the tour waits at this step. A dialog that the person opens, they answer. */
  isTurn(step: PlayerStep): boolean {
    if (step.kind === 'unplayable') return step.then === 'ask';
    return (
      this.knows(step) || (this.session.script.does[step.kind] === 'acts' && step.kind !== 'dialog')
    );
  }

  isDone(): boolean {
    this.spread();
    return this.isAhead || this.next()?.deed?.holds?.() === true;
  }

  /** The step in progress is over, whoever did it. */
  pass(): void {
    this.reached = Math.max(this.reached, this.session.next + 1);
  }

  /** Answers whether the event did a step. */
  hear(event: Event): boolean {
    if (!event.isTrusted || this.isDeaf || this.heard.has(event)) return false;
    this.heard.add(event);
    if (event.type === 'pointerdown' || event.type === 'keydown') this.isSpent = false;
    const isEcho = this.isSpent && /up|click/.test(event.type);
    for (let turn; !isEcho && (turn = this.next());) {
      const verdict = turn.deed?.hear(event);
      if (!verdict) break;
      this.reached = turn.index + 1;
      if (verdict === 'left') continue;
      this.isSpent = event.type !== 'pointerover';
      return true;
    }
    return false;
  }

  /** The turn to come, unless a step that the tour takes itself lies before it. */
  private next(): Listener['awaited'] {
    const from = Math.max(this.reached, this.session.next);
    const { steps } = this.session.script;
    const index = steps.findIndex(
      (step, at) => at >= from && (this.isTurn(step) || step.kind === 'goto'),
    );
    const step = steps[index];
    if (!step || step.kind === 'unplayable') return undefined;
    if (this.awaited?.index !== index) this.awaited = { index, deed: deedOf(step) };
    return this.awaited;
  }

  /** Covers frames that have loaded since. */
  private spread(): void {
    for (const page of documentsIn(document)) {
      if (this.heard.has(page)) continue;
      this.heard.add(page);
      const options = { capture: true, signal: this.signal };
      for (const type of HEARD)
        page.defaultView?.addEventListener(type, (it) => this.hear(it), options);
    }
  }
}
