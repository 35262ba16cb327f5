import type { StepOf } from '../demo/steps.js';
import { messageOf } from '../support/errors.js';
import type { Act } from './engine/act.js';
import { checkLanding, urlInBounds } from './engine/bounds.js';
import { DialogOpen, NotYet, StepError } from './engine/errors.js';
import { playwright } from '../browser/playwright.js';

const NAVIGATION_MS = 45_000;

function failure(url: string, error: unknown): unknown {
  const message = messageOf(error);
  const reason =
    error instanceof playwright().errors.TimeoutError
      ? `no answer in ${NAVIGATION_MS / 1000} s`
      : /Download is starting/.test(message)
        ? 'it is a download, not a page'
        : /net::\w+/.exec(message)?.[0];
  if (!reason) return error;
  const advice = /REFUSED|NOT_RESOLVED/.test(reason)
    ? ' Start the app, or correct the base URL.'
    : '';
  return new StepError('STEP_FAILED', `Cannot open ${url}: ${reason}.${advice}`);
}

/** Loads a page, without waiting for it to settle. */
export async function open(act: Act, address: string): Promise<void> {
  const { options } = act.stage;
  const url = urlInBounds(address, options);
  await act.commit(async (page) => {
    const go = (): ReturnType<typeof page.goto> =>
      page.goto(url, { waitUntil: 'commit', timeout: NAVIGATION_MS });
    const response = await go()
      // The page that is being left may have started a navigation of its own.
      .catch((error: unknown) =>
        /interrupted by another|ERR_ABORTED/.test(messageOf(error)) ? go() : Promise.reject(error),
      )
      .catch((error: unknown) => Promise.reject(failure(url, error)));
    checkLanding(url, page.url(), options);
    if (!response || response.status() < 400) return;
    const status = `${response.status()} ${response.statusText()}`.trim();
    const advice = [401, 403].includes(response.status())
      ? 'Sign in first, in setup.'
      : 'Check the path, and the log of the app.';
    throw new StepError('STEP_FAILED', `${response.url()} answered with HTTP ${status}. ${advice}`);
  });
}

export async function goto(act: Act, { url }: StepOf<'goto'>): Promise<void> {
  await open(act, url).catch((error: unknown) => {
    if (!(error instanceof DialogOpen && act.committed)) throw error;
  });
  await act.conclude();
}

export async function tab(act: Act, { which }: StepOf<'tab'>): Promise<void> {
  const { tabs } = act.stage;
  if (which === 'close') {
    if (tabs.all.length === 1)
      throw new StepError('STEP_FAILED', 'This is the only tab, so it cannot be closed.');
    await act.commit((page) => page.close());
  } else {
    const page = await act.until(async () => {
      const chosen = tabs.all.at(which === 'latest' ? -1 : which);
      if (chosen) return chosen;
      const open = tabs.all
        .map((it, index) => `\n  ${index}: ${act.stage.clip(it.url(), 120)}`)
        .join('');
      throw new NotYet(
        () => new StepError('STEP_FAILED', `There is no tab ${which}. These are open:${open}`),
      );
    });
    tabs.show(page);
  }
  await act.commit((page) => page.bringToFront());
  await act.conclude();
}
