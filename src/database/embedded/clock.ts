import { followOffset } from '../../support/offset-file.js';
import { clockFileOf } from './control.js';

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
}
