import type { Act } from '../engine/act.js';
import type { PulseOptions } from '../../dom/activity.js';
import { ifGone, probeOf } from '../../browser/probe.js';
import { deadline } from './deadline.js';

/** A page that is still restless after this long, not counting the server's time, always will be. */
const RESTLESS_MS = 3000;
/** Requests that follow one another more often than this are a loop. */
const MOST_ROUNDS = 12;
const SERVER_MS = 30_000;
const ASKING_MS = 100;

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

/** No page time passes here. The page is asked now and then, since it may know a request to be a poll. */
async function awaitServer(act: Act, options: PulseOptions): Promise<void> {
  const { requests, tabs } = act.stage;
  for (let waited = 0; requests.loading && waited < SERVER_MS; waited += ASKING_MS) {
    await tabs.guard(() => requests.loaded(ASKING_MS));
    await isBusy(act, options);
  }
}

/**
 * Waits for the navigation, requests, timers and DOM changes that a step caused: until a whole
 * beat passes without any. With `timersWithin`, also for any timer, but for no longer than that.
 */
export async function settle(act: Act, timersWithin?: number): Promise<void> {
  const { requests, audience } = act.stage;
  // Elsewhere the next step waits for its own target to stand still.
  const options = { timersWithin, animations: act.authoring };
  let isOver = deadline(audience, timersWithin ?? RESTLESS_MS);
  for (let beats = 0, rounds = 0; ; beats++) {
    const busy = await isBusy(act, options);
    if (requests.loading) {
      await awaitServer(act, options);
      if (++rounds > MOST_ROUNDS) return;
      if (timersWithin === undefined) isOver = deadline(audience, RESTLESS_MS);
    } else if ((beats > 0 && !busy) || isOver()) return;
    await act.idle();
  }
}
