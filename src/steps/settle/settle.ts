import { PACING } from '../../demo/pacing.js';
import { ifGone } from '../../dom/protocol.js';
import type { Act } from '../engine/act.js';
import type { Pulse, PulseOptions } from '../../dom/activity.js';
import { DialogOpen } from '../engine/errors.js';
import { deadline } from './deadline.js';

/** A page that is still restless after this long, not counting the server's time, always will be. */
const RESTLESS_MS = 3000;
/** Requests that follow one another more often than this are a loop. */
const MOST_ROUNDS = 12;
const SERVER_MS = 30_000;
const ASKING_MS = 100;
/** Pauses end on this grid, so that a beat more or less of settling does not change a video's length. */
const GRID_MS = 100;

async function isBusy(act: Act, options: PulseOptions): Promise<boolean> {
  const { top, traffic } = act.driver;
  const answers = await Promise.all(
    [...new Set([top, ...act.frames])]
      .filter((frame) => frame.isOnStage)
      .map(({ probe }) =>
        probe.pulse(options).catch(ifGone<Pulse>({ busy: true, polls: [], notices: [] })),
      ),
  );
  traffic.ignore(answers.flatMap(({ polls }) => polls));
  for (const [id, text] of answers.flatMap(({ notices }) => notices))
    act.stage.notices.set(id, text);
  act.stage.leaving = answers[0]?.leaving === true;
  return answers.some(({ busy }) => busy);
}

/** No page time passes here. The page is asked now and then, since it may know a request to be a poll. */
async function awaitServer(act: Act, options: PulseOptions): Promise<void> {
  const { driver } = act;
  for (let waited = 0; driver.traffic.loading && waited < SERVER_MS; waited += ASKING_MS) {
    await driver.loaded(ASKING_MS);
    await isBusy(act, options);
  }
}

/**
 * Waits for the navigation, requests, timers and DOM changes that a step caused: until a whole
 * beat passes without any. With `timersWithin`, also for any timer, but for no longer than that.
 */
export async function settle(act: Act, timersWithin?: number): Promise<void> {
  const { driver, audience } = act.stage;
  // Elsewhere the next step waits for its own target to stand still.
  const options = { timersWithin, animations: act.manner.authoring };
  let isOver = deadline(audience, timersWithin ?? RESTLESS_MS);
  for (let beats = 0, rounds = 0; ; beats++) {
    const busy = await isBusy(act, options);
    if (driver.traffic.loading) {
      await awaitServer(act, options);
      if (++rounds > MOST_ROUNDS) return;
      if (timersWithin === undefined) isOver = deadline(audience, RESTLESS_MS);
    } else if ((beats > 0 && !busy) || isOver()) return;
    await act.idle();
  }
}

/** Waits for the page alone, not for its server, and for no longer than `ms`. */
export async function settleBriefly(act: Act, ms: number): Promise<void> {
  const isOver = deadline(act.stage.audience, ms);
  const options = { animations: act.manner.authoring };
  await isBusy(act, options);
  do await act.idle();
  while ((await isBusy(act, options)) && !isOver());
}

/**
 * Lets the page go where the last step has scheduled it to. The step that caused this does not
 * wait, since an `expect` after it may want the notice that shows meanwhile.
 */
export async function awaitRedirect(act: Act): Promise<void> {
  const { stage } = act;
  if (!stage.leaving || act.driver.dialog) return;
  const isOver = deadline(stage.audience, RESTLESS_MS);
  while (stage.leaving && !isOver()) await settle(act);
  stage.leaving = false;
  await conclude(act);
}

/** Waits for what the step caused, then leaves the result on screen. */
export async function conclude(act: Act): Promise<void> {
  const { audience, announced } = act.stage;
  const [since, url] = [audience.now(), announced.url];
  try {
    if (!act.driver.dialog) await settle(act);
  } catch (error) {
    if (!(error instanceof DialogOpen)) throw error;
  }
  await act.announce();
  const pause = announced.url === url ? PACING.afterAction : PACING.afterNavigation;
  const spent = audience.now() - since;
  await act.linger(Math.max(pause, Math.ceil((spent + pause / 2) / GRID_MS) * GRID_MS) - spent);
}
