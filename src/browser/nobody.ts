import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserAudience } from './audience.js';

/** About a frame, which is how long a page may take to show that it has more to do. */
const BEAT_MS = 16;

/** The audience of a check: nothing is shown and nothing is paced. */
export function nobody(): BrowserAudience {
  const nothing = (): Promise<void> => Promise.resolve();
  return {
    paced: false,
    prepare: nothing,
    standBy: nothing,
    begin: nothing,
    now: () => performance.now(),
    pass: nothing,
    idle: () => sleep(BEAT_MS),
    cue: nothing,
    follow: nothing,
    end: nothing,
  };
}
