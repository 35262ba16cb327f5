import http from 'node:http';
import https from 'node:https';
import { hostOf } from '../knock.js';

/** A development server may compile the app for its first request. */
const PATIENCE_MS = 45_000;

/**
 * The time in a server's Date header: null if it sends none, and undefined if it does not answer.
 * It asks for what any browser would, and sends no credentials.
 */
export function serverDate(
  baseUrl: string,
  signal?: AbortSignal,
): Promise<number | null | undefined> {
  const url = new URL('/favicon.ico', baseUrl);
  const options = {
    method: 'HEAD',
    hostname: hostOf(url),
    headers: { host: url.host },
    agent: false,
    rejectUnauthorized: false,
    timeout: PATIENCE_MS,
    signal,
  };
  return new Promise((resolve) => {
    const request = (url.protocol === 'https:' ? https : http).request(url, options, (response) => {
      resolve(Date.parse(response.resume().headers.date ?? '') || null);
    });
    request.on('timeout', () => request.destroy()).on('error', () => resolve(undefined));
    request.end();
  });
}
