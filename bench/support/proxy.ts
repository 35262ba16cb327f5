import { once } from 'node:events';
import { rmSync, symlinkSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { pipeline } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

export type Answer = { status: number; location?: string; body?: string } | 'hang up';

/** What a proxy does to an app. Each part gets the request as `METHOD PATH`. */
export interface Meddling {
  /** Answers in the app's place. */
  answer?(request: string): Answer | undefined;
  /** Changes where a redirect leads. */
  redirect?(request: string): string | undefined;
  /** Changes a page, a script or a style sheet. */
  rewrite?(body: string, request: string): string;
  delayMs?(): number;
}

/** An app's clock is a file named by its port. This has a running app follow the proxy's instead. */
export function shareClock(stateDir: string, appUrl: string, proxyUrl: string): void {
  const file = path.join(stateDir, 'clock', new URL(appUrl).port);
  rmSync(file, { force: true });
  symlinkSync(new URL(proxyUrl).port, file);
}

/** Stands before an app, and meddles as its `meddling` says at the time. */
export async function startProxy(
  appUrl: string,
): Promise<{ url: string; meddling: Meddling; close(): void }> {
  const server = createServer((request, response) => {
    const { method, headers, url: path } = request;
    const { answer, redirect, rewrite, delayMs } = proxy.meddling;
    const line = `${method} ${path}`;
    const own = answer?.(line);
    if (own === 'hang up') return void request.socket.destroy();
    if (own) {
      const { status, location, body = 'Sorry' } = own;
      response.writeHead(status, { 'content-type': 'text/html', ...(location && { location }) });
      return void response.end(body);
    }
    const upstream = forward(appUrl, { method, headers, path }, async (reply) => {
      await sleep(delayMs?.() ?? 0);
      const { 'content-length': _length, ...given } = reply.headers;
      if (given.location) given.location = redirect?.(line) ?? given.location;
      response.writeHead(reply.statusCode ?? 502, given).flushHeaders();
      if (!rewrite || !/html|javascript|css/.test(given['content-type'] ?? ''))
        return void pipeline(reply, response, () => {});
      response.end(rewrite(await text(reply).catch(() => ''), line));
    });
    upstream.on('error', () => response.destroy());
    response.on('close', () => upstream.destroy());
    request.pipe(upstream);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const proxy = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    meddling: {} as Meddling,
    close: (): void => server.close().closeAllConnections(),
  };
  return proxy;
}
