import type { Demo } from '../demo/demo.js';
import { interpolate, type Values } from '../demo/interpolate.js';
import type { Project } from '../project/project.js';
import { ShowrunnerError } from '../support/errors.js';
import { isHttpUrl } from '../support/http-url.js';

function originOf(url: string): string | undefined {
  return isHttpUrl(url) ? new URL(url).origin : undefined;
}

/** Where a demo's app is: at the base URL, else at the origin of a full `start_at`. */
export function baseUrlOf(project: Project, demo: Pick<Demo, 'startAt'>): string {
  const baseUrl = project.baseUrl ?? originOf(demo.startAt);
  if (baseUrl) return baseUrl;
  throw new ShowrunnerError(
    'USAGE',
    'Where is the app? Pass --base-url, set baseUrl in the config, or give start_at a full URL such as http://localhost:3000/.',
  );
}

/**
 * A `goto` or `start_at` ready to open. Values in its query are encoded. A full URL on the origin
 * of the demo's own `start_at` moves to the base URL, so that one file serves a laptop and CI.
 */
export function resolveAddress(
  address: string,
  { baseUrl, startAt, values }: { baseUrl: string; startAt: string; values: Values },
): string {
  const [path = '', query = ''] = address.split(/(?=\?)([^]*)/);
  const url = interpolate(path, values) + interpolate(query, values, encodeURIComponent);
  const origin = originOf(url);
  if (origin === undefined || origin !== originOf(startAt)) return url;
  return new URL(baseUrl).origin + new URL(url).href.replace(/^\w+:\/\/[^/]*/, '');
}

/** A URL as a demo should hold it: a path where it is on the base URL's origin. */
export function shortAddress(url: string, baseUrl: string): string {
  if (originOf(url) !== originOf(baseUrl)) return url;
  const { pathname, search, hash } = new URL(url);
  return pathname.startsWith('//') ? url : pathname + search + hash;
}
