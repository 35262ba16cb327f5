import type { BrowserContext } from 'playwright';

/** Starts the clock of every page at `now` and lets it run, across navigations. */
export async function startClock(context: BrowserContext, now: Date | undefined): Promise<void> {
  if (now) await context.clock.install({ time: now });
}
