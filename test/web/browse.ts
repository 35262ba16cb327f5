import { once } from 'node:events';
import { createServer, request, type IncomingMessage, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Page } from 'playwright';
import { expect, onTestFinished, vi } from 'vitest';
import { startCli, type Outcome } from '../support/cli.js';

/** Listens on a free loopback port until the test ends. */
export async function listen(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** A GET with any headers, Host included, which fetch would not send. */
export async function get(url: string, headers: Record<string, string> = {}) {
  const [response] = (await once(request(url, { headers }).end(), 'response')) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

export function formTokenIn(page: string): string {
  return /name="csrf" value="([^"]+)"/.exec(page)![1]!;
}

/** Starts `showrunner serve`, and answers once it has printed its URL. */
export async function startServe(
  args: string[],
  env?: Record<string, string>,
): Promise<{ url: string; stop(): Promise<Outcome> }> {
  const { child, output, done } = startCli(['serve', ...args], { env });
  await vi.waitUntil(() => output.stdout.includes('\n') || child.exitCode !== null, 90_000);
  expect(child.exitCode, output.stderr).toBeNull();
  return {
    url: output.stdout.trim(),
    stop() {
      child.kill('SIGINT');
      return done;
    },
  };
}

/** Waits for the player to end, and answers with "finished" or with the message that it shows. */
export async function endOfDemo(page: Page): Promise<string> {
  const ended = page.locator('html[data-showrunner=finished], html[data-showrunner=failed]');
  const state = await ended.getAttribute('data-showrunner', { timeout: 100_000 });
  return state === 'finished' ? state : page.locator('[role=alert][aria-label]').innerText();
}
