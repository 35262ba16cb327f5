import { intercept, nextTask } from '../../dom/intercept.js';
import { replaceDates } from '../../support/dates.js';

const FRAME_MS = 1000 / 60;
/** A timer further off than this is housekeeping, and no step is waiting for it. */
const SOON_MS = 6000;
/** A script that reads the time this often at one instant is spinning until it moves. */
const SPINNING_READS = 20_000;

interface Timer {
  due: number;
  every?: number;
  depth: number;
  run(): void;
}

function guarded(run: () => void): void {
  try {
    run();
  } catch (error) {
    reportError(error);
  }
}

/**
 * Takes over a window's time, which then moves only in `advance`. Playwright's clock would do, but
 * it adds an init script for every step and replays them all in each new document.
 */
export class PageClock {
  private time = 0;
  private epoch = Date.now();
  private readonly timers = new Map<number, Timer>();
  private readonly frames = new Map<number, FrameRequestCallback>();
  private lastId = 0;
  private depth = 0;
  private reads = 0;

  constructor() {
    this.replaceDates();
    this.replaceTimers();
  }

  now(): number {
    if (++this.reads > SPINNING_READS) this.time += 0.001;
    return this.time;
  }

  setDate(epochMs: number): void {
    this.epoch = epochMs - this.time;
  }

  get wantsFrame(): boolean {
    return this.frames.size > 0;
  }

  /** Infinity when nothing is scheduled. */
  get dueIn(): number {
    return this.wantsFrame ? 0 : Math.max(0, (this.next()?.[1].due ?? Infinity) - this.time);
  }

  /** Whether a timer that does not repeat is about to fire. */
  get expectant(): boolean {
    return [...this.timers.values()].some(
      (timer) => timer.every === undefined && timer.due - this.time <= SOON_MS,
    );
  }

  /** Runs what falls due, as a screen of 60 Hz would. Answers whether any script ran. */
  async advance(ms: number): Promise<boolean> {
    const [start, count] = [this.time, Math.ceil(ms / FRAME_MS - 0.25)];
    let ran = false;
    this.reads = 0;
    for (let frame = Math.min(1, count); frame <= count; frame++) {
      const ranTimers = await this.runTimers(start + (count ? (ms * frame) / count : ms));
      const ranFrames = count > 0 && (await this.runFrames());
      if (!ranTimers && !ranFrames) continue;
      ran = true;
      // A transition starts only if the style before it was computed, as a drawn frame's is.
      document.documentElement?.getBoundingClientRect();
    }
    return ran;
  }

  private next(): [number, Timer] | undefined {
    let first: [number, Timer] | undefined;
    for (const entry of this.timers) if (!first || entry[1].due < first[1].due) first = entry;
    return first;
  }

  private async runTimers(until: number): Promise<boolean> {
    let ran = false;
    for (let entry; (entry = this.next()) && entry[1].due <= until + 1e-6; ran = true) {
      const [id, timer] = entry;
      this.time = Math.max(this.time, timer.due);
      this.depth = timer.depth;
      if (timer.every === undefined) this.timers.delete(id);
      else timer.due = this.time + Math.max(4, timer.every);
      guarded(timer.run);
      await nextTask();
    }
    this.depth = 0;
    this.time = Math.max(this.time, until);
    return ran;
  }

  private async runFrames(): Promise<boolean> {
    const [ids, time] = [[...this.frames.keys()], this.time];
    for (const id of ids) {
      const callback = this.frames.get(id);
      this.frames.delete(id);
      if (callback) guarded(() => callback(time));
    }
    if (ids.length > 0) await nextTask();
    return ids.length > 0;
  }

  private schedule(run: () => void, delay: unknown, repeats = false): number {
    // As in HTML, timers that set each other are slowed down, so a chain of them lets time move.
    const wait = Math.max(Number(delay) | 0, this.depth > 5 ? 4 : 0);
    const every = repeats ? wait : undefined;
    this.timers.set(++this.lastId, { run, due: this.time + wait, every, depth: this.depth + 1 });
    return this.lastId;
  }

  private replaceTimers(): void {
    for (const name of ['setTimeout', 'setInterval']) {
      intercept(globalThis, name, (_, [handler, delay, ...args], proceed) => {
        const run = (): unknown =>
          typeof handler === 'function' ? handler.apply(globalThis, args) : proceed(handler);
        return this.schedule(run, delay, name === 'setInterval');
      });
    }
    intercept(globalThis, 'requestIdleCallback', (_, [callback]) => {
      const deadline = { didTimeout: false, timeRemaining: () => Math.max(0, end - this.now()) };
      const end = this.time + 50;
      return this.schedule(() => (callback as IdleRequestCallback)(deadline), 1);
    });
    for (const name of ['clearTimeout', 'clearInterval', 'cancelIdleCallback']) {
      intercept(globalThis, name, (_, [id]) => void this.timers.delete(Number(id)));
    }
    intercept(globalThis, 'requestAnimationFrame', (_, [callback]) => {
      this.frames.set(++this.lastId, callback as FrameRequestCallback);
      return this.lastId;
    });
    intercept(globalThis, 'cancelAnimationFrame', (_, [id]) => void this.frames.delete(Number(id)));
  }

  private replaceDates(): void {
    replaceDates(() => Math.floor(this.epoch + this.now()));
    Performance.prototype.now = () => this.now();
    Object.defineProperty(Performance.prototype, 'timeOrigin', { get: () => this.epoch });
    const stamps = new WeakMap<Event, number>();
    const stampOf = (event: Event): number | undefined =>
      stamps.get(event) ?? stamps.set(event, this.time).get(event);
    Object.defineProperty(Event.prototype, 'timeStamp', {
      get(this: Event) {
        return stampOf(this);
      },
    });
  }
}
