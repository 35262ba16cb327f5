import {
  isCaused,
  isChannel,
  type Exchange,
  type Turn,
  type Uncaught,
} from '../browser/witness.js';
import { routeOf } from '../heal/steady.js';

/** A page that answers with one of these, or with 5xx, is not the page that was meant. */
const DEAD_ENDS = [401, 403, 404, 405, 410];
/** How an app turns down a form. */
const REFUSALS = [400, 409, 422];
/** What is thrown when a request fails or is given up, which says no more than the request does. */
const ECHO = /Failed to fetch|Network ?Error|AbortError|\baborted\b|Request failed with status/i;

/** Something that went wrong in the app because of a step. */
export interface Fault {
  /** What it came from. */
  source: Exchange | Uncaught;
  /** The same for each time that one fault strikes. */
  key: string;
  message: string;
  /** It fails the step, unless the demo says that it is meant. */
  isFatal: boolean;
  status?: number;
}

/** Which origins are the app's, and which of its errors a demo allows. */
export class Scope {
  readonly origin: string;
  private readonly origins: string[];

  constructor(
    baseUrl: string,
    allowedOrigins: readonly string[],
    private readonly allowed: readonly string[],
  ) {
    this.origin = new URL(baseUrl).origin;
    this.origins = [this.origin, ...allowedOrigins.map((url) => new URL(url).origin)];
  }

  isApp(url: string): boolean {
    return url.startsWith(`${this.origin}/`);
  }

  isInBounds(url: string): boolean {
    return this.origins.some((origin) => url.startsWith(`${origin}/`));
  }

  allows(...texts: string[]): boolean {
    return this.allowed.some((part) => texts.some((text) => text.includes(part)));
  }
}

/** Whether the app, not a third party, threw it because of a step. */
export function isOwnError(error: Uncaught, scope: Scope): boolean {
  return (
    error.cause !== 'itself' &&
    !ECHO.test(error.message) &&
    error.sources.some((url) => scope.isInBounds(url)) &&
    !scope.allows(error.message, ...error.sources)
  );
}

/** Whether it could yet prove to be the first round of a poll. */
export function mayBePoll({ source }: Fault): boolean {
  return 'kind' in source && source.kind === 'call' && source.report?.cause === 'unknown';
}

function isFatal(exchange: Exchange, scope: Scope, isAsked: boolean): boolean {
  const { kind, method, url, status = 0, failure, report, recurs, isLeft, answersWrite } = exchange;
  const isBroken = status >= 500 || (failure !== undefined && !failure.includes('BLOCKED'));
  if (kind === 'call') {
    const isRepeat = report?.cause !== 'step' && (recurs?.after || recurs?.atLoad);
    const isPoll = isRepeat || isChannel(exchange);
    // What a page sends as it loads is a read, a page view or the first round of a poll.
    const isNoise = !report || report.beacon || report.cause === 'load' || isPoll;
    return (method !== 'GET' || answersWrite === true) && isBroken && scope.isApp(url) && !isNoise;
  }
  if (kind === 'else' || !scope.isInBounds(url)) return false;
  // A page that asks who is there may go on by itself.
  if (isLeft) return method !== 'GET' && isBroken;
  return isBroken || DEAD_ENDS.includes(status) || (isAsked && kind === 'page' && status >= 400);
}

/** Turbo, Inertia, htmx and their kin fetch the next page by script, and then take on its address. */
function isFetchedPage({ kind, method, url }: Exchange, turn: Turn): boolean {
  if (kind !== 'call' || method !== 'GET' || !turn.visited.has(url)) return false;
  return !turn.exchanges.some((it) => it.url === url && it.kind === 'page');
}

function exchangeFault(source: Exchange, turn: Turn, scope: Scope, isAsked: boolean): Fault[] {
  if (((source.status ?? 0) < 400 && !source.failure) || !isCaused(source)) return [];
  const exchange: Exchange = isFetchedPage(source, turn) ? { ...source, kind: 'page' } : source;
  const { kind, method, url, status = 0, statusText = '', failure } = exchange;
  const fatal = isFatal(exchange, scope, isAsked);
  if (!fatal && REFUSALS.includes(status) && (kind !== 'else' || method !== 'GET')) return [];
  const isPage = method === 'GET' && (kind === 'page' || kind === 'frame');
  const outcome =
    status >= 400
      ? `answered with HTTP ${`${status} ${statusText}`.trim()}`
      : `${method === 'GET' ? 'did not load' : 'lost its connection'} (${failure})`;
  const message = `${isPage ? 'The page' : method} ${url} ${outcome}.`;
  if (scope.allows(message)) return [];
  const key = `${method} ${new URL(url).host}${routeOf(url)} ${status}`;
  return [{ source, key, message, isFatal: fatal, status: status || undefined }];
}

/** `isAsked`: the step named its page itself, so any refusal of that is a failure. */
export function faultsIn(turn: Turn, scope: Scope, isAsked: boolean): Fault[] {
  const thrown = turn.errors.flatMap((error): Fault[] => {
    const { message, cause, sources } = error;
    if (cause === 'itself' || ECHO.test(message) || scope.allows(message, ...sources)) return [];
    const key = message.replace(/\d+/g, '0');
    const where = sources[0] && /:\d+:\d+$/.test(sources[0]) ? ` (${sources[0]})` : '';
    return [{ source: error, key, message: `The page threw ${message}${where}`, isFatal: false }];
  });
  return [...thrown, ...turn.exchanges.flatMap((it) => exchangeFault(it, turn, scope, isAsked))];
}

/** What to do about a fault that has failed its step. */
export function adviceOn({ status, source }: Fault, isDraft: boolean): string {
  const cure =
    status === 401 || status === 403 ? 'Sign in first, in setup.' : 'See the log of the app.';
  const basic =
    status === 401 ? ' For basic authentication, set httpCredentials in the config.' : '';
  const when = isDraft ? ', in the same browser_steps call' : '';
  const expect = status ? `follow the step with "expect: {status: ${status}}"${when}, or ` : '';
  const path = 'url' in source ? new URL(source.url).pathname : '';
  const parts = JSON.stringify([path]);
  const allow = isDraft
    ? `call demo_edit {"set": {"allow_errors": ${parts}}}`
    : `give the demo allow_errors: ${parts}`;
  return `${cure}${basic} If the error is meant, ${expect}${allow}.`;
}
