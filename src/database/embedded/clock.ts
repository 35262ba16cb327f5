import { followOffset } from '../../support/offset-file.js';
import { clockFileOf } from './control.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * PGlite asks this thread's `Date.now` for the time. This has it follow the demo's clock, and count
 * microseconds as a server does: a seed knows the values that came from `now()` by those.
 */
export function followClock(folder: string): void {
  const [real, offset] = [Date.now, followOffset(clockFileOf(folder))];
  let origin = performance.timeOrigin;
  Date.now = () => {
    const elapsed = performance.now();
    // The machine has slept, or its clock was set.
    if (Math.abs(origin + elapsed - real()) > 10) origin = real() - elapsed;
    return origin + elapsed + offset();
  };
  // Once the clock has gone back, an alarm that Postgres had set is months away. Node would ring it
  // at once, and Postgres set it again, without end.
  globalThis.setTimeout = new Proxy(setTimeout, {
    apply: (target, self, [run, ms = 0, ...rest]: [unknown, number?, ...unknown[]]) =>
      Reflect.apply(target, self, [run, Math.min(ms, LONGEST_TIMER_MS), ...rest]),
  });
}
