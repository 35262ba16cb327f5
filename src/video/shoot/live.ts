import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserAudience, StageView } from '../../browser/audience.js';
import { Shoot } from './shoot.js';

const PAUSE_MS = 20;
/** A long pause is slept in pieces, so that a cancelled recording ends soon. */
const LONGEST_SLEEP_MS = 200;

/** The camera that leaves the page's clock running, and captures as often as the machine can. */
export class LiveCamera extends Shoot implements BrowserAudience {
  protected readonly stepped = false;
  private startedAt?: number;
  private endedAt?: number;
  private filming: Promise<void> = Promise.resolve();
  private failure?: unknown;

  prepare(stage: StageView): Promise<void> {
    return this.mount(stage);
  }

  async standBy(): Promise<void> {}

  async begin(): Promise<void> {
    await this.step(0, true);
    await this.open();
    this.startedAt = performance.now();
    this.filming = this.film().catch((error: unknown) => void (this.failure = error));
  }

  now(): number {
    return this.startedAt === undefined ? 0 : (this.endedAt ?? performance.now()) - this.startedAt;
  }

  async pass(ms: number): Promise<void> {
    if (this.startedAt === undefined) return;
    for (const until = this.now() + ms; this.now() < until;) {
      await this.wait(Math.min(LONGEST_SLEEP_MS, until - this.now()));
    }
  }

  idle(): Promise<void> {
    return this.wait(PAUSE_MS);
  }

  async end(): Promise<void> {
    this.endedAt = performance.now();
    await this.filming;
    if (this.failure) throw this.failure;
  }

  private async wait(ms: number): Promise<void> {
    await sleep(ms);
    this.options.signal.throwIfAborted();
    if (this.failure) throw this.failure;
  }

  /** Runs until `end`, or until the recording is aborted and the shoot throws. */
  private async film(): Promise<void> {
    while (this.endedAt === undefined) {
      const next = this.now() + this.beatMs;
      await this.step(0);
      await this.capture(this.now());
      await sleep(Math.max(0, next - this.now()));
    }
  }
}
