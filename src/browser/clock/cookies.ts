// Chromium times a cookie's `Expires` by the Date header beside it, so a server on the demo's clock
// needs no help. That does not hold for a server that sends no date, nor for a `request` step.
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Page } from 'playwright';
import type { ServerClock } from '../stage-options.js';

/** Between clocks this close, a cookie lasts long enough as it is. */
const SKEW_MS = 60_000;
/** An answer from the cache has none to wait for. */
const RAW_HEADERS_MS = 100;

function pairOf(text: string): [string, string] {
  const [name = '', ...value] = text.split('=');
  return [name.trim(), value.join('=').trim()];
}

/** Sets a response's cookies again, to last as long as its server meant. `offset` stands in for a Date header. */
export async function retimeCookies(
  context: BrowserContext,
  address: string,
  headers: { name: string; value: string }[],
  offset = 0,
): Promise<void> {
  const date = headers.find(({ name }) => name.toLowerCase() === 'date')?.value ?? '';
  const skew = Date.parse(date) - Date.now() || offset;
  if (Math.abs(skew) < SKEW_MS) return;
  const url = new URL(address);
  for (const header of headers) {
    if (header.name.toLowerCase() !== 'set-cookie') continue;
    const [[name, value] = ['', ''], ...rest] = header.value.split(';').map(pairOf);
    const given = new Map(rest.map(([key, text]) => [key.toLowerCase(), text]));
    const expires = Date.parse(given.get('expires') ?? '') - skew;
    const domain = given.get('domain')?.replace(/^\./, '').toLowerCase();
    const isForeign = domain && !`.${url.hostname}`.endsWith(`.${domain}`);
    if (Number.isNaN(expires) || given.has('max-age') || isForeign) continue;
    const sameSite = given.get('samesite')?.toLowerCase();
    const cookie = {
      name,
      value,
      domain: domain ? `.${domain}` : url.hostname,
      path: given.get('path') || url.pathname.replace(/\/[^/]*$/, '') || '/',
      expires: Math.max(1, expires / 1000),
      httpOnly: given.has('httponly'),
      secure: given.has('secure'),
      sameSite: (['Strict', 'Lax', 'None'] as const).find((it) => it.toLowerCase() === sameSite),
    };
    // A browser also passes over a cookie that it will not have.
    await context.addCookies([cookie]).catch(() => {});
  }
}

/** Holds each response of the app until its cookies are set, since it may redirect to a page that needs them. */
export async function retimeAllCookies(
  context: BrowserContext,
  baseUrl: string,
  clock: ServerClock,
): Promise<void> {
  const watch = async (page: Page): Promise<void> => {
    const session = await context.newCDPSession(page);
    // A paused response lacks its Set-Cookie. That comes by another way, and mostly first.
    const raw = new Map<string, Record<string, string>>();
    session.on('Network.responseReceivedExtraInfo', (it) => raw.set(it.requestId, it.headers));
    session.on('Fetch.requestPaused', async ({ requestId, request, networkId = '' }) => {
      for (let left = RAW_HEADERS_MS; left > 0 && !raw.has(networkId); left -= 5) await sleep(5);
      const headers = Object.entries(raw.get(networkId) ?? {}).flatMap(([name, values]) =>
        values.split('\n').map((value) => ({ name, value })),
      );
      raw.delete(networkId);
      await retimeCookies(context, request.url, headers, clock.offset);
      // It fails only for a request that has been given up.
      await session.send('Fetch.continueRequest', { requestId }).catch(() => {});
    });
    const urlPattern = `${new URL(baseUrl).origin}/*`;
    const patterns = (['Document', 'XHR', 'Fetch'] as const).map(
      (resourceType) => ({ urlPattern, resourceType, requestStage: 'Response' }) as const,
    );
    await session.send('Network.enable');
    await session.send('Fetch.enable', { patterns });
  };
  context.on('page', (page) => void watch(page).catch(() => {}));
  await Promise.allSettled(context.pages().map(watch));
}
