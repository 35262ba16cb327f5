import type { Browser, BrowserContext, BrowserContextOptions } from 'playwright';
import { z } from 'zod';

/** The config's keys for getting past what guards a staging server. */
export const accessShape = {
  httpCredentials: z
    .strictObject({
      username: z.string(),
      password: z.string(),
      /** Can only withhold them: they never go to another origin than the base URL's. */
      origin: z.url().optional(),
      /** `always` does not wait for the server's challenge. */
      send: z.enum(['unauthorized', 'always']).optional(),
    })
    .optional(),
  extraHTTPHeaders: z
    .record(
      z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/),
      z.string().regex(/^[\t -~]*$/, "a header's value is one line of ASCII"),
      {
        error: ({ code }) => (code === 'invalid_key' ? 'this is no name for a header' : undefined),
      },
    )
    .optional(),
  ignoreHTTPSErrors: z.boolean().optional(),
};

export type Access = z.output<z.ZodObject<typeof accessShape>>;

/** A shorter value, as in `X-Demo: 1`, would be masked wherever it turned up by chance. */
const SHORTEST_SECRET = 6;
const SECRET_HEADER = /auth|cookie|key|pass|secret|token/i;

const basic = ({ username, password }: { username: string; password: string }): string =>
  Buffer.from(`${username}:${password}`).toString('base64');

/** Every form in which the credentials and the headers could come back from the app. */
export function secretsIn({ httpCredentials, extraHTTPHeaders = {} }: Access): string[] {
  const values = Object.entries(extraHTTPHeaders)
    .filter(([name, value]) => value.length >= SHORTEST_SECRET || SECRET_HEADER.test(name))
    .flatMap(([, value]) => [value, value.replace(/^(Basic|Bearer|Token) +/i, '')]);
  return httpCredentials ? [...values, httpCredentials.password, basic(httpCredentials)] : values;
}

function credentialsFor({ httpCredentials }: Access, baseUrl: string): Access['httpCredentials'] {
  const { origin } = new URL(baseUrl);
  const isMeant = httpCredentials && new URL(httpCredentials.origin ?? origin).origin === origin;
  return isMeant ? { ...httpCredentials, origin } : undefined;
}

export function accessOptions(access: Access, baseUrl: string): BrowserContextOptions {
  const { ignoreHTTPSErrors } = access;
  return { ignoreHTTPSErrors, httpCredentials: credentialsFor(access, baseUrl) };
}

/** What goes with every request to the base URL's origin. Names are in lower case. */
export function headersFor(access: Access, baseUrl: string): Record<string, string> {
  const credentials = credentialsFor(access, baseUrl);
  return {
    ...(credentials?.send === 'always' && { authorization: `Basic ${basic(credentials)}` }),
    ...inLowerCase(access.extraHTTPHeaders),
  };
}

export function inLowerCase(headers: Record<string, string> = {}): Record<string, string> {
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
}

/**
 * Adds the headers for as long as the context lives. Playwright's own option sends them to every
 * origin, and its routes carry them through redirects; the protocol asks anew at each hop. The
 * browser's session, unlike a page's, also sees workers and the first request of a new tab.
 */
export async function sendHeaders(
  browser: Browser,
  context: BrowserContext,
  access: Access,
  baseUrl: string,
): Promise<void> {
  const extra = headersFor(access, baseUrl);
  if (Object.keys(extra).length === 0) return;
  const { origin } = new URL(baseUrl);
  const session = await browser.newBrowserCDPSession();
  context.on('close', () => void session.detach().catch(() => {}));
  session.on('Fetch.requestPaused', ({ requestId, request }) => {
    // A header that the page sets itself wins, as in Playwright.
    const all = Object.entries({ ...extra, ...inLowerCase(request.headers) });
    const isHome = new URL(request.url).origin === origin;
    const headers = isHome ? all.map(([name, value]) => ({ name, value })) : undefined;
    // It fails only for a request that has been given up.
    session.send('Fetch.continueRequest', { requestId, headers }).catch(() => {});
  });
  await session.send('Fetch.enable', { patterns: [{ urlPattern: `${origin}/*` }] });
}
