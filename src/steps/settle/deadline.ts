import type { Audience } from '../engine/audience.js';

/** However slow the camera is, a wait ends after this many times its length, or a minute. */
const SLOWEST = { times: 30, ms: 60_000 };

/**
 * Whether `ms` have run out. Where the page's clock is stopped, the page gets all that it would in
 * a check, however long the captures take: `ms` by its own clock, or `ms` with nothing to do.
 */
export function deadline(audience: Audience, ms: number): () => boolean {
  const { pageClock } = audience;
  const realNow = (): number => audience.realNow?.() ?? performance.now();
  const start = { real: realNow(), page: pageClock?.now() ?? 0 };
  if (!pageClock) return () => realNow() - start.real >= ms;
  let last = { real: 0, page: 0 };
  let stoodStill = 0;
  return () => {
    const [real, page] = [realNow() - start.real, pageClock.now() - start.page];
    if (page === last.page) stoodStill += real - last.real;
    last = { real, page };
    const hadItsTime = page >= ms || stoodStill >= ms + pageClock.holdMs;
    return real >= ms && (hadItsTime || real >= Math.max(SLOWEST.ms, ms * SLOWEST.times));
  };
}
