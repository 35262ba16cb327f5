/** In the page's time. This many changes, each soon after the last, are an animation. */
const STREAM = { changes: 8, gapMs: 700 };
/** A message this soon after the user did something is the answer to that. */
const ANSWER_MS = 500;

/** Notices a picture that a worker or a server drives, whose pace no stopped clock reaches. */
export class Messages {
  private arrived = false;
  private inputAt = -Infinity;
  private changedAt = -Infinity;
  private changes = 0;

  constructor(private readonly now: () => number) {
    const data = Object.getOwnPropertyDescriptor(MessageEvent.prototype, 'data');
    const notice = ({ target }: Event): void => {
      this.arrived ||= [Worker, WebSocket, EventSource].some((kind) => target instanceof kind);
    };
    Object.defineProperty(MessageEvent.prototype, 'data', {
      get(this: MessageEvent): unknown {
        notice(this);
        return data?.get?.call(this);
      },
    });
    for (const type of ['keydown', 'input', 'pointerdown', 'pointermove', 'scroll'])
      addEventListener(type, () => (this.inputAt = now()), { capture: true, passive: true });
  }

  /** Call after each look at the page, with whether it changed for no reason that the clock knows. */
  drive(changed: boolean): boolean {
    const now = this.now();
    if (changed && this.arrived && now > this.changedAt && now - this.inputAt > ANSWER_MS) {
      this.changes = now - this.changedAt > STREAM.gapMs ? 1 : this.changes + 1;
      this.changedAt = now;
    }
    this.arrived = false;
    return this.changes >= STREAM.changes;
  }
}
