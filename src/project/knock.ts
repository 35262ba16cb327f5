import { connect } from 'node:net';
import { ShowrunnerError, systemCode, throwIfCancelled } from '../support/errors.js';

const KNOCK_MS = 3000;
const PATIENCE_MS = 45_000;

/** Browsers keep every name under .localhost on this machine; not every resolver does. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '').replace(/^.*\.localhost$/, 'localhost');
}

/**
 * Whether a server listens at a URL. No request is sent, since an app may write a row for any, and
 * this is asked before a sandbox has its checkpoint. `slow`: neither let in nor turned away.
 */
export function knock(url: string): Promise<'answers' | 'absent' | 'slow'> {
  const { port, protocol } = new URL(url);
  const socket = connect({
    host: hostOf(new URL(url)),
    port: Number(port || (protocol === 'https:' ? 443 : 80)),
    timeout: KNOCK_MS,
    autoSelectFamilyAttemptTimeout: KNOCK_MS / 2,
  });
  return new Promise<'answers' | 'absent' | 'slow'>((resolve) => {
    // A container's port forwarder accepts before the app is up, and then hangs up at once.
    socket.on('connect', () => setTimeout(resolve, 20, 'answers'));
    socket.on('end', () => resolve('absent'));
    socket.on('timeout', () => resolve('slow'));
    socket.on('error', (error) => {
      // A name with several addresses has an error for each.
      const errors: unknown[] = error instanceof AggregateError ? error.errors : [error];
      resolve(errors.some((it) => systemCode(it) === 'ETIMEDOUT') ? 'slow' : 'absent');
    });
    socket.resume();
  }).finally(() => socket.destroy());
}

/** Waits for a server that is too busy to take a connection, which must not pass for none. */
export async function answers(url: string, signal?: AbortSignal): Promise<boolean> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline;) {
    const outcome = await knock(url);
    if (outcome !== 'slow') return outcome === 'answers';
    throwIfCancelled(signal);
  }
  throw new ShowrunnerError(
    'APP_UNAVAILABLE',
    `${new URL(url).origin} has neither taken nor refused a connection in ${PATIENCE_MS / 1000} s. The app may be overloaded or behind a firewall: check that it opens in a browser.`,
  );
}
