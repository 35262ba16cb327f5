import type { Act } from '../act.js';
import type { PulseOptions } from '../probe/activity.js';
import { ifGone, probeOf } from '../probe/client.js';
import { deadline } from './deadline.js';

/** A page that is still restless after this long, not counting the server's time, always will be. */
const RESTLESS_MS = 3000;
/** Requests that follow one another more often than this are a loop. */
const MOST_ROUNDS = 12;

async function isBusy(act: Act, options: PulseOptions): Promise<boolean> {
  const { tabs, requests } = act.stage;
  const frames = new Set([tabs.page.mainFrame(), ...act.frames]);
  const answers = await Promise.all(
    [...frames]
      .filter((frame) => frame.page() === tabs.page && !frame.isDetached())
      .map((frame) =>
        probeOf(tabs, frame)
          .pulse(options)
          .catch(ifGone({ busy: true, polls: [] })),
      ),
  );
  requests.ignore(answers.flatMap(({ polls }) => polls));
  return answers.some(({ busy }) => busy);
}

/**
 * Waits for the navigation, requests, timers and DOM changes that a step caused: until a whole
 * beat passes without any. With `timersWithin`, also for any timer, but for no longer than that.
 */
export async function settle(act: Act, timersWithin?: number): Promise<void> {
  const { requests, audience, tabs } = act.stage;
  // Elsewhere the next step waits for its own target to stand still.
  const options = { timersWithin, animations: act.authoring };
  let isOver = deadline(audience, timersWithin ?? RESTLESS_MS);
  for (let beats = 0, rounds = 0; ; beats++) {
    const busy = await isBusy(act, options);
    if (requests.loading) {
      await tabs.guard(() => requests.loaded());
      if (++rounds > MOST_ROUNDS) return;
      if (timersWithin === undefined) isOver = deadline(audience, RESTLESS_MS);
      // What the answer changes at once belongs to the wait for it, not to the next beat.
      await isBusy(act, options);
    } else if ((beats > 0 && !busy) || isOver()) return;
    await act.idle();
  }
}
