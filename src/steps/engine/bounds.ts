import type { StepOptions } from './state.js';
import { StepError } from './errors.js';

type Bounds = Pick<StepOptions, 'baseUrl' | 'allowedOrigins'>;

function isAllowed({ origin }: URL, { baseUrl, allowedOrigins = [] }: Bounds): boolean {
  return [baseUrl, ...allowedOrigins].some(
    (it) => URL.canParse(it) && new URL(it).origin === origin,
  );
}

function refuse(message: string): never {
  throw new StepError('OUT_OF_BOUNDS', message);
}

/** The full URL of a `goto`, if a demo may go there. */
export function urlInBounds(address: string, bounds: Bounds): string {
  if (!URL.canParse(address, bounds.baseUrl))
    refuse(`${JSON.stringify(address)} is neither a path nor a URL.`);
  const url = new URL(address, bounds.baseUrl);
  if (url.protocol !== 'http:' && url.protocol !== 'https:') {
    refuse(
      `A ${url.protocol} URL is not allowed: goto opens only http: and https: pages. Give a path such as /posts.`,
    );
  }
  if (!isAllowed(url, bounds)) {
    refuse(
      `${url.origin} is not an allowed origin: the app is at ${new URL(bounds.baseUrl).origin}. To go there, add it to allowedOrigins in the config.`,
    );
  }
  return url.href;
}

/** A redirect must not take a `goto` where it could not have gone itself. */
export function checkLanding(asked: string, landed: string, bounds: Bounds): void {
  const url = new URL(landed);
  if (!url.protocol.startsWith('http') || isAllowed(url, bounds)) return;
  refuse(
    `${asked} redirects to ${url.origin}, which is not an allowed origin. To go there, add it to allowedOrigins in the config.`,
  );
}
