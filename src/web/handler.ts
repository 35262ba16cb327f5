import type { Gate } from './gate.js';
import { DEFAULT_MOUNT_PATH, isEnabled, isUnder, mountOf, type WebOptions } from './options.js';

export type WebHandler = (request: Request) => Promise<Response>;

/**
 * The demo library and the player, for servers that speak Fetch: Hono, Next.js, SvelteKit and their
 * kin. It answers 404 outside its mount path, and everywhere when it is not enabled.
 * @example
 * const demos = createHandler();
 * app.all('/demo-director/*', (c) => demos(c.req.raw));
 */
export function createHandler(options: WebOptions = {}): WebHandler {
  const mount = mountOf(options.mountPath ?? DEFAULT_MOUNT_PATH);
  let gate: Promise<Gate> | undefined;
  return async (request) => {
    if (!isEnabled(options) || !isUnder(mount, new URL(request.url).pathname)) {
      return new Response('Not found', { status: 404 });
    }
    gate ??= import('./gate.js').then(({ openGate }) => openGate(options));
    return (await gate)(request, { mount });
  };
}
