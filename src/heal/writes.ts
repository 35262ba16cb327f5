import { isChannel, type Exchange } from '../browser/witness.js';
import type { Redactor } from './redact.js';

/** Apps read by POST too. The operation's name, or else the path's last part, tells. */
const READS =
  /^(read|search|get|list|load|fetch|find|count|query|view|lookup|check|validate|preview|suggest|suggestions|autocomplete|onchange|on_change|batch)$/;
/** These go out on every click, dead or alive. */
const TRACKING =
  /[/._-](telemetry|analytics|metrics|beacon|rum|collect|track|tracking|logs?|ping|heartbeat|stats|vitals)([/?._-]|$)/i;
const OPERATION = /^[a-z_][\w.]{0,79}$/i;

interface Call {
  query?: unknown;
  operationName?: unknown;
  method?: unknown;
  params?: unknown;
}

function callsIn(body: string | null): Call[] {
  try {
    return [JSON.parse(body ?? '') as Call | Call[]].flat().filter(Boolean);
  } catch {
    return [];
  }
}

function isRead(name: string): boolean {
  const last = name.split(/[./]/).findLast(Boolean) ?? '';
  const words = last
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace('on_change', 'onchange')
    .split(/[_-]/);
  return !words.includes('mark') && [words[0], words.at(-1)].some((word) => READS.test(word ?? ''));
}

/** The name of a GraphQL or RPC call that writes, '' where it has none, or nothing for a read. */
function operationOf(
  { query, operationName, method, params }: Call,
  path: string,
): string | undefined {
  if (typeof query === 'string' && /^\s*(\{|query\b|mutation\b|fragment\b)/.test(query))
    return /(?:^|[}\s])mutation\b\s*(\w*)/.exec(query)?.[1];
  const given = operationName ?? (params !== undefined && method !== 'call' ? method : undefined);
  const name = typeof given === 'string' && OPERATION.test(given) ? given : '';
  return isRead(name || path) ? undefined : name;
}

/** `POST /posts/*`, with the operation where one address serves many, and the status of a refusal. */
export function writeOf(exchange: Exchange, redactor: Redactor): string | undefined {
  const { method, url, body, status = 0, report } = exchange;
  const { pathname } = new URL(url);
  if (['GET', 'HEAD', 'OPTIONS'].includes(method) || report?.beacon) return undefined;
  if ((exchange.kind === 'call' && TRACKING.test(pathname)) || isChannel(exchange))
    return undefined;
  const calls = callsIn(body);
  const names = (calls.length > 0 ? calls : [{}]).flatMap((it) => operationOf(it, pathname) ?? []);
  if (method === 'POST' && names.length === 0) return undefined;
  const refusal = status >= 400 && `(${status})`;
  return [method, redactor.route(url), redactor.message(names[0] ?? ''), refusal]
    .filter(Boolean)
    .join(' ');
}

const SHARED_ADDRESS = /\/(api|rpc|jsonrpc|ajax|admin-ajax)(\.php)?\/?$/;
const CHANGES =
  /create|add|insert|update|edit|write|save|set(?!ting)|delete|remove|destroy|submit|send|publish|pay|cancel|confirm/i;

/**
 * Whether a write, as `writeOf` words it, may well be a read: a call to an address that serves many
 * operations, whose name tells of no change. Editors and ERPs send those whenever they see fit.
 */
export function mayBeRead(write: string): boolean {
  const [method, route = '', name, refusal] = write.split(' ');
  if (method !== 'POST' || refusal || name?.startsWith('(') || /graphql/i.test(route)) return false;
  return name ? !CHANGES.test(name.split('.').at(-1) ?? '') : SHARED_ADDRESS.test(route);
}
