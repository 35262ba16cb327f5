// Taken as the script loads, before a demo's `now` or a test tool can replace them with fakes.
export const realNow: () => number = performance.now.bind(performance);
export const onFrame: (callback: () => void) => number = requestAnimationFrame.bind(globalThis);
const later = setTimeout.bind(globalThis);

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => later(resolve, ms));
}

/** Demo time in a page, in milliseconds. It never reads `Date`, which a demo may have moved. */
export class DemoClock {
  private time = 0;
  private since = realNow();
  private pace = 1;

  now(): number {
    return this.time + (realNow() - this.since) * this.pace;
  }

  set(time: number): void {
    [this.time, this.since] = [time, realNow()];
  }

  /** Demo milliseconds to one real one; 0 stops the clock. */
  get rate(): number {
    return this.pace;
  }

  set rate(rate: number) {
    this.set(this.now());
    this.pace = rate;
  }
}
