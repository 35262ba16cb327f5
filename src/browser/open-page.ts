import type { Page } from 'playwright';
import type { Driver } from '../steps/engine/driver.js';
import { StepError } from '../steps/engine/errors.js';
import { messageOf } from '../support/errors.js';
import { playwright } from './playwright.js';

const NAVIGATION_MS = 45_000;

const CHALLENGED =
  'The server wants a user name and a password: set httpCredentials in the config, or correct them.';

/** The next move, after a space, for an error of Chromium's or of Node's. */
export function adviceOnNetwork(reason: string): string {
  if (/REFUSED|NOT_RESOLVED|ENOTFOUND/.test(reason))
    return ' Start the app, or correct the base URL.';
  if (/INVALID_AUTH/.test(reason)) return ` ${CHALLENGED}`;
  return /ERR_CERT|certificate/.test(reason)
    ? " To accept the server's own certificate, set ignoreHTTPSErrors: true in the config."
    : '';
}

function failure(url: string, error: unknown): unknown {
  const message = messageOf(error);
  const reason =
    error instanceof playwright().errors.TimeoutError
      ? `no answer in ${NAVIGATION_MS / 1000} s`
      : /Download is starting/.test(message)
        ? 'it is a download, not a page'
        : /net::\w+/.exec(message)?.[0];
  if (!reason) return error;
  return new StepError('STEP_FAILED', `Cannot open ${url}: ${reason}.${adviceOnNetwork(reason)}`);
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
