import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Site {
  url: string;
  /** Path to HTML or to a handler. A test may change it while the site runs. */
  routes: Record<string, string | RequestListener>;
  close(): Promise<void>;
}

/** Serves small pages on a free loopback port. */
export async function serveSite(routes: Site['routes'] = {}): Promise<Site> {
  const server = createServer((request, response) => {
    const route = routes[new URL(request.url ?? '/', 'http://localhost').pathname];
    if (typeof route === 'function') return route(request, response);
    response.writeHead(route === undefined ? 404 : 200, {
      'content-type': 'text/html; charset=utf-8',
    });
    response.end(route === undefined ? 'Not found' : `<!doctype html>${route}`);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    routes,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
