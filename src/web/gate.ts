import { createHash } from 'node:crypto';
import { serialize } from 'hono/utils/cookie';
import { pageScript } from '../support/paths.js';
import {
  ACCESS_COOKIE,
  SEED_STEP,
  carriesToken,
  foreignOrigin,
  isLocal,
  isToken,
  tokensFor,
  wantsPage,
  type Tokens,
} from './access.js';
import type { Site, SiteOptions } from './site.js';

export type GateOptions = SiteOptions & { accessToken?: string };

export interface Arrival {
  mount: string;
  /** The client's address, where the server tells it. */
  peer?: string;
}

export type Gate = (request: Request, arrival: Arrival) => Promise<Response>;

/** The player loads it as a module, which takes CORS. It is the same code for everyone. */
const ENGINE = '/player-engine.js';
/** The player's scripts, and the bundle that each is. */
const PLAYER = new Map([
  ['/player.js', 'player'],
  [ENGINE, 'engine'],
]);
const SCRIPT = /^\/demos\/[^/]+\/script\.json$/;

/** These replace the app's own policy on the library's pages, which hold no script at all. */
const HEADERS = {
  'content-security-policy':
    "default-src 'none'; style-src 'self'; font-src 'self'; img-src 'self'; media-src 'self'; base-uri 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

function refuse(status: 401 | 403, reason: string): Response {
  const challenge = status === 401 ? { 'www-authenticate': 'Bearer' } : undefined;
  return new Response(`${reason}\n`, {
    status,
    headers: { 'content-type': 'text/plain; charset=utf-8', ...challenge },
  });
}

function refusalOf(
  request: Request,
  path: string,
  { peer }: Arrival,
  tokens: Tokens,
): Response | undefined {
  if (tokens.access === undefined) {
    if (!isLocal(request, peer)) {
      return refuse(
        403,
        'The demo library answers only on localhost. Give it an access token to open it to others.',
      );
    }
  } else if (!carriesToken(request, tokens.access)) {
    const forPlayer = PLAYER.has(path) || SCRIPT.test(path);
    if (!forPlayer || !carriesToken(request, tokens.player)) {
      return refuse(
        401,
        'The demo library needs its access token. Add ?token=TOKEN to the address.',
      );
    }
  }
  // Which other origin may play a demo depends on the demo, so those routes decide for themselves.
  const isFromPlayer =
    request.method === 'GET' ? SCRIPT.test(path) || path === ENGINE : SEED_STEP.test(path);
  if (foreignOrigin(request) !== undefined && !isFromPlayer) {
    return refuse(403, 'The demo library takes no requests from pages on other origins.');
  }
  return undefined;
}

/** Moves the access token from the address, where it would be seen and shared, to a cookie. */
function keepToken(url: URL, mount: string, token: string): Response {
  url.searchParams.delete('token');
  const cookie = serialize(ACCESS_COOKIE, token, {
    path: mount || '/',
    httpOnly: true,
    sameSite: 'Lax',
    secure: url.protocol === 'https:',
  });
  const location = url.pathname.replace(/^\/+/, '/') + url.search;
  return new Response(null, { status: 303, headers: { location, 'set-cookie': cookie } });
}

const bundles = new Map<string, { text: string; etag: string }>();

function playerFile(request: Request, bundle: string): Response {
  let player = bundles.get(bundle);
  if (!player) {
    const text = pageScript(bundle);
    player = { text, etag: `"${createHash('sha256').update(text).digest('base64url')}"` };
    bundles.set(bundle, player);
  }
  const unchanged = request.headers.get('if-none-match') === player.etag;
  return new Response(unchanged ? null : player.text, {
    status: unchanged ? 304 : 200,
    headers: {
      'content-type': 'text/javascript; charset=utf-8',
      'cache-control': 'no-cache',
      'cross-origin-resource-policy': 'cross-origin',
      ...(bundle === 'engine' && { 'access-control-allow-origin': '*' }),
      etag: player.etag,
    },
  });
}

/**
 * Every request passes here first, and is refused or let in. Each page of the app asks for the
 * player, so that is answered without loading the project or the rest of the site.
 */
export function openGate(options: GateOptions): Gate {
  const tokens = tokensFor(options.accessToken);
  let site: Promise<Site> | undefined;

  const answer: Gate = async (request, arrival) => {
    const url = new URL(request.url);
    const path = url.pathname.slice(arrival.mount.length) || '/';
    const refusal = refusalOf(request, path, arrival, tokens);
    if (refusal) return refusal;
    const bundle = PLAYER.get(path);
    if (bundle) return playerFile(request, bundle);
    const token = url.searchParams.get('token');
    const opensPage = request.method === 'GET' && wantsPage(request);
    if (opensPage && isToken(token, tokens.access)) return keepToken(url, arrival.mount, token!);
    site ??= import('./site.js').then(({ openSite }) => openSite(options, tokens));
    return (await site)(request, arrival.mount);
  };

  return async (request, arrival) => {
    const response = await answer(request, arrival);
    for (const [name, value] of Object.entries(HEADERS)) {
      if (!response.headers.has(name)) response.headers.set(name, value);
    }
    return response;
  };
}
