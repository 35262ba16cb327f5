import type { IncomingMessage, ServerResponse } from 'node:http';
import type { NodeGate } from './node-gate.js';
import { DEFAULT_MOUNT_PATH, isEnabled, isUnder, mountOf, type WebOptions } from './options.js';

export type WebMiddleware = (
  request: IncomingMessage & { originalUrl?: string },
  response: ServerResponse,
  next: (error?: unknown) => void,
) => void;

const pathOf = (url: string): string => url.replace(/\?.*/s, '');

/** What Express or Connect cut from the front of the path before they called us. */
function prefixOf(whole: string, rest: string): string {
  if (rest === '/') return whole.replace(/\/$/, '');
  return whole.endsWith(rest) ? whole.slice(0, -rest.length) : '';
}

/**
 * The demo library and the player, for Express and Connect. It passes on every request outside its
 * mount path, and all of them when it is not enabled.
 * @example
 * app.use(createMiddleware()); // at /demo-director
 * app.use('/tours', createMiddleware());
 */
export function createMiddleware(options: WebOptions = {}): WebMiddleware {
  let gate: Promise<NodeGate> | undefined;
  return (request, response, next) => {
    const { url = '/', originalUrl = url } = request;
    const prefix = prefixOf(pathOf(originalUrl), pathOf(url));
    const mount = mountOf(options.mountPath ?? (prefix || DEFAULT_MOUNT_PATH));
    if (!isEnabled(options) || !isUnder(mount, pathOf(originalUrl))) return next();
    request.url = originalUrl;
    gate ??= import('./node-gate.js').then(({ openNodeGate }) => openNodeGate(options));
    gate.then((answer) => answer(request, response, mount)).catch(next);
  };
}
