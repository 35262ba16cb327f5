import { stripVTControlCharacters } from 'node:util';
import type { APIResponse, BrowserContext } from 'playwright';
import { checkLanding, urlInBounds } from '../steps/engine/bounds.js';
import type { Driver, HttpRequest } from '../steps/engine/driver.js';
import { StepError } from '../steps/engine/errors.js';
import { messageOf } from '../support/errors.js';
import { headersFor } from './access.js';
import { retimeCookies } from './clock/cookies.js';
import { adviceOnNetwork } from './open-page.js';
import type { StageOptions } from './stage-options.js';

const MOST_REDIRECTS = 10;

async function sendOnce(
  context: BrowserContext,
  { url, method, headers, body, timeout }: HttpRequest,
  options: StageOptions,
): Promise<APIResponse> {
  const isHome = new URL(url).origin === new URL(options.baseUrl).origin;
  try {
    return await context.request.fetch(url, {
      method,
      headers: { ...(isHome && headersFor(options, url)), ...Object.fromEntries(headers) },
      data: body && Buffer.from(body),
      maxRedirects: 0,
      timeout,
    });
  } catch (error) {
    // The rest of Playwright's message lists every header and cookie.
    const [line = ''] = stripVTControlCharacters(messageOf(error)).split('\n');
    const reason = line.replace(/^apiRequestContext\.\w+: |;.*|\.$/g, '');
    const message = `${method} ${url} failed: ${reason}.${adviceOnNetwork(reason)}`;
    throw new StepError('STEP_FAILED', message);
  }
}

/** The request that a browser would follow a redirect with. Another origin gets none of its headers. */
function redirected(request: HttpRequest, status: number, to: URL): HttpRequest {
  const keepsBody = status > 303 || (status < 303 && request.method !== 'POST');
  const next = keepsBody ? request : { ...request, method: 'GET', body: undefined };
  const stays = to.origin === new URL(request.url).origin;
  const headers = [...request.headers].filter(([name]) =>
    name === 'content-type' ? next.body : stays || name === 'accept',
  );
  return { ...next, url: to.href, headers: new Headers(headers) };
}

/** Redirects are followed here, so that each hop stays in bounds and gets only its own headers. */
export async function sendRequest(
  context: BrowserContext,
  asked: HttpRequest,
  options: StageOptions,
): ReturnType<Driver['request']> {
  let request = asked;
  for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
    const response = await sendOnce(context, request, options);
    await retimeCookies(context, request.url, response.headersArray(), options.serverClock?.offset);
    const [status, { location }] = [response.status(), response.headers()];
    if (status < 300 || status >= 400 || !location || !URL.canParse(location, request.url))
      return { status, text: await response.text() };
    const to = new URL(location, request.url);
    checkLanding(request.url, to.href, options);
    urlInBounds(to.href, options);
    request = redirected(request, status, to);
  }
  throw new StepError('STEP_FAILED', `${asked.url} redirects more than ${MOST_REDIRECTS} times.`);
}
