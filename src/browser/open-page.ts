import type { Page } from 'playwright';
import type { Driver } from '../steps/engine/driver.js';
import { StepError } from '../steps/engine/errors.js';
import { messageOf } from '../support/errors.js';
import { playwright } from './playwright.js';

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

export async function openPage(page: Page, url: string): ReturnType<Driver['open']> {
  const go = (): ReturnType<Page['goto']> =>
    page.goto(url, { waitUntil: 'commit', timeout: NAVIGATION_MS });
  await go()
    // The page that is being left may have started a navigation of its own.
    .catch((error: unknown) =>
      /interrupted by another|ERR_ABORTED/.test(messageOf(error)) ? go() : Promise.reject(error),
    )
    .catch((error: unknown) => {
      // An error status with no page to show is judged like any other.
      if (!messageOf(error).includes('ERR_HTTP_RESPONSE_CODE_FAILURE')) throw failure(url, error);
    });
}
