import { createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { parse } from 'hono/utils/cookie';

export const ACCESS_COOKIE = 'showrunner_access';

export const SEED_STEP = /\/demos\/[^/]+\/steps\/\d+$/;

export interface Tokens {
  /** Opens everything. Without one, the library answers this machine alone. */
  access?: string;
  /** Stands in the app's script tag, where any visitor can read it, so it opens only the player. */
  player?: string;
  /** In every form: shows that a write comes from one of the library's own pages. */
  form: string;
  /** Stands in for that in the player's script, and is good only for `seed` steps. */
  seedStep: string;
}

/** Derived from the access token, so that they hold across restarts and across an app's processes. */
export function tokensFor(accessToken: string | undefined): Tokens {
  const random = (): string => randomBytes(24).toString('base64url');
  if (!accessToken) return { form: random(), seedStep: random() };
  const derive = (use: string): string =>
    createHmac('sha256', accessToken).update(use).digest('base64url');
  return {
    access: accessToken,
    player: derive('player'),
    form: derive('form'),
    seedStep: derive('seed step'),
  };
}

export function isToken(given: unknown, token: string | undefined): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return (
    typeof given === 'string' &&
    token !== undefined &&
    timingSafeEqual(digest(given), digest(token))
  );
}

export function carriesToken(request: Request, token: string | undefined): boolean {
  return [
    new URL(request.url).searchParams.get('token'),
    request.headers.get('authorization')?.replace(/^Bearer /i, ''),
    parse(request.headers.get('cookie') ?? '', ACCESS_COOKIE)[ACCESS_COOKIE],
  ].some((given) => isToken(given, token));
}

/** For a host name or an address, without a port. */
export function isLoopback(host: string): boolean {
  return /^(localhost|::1|\[::1\]|(::ffff:)?127(\.\d{1,3}){3})$/i.test(host);
}

/** Nobody can register a name under .localhost or .test, so no stranger's page can have one. */
function isLocalName(host: string): boolean {
  const name = host.replace(/:\d+$/, '');
  return isLoopback(name) || /^[\w.-]+\.(localhost|test)$/i.test(name);
}

function listed(request: Request, header: string): string[] {
  return request.headers.get(header)?.split(/\s*,\s*/) ?? [];
}

/** The host that the browser asked for, before any proxy and after. */
function hostsOf(request: Request): string[] {
  return [
    request.headers.get('host') ?? new URL(request.url).host,
    ...listed(request, 'x-forwarded-host'),
  ];
}

/**
 * Whether a request comes from this machine, under a name of this machine: the name is what gives
 * DNS rebinding away. Forwarding headers can only count against a request, so forging them gains nothing.
 */
export function isLocal(request: Request, peer: string | undefined): boolean {
  const forwarded =
    request.headers.get('forwarded')?.matchAll(/for="?(\[[^\]]*\]|[^:;,"]*)/gi) ?? [];
  const clients = [
    ...(peer === undefined ? [] : [peer]),
    ...listed(request, 'x-forwarded-for'),
    ...listed(request, 'x-real-ip'),
    ...Array.from(forwarded, ([, client = '']) => client),
  ];
  return hostsOf(request).every(isLocalName) && clients.every(isLoopback);
}

/** The origin of the page that sent a request, when that is not one of the library's own. */
export function foreignOrigin(request: Request): string | undefined {
  const origin = request.headers.get('origin');
  // The browser knows best: a proxy may have changed the host, and a referrer policy the origin.
  if (origin === null || request.headers.get('sec-fetch-site') === 'same-origin') return undefined;
  return URL.canParse(origin) && hostsOf(request).includes(new URL(origin).host)
    ? undefined
    : origin;
}

/** Lets the app's own pages read the answer, and throws for those of any other origin. */
export function admitApp(c: Context, appUrl: string): void {
  const origin = foreignOrigin(c.req.raw);
  if (origin === undefined) return;
  if (origin !== new URL(appUrl).origin)
    throw new HTTPException(403, { message: "Only the app's origin may read a demo." });
  c.header('access-control-allow-origin', origin);
}

/** Whether a browser is going to show the answer, as opposed to a script or a program reading it. */
export function wantsPage(request: Request): boolean {
  return request.headers.get('accept')?.includes('text/html') ?? false;
}
