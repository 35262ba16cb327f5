import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserAudience, StageView } from '../../browser/audience.js';
import type { Step } from '../../demo/steps.js';
import type { Cue } from '../../overlay/cues.js';
import type { Report } from '../page/report.js';
import { Shoot } from './shoot.js';

/** A resting page is asked this often, in demo time, for what the server may have pushed. */
const LONGEST_STRIDE_MS = 500;
/** A preview follows nothing that moves more closely than this. */
const SKIMMED_STRIDE_MS = 200;
/** How far the date at which a new document starts may fall behind: when a step may open one, and at any time. */
const DATE_LAG_MS = { acting: 500, most: 2000 };
/** In real time: the pause of a beat in which no demo time passes. */
const PAUSE_MS = 15;
/** In real time: how long a wait leaves a page's distant and repeating timers alone. */
const HOLD_MS = 2000;
/** Past this, a wait may be for a poll of the server, and must not outrun real time. */
const HURRIED_MS = 1000;
const TICK_MS = 1000 / 60;
const EPSILON = 1e-6;

/**
 * The camera that stops the page's clock and moves it one beat at a time, so that the video is
 * smooth however long a capture takes, and no time passes while the server works.
 */
export class SteppedCamera extends Shoot implements BrowserAudience {
  readonly pageClock = {
    now: (): number => this.pageTime,
    holdMs: HOLD_MS,
    tick: async (): Promise<void> => {
      this.last = await this.step(TICK_MS);
      this.dates.now += TICK_MS;
    },
  };
  readonly date = {
    now: (): number => this.dates.now,
    set: async (time: number): Promise<void> => {
      this.dates.now = time;
      await this.tellDate();
      await this.tabs.moveDate(time);
    },
  };
  private pageTime = 0;
  protected readonly stepped = true;
  private rolling = false;
  private time = 0;
  /** The page's clock stands at this beat of the video. */
  private beat = 0;
  private last?: Report;
  /** The page's date, and the date at which a new document would start. */
  private dates = { now: 0, told: 0 };
  /** When the current run of `idle` calls began. */
  private waiting?: { real: number; demo: number };

  async prepare(stage: StageView): Promise<void> {
    this.dates.now = Date.now();
    await this.mount(stage);
    await this.tellDate();
  }

  standBy(): Promise<void> {
    return this.tellDate();
  }

  async begin(): Promise<void> {
    this.rolling = true;
    this.waiting = undefined;
    await this.move(0, true);
    await this.open();
  }

  now(): number {
    return this.time;
  }

  override async cue(cue: Cue): Promise<void> {
    if (cue.kind === 'click' || cue.kind === 'keys') await this.tellDate(DATE_LAG_MS.acting);
    await super.cue(cue);
  }

  override async afterStep(step: Step, index: number): Promise<void> {
    await Promise.all([super.afterStep(step, index), this.tellDate(DATE_LAG_MS.acting)]);
  }

  async pass(ms: number): Promise<void> {
    this.waiting = undefined;
    if (this.rolling) await this.roll(ms);
  }

  async idle(): Promise<void> {
    if (!this.rolling) {
      await this.move(this.beatMs);
      if (!this.last?.busy) await sleep(PAUSE_MS);
      return;
    }
    const waiting = (this.waiting ??= { real: performance.now(), demo: this.time });
    await this.move(0);
    const waited = performance.now() - waiting.real;
    const { busy = false, dueIn = null } = this.last ?? {};
    if (!busy && (dueIn === null || waited < HOLD_MS)) return sleep(PAUSE_MS);
    await this.roll(this.beatMs);
    const ahead = this.time - waiting.demo - HURRIED_MS - (performance.now() - waiting.real);
    if (ahead > 0) await sleep(ahead);
  }

  async end(): Promise<void> {
    this.rolling = false;
  }

  private async roll(ms: number): Promise<void> {
    const until = this.time + ms;
    const lastBeat = Math.floor(until / this.beatMs + EPSILON);
    // A step may just have acted on the page, so the first beat is never skipped.
    for (let stride = 1; this.beat < lastBeat; stride = this.strideUpTo(lastBeat)) {
      await this.move(stride * this.beatMs);
      this.beat += stride;
      this.time = this.beat * this.beatMs;
      await this.capture(this.time);
    }
    this.time = Math.max(this.time, until);
  }

  private strideUpTo(lastBeat: number): number {
    const dueIn = Math.max(this.last?.dueIn ?? Infinity, this.skims ? SKIMMED_STRIDE_MS : 0);
    const quietMs = Math.min(LONGEST_STRIDE_MS, dueIn);
    let stride = 1;
    while (
      this.beat + stride < lastBeat &&
      stride * this.beatMs + EPSILON < quietMs &&
      this.rests((this.beat + stride) * this.beatMs)
    ) {
      stride++;
    }
    return stride;
  }

  /** Moves the page's clock, with the server's time before and after cut out. */
  private async move(ms: number, rendered = false): Promise<void> {
    const waited = await this.awaitServer();
    this.last = await this.step(ms, rendered || waited);
    if (await this.awaitServer()) this.last = await this.step(0, true);
    this.dates.now += ms;
    this.pageTime += ms;
    await this.tellDate(DATE_LAG_MS.most);
  }

  private async awaitServer(): Promise<boolean> {
    if (!this.stage.loading || this.stage.dialogOpen) return false;
    await this.stage.loaded();
    return true;
  }

  private async tellDate(leastLagMs = -Infinity): Promise<void> {
    if (this.stage.dialogOpen || this.dates.now - this.dates.told < leastLagMs) return;
    this.dates.told = this.dates.now;
    await this.tabs.setDate(this.dates.now);
  }
}
