import { realNow, sleep } from '../dom/clock.js';
import { recall } from '../dom/registry.js';
import type { Cue, Mark } from '../overlay/cues.js';
import { markedOf, type Audience, type Subject } from '../steps/engine/audience.js';
import type { Found } from '../steps/targets/found.js';
import type { Overlay } from './live/overlay.js';

const BEAT_MS = 16;

/** The person in front of this page. */
export class Viewer implements Audience {
  readonly paced = true;
  readonly reducedMotion = matchMedia('(prefers-reduced-motion: reduce)').matches;
  private heldFor = 0;

  constructor(
    private readonly overlay: Overlay,
    /** Resolves when the demo may go on, and throws when it never may. */
    private readonly proceed: () => Promise<void> = () => Promise.resolve(),
  ) {}

  now(): number {
    return this.overlay.clock.now();
  }

  realNow(): number {
    return realNow() - this.heldFor;
  }

  async pass(ms: number): Promise<void> {
    for (const until = this.now() + ms; this.now() < until;) {
      await this.idle(Math.min(BEAT_MS, (until - this.now()) / (this.overlay.clock.rate || 1)));
    }
  }

  async idle(ms = BEAT_MS): Promise<void> {
    await sleep(ms);
    const since = realNow();
    await this.proceed();
    this.heldFor += realNow() - since;
  }

  async cue(cue: Cue): Promise<void> {
    this.overlay.cue(cue);
  }

  async follow(mark: Mark, subject: Subject | null): Promise<void> {
    this.overlay.follow(
      mark,
      subject && { ...markedOf(subject), element: recall(subject.found.id) },
    );
  }

  async approach(found: Found): Promise<void> {
    this.overlay.cue({ kind: 'aim', box: await found.box() });
    while (this.overlay.zooming) await this.idle();
  }
}
