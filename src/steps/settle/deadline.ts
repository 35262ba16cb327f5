import type { Audience } from '../engine/audience.js';

/** However slow the camera is, a wait ends after this many times its length. */
const SLOWEST = 8;

/**
 * Whether `ms` have run out. Real time alone does not tell, since a recording moves the page's
 * clock more slowly; nor does demo time, which stands still while the page has nothing to do.
 */
export function deadline(audience: Audience, ms: number): () => boolean {
  const realNow = (): number => audience.realNow?.() ?? performance.now();
  const start = { real: realNow(), demo: audience.now() };
  let last = start.demo;
  return () => {
    const [real, demo] = [realNow() - start.real, audience.now()];
    const stoodStill = demo === last;
    last = demo;
    return real >= ms && (demo - start.demo >= ms || stoodStill || real >= ms * SLOWEST);
  };
}
