import { DEFAULT_PORT } from './options.js';

/** The link that plays a demo, in the library of `showrunner serve` unless another's URL is given. */
export function playLink(name: string, library = `http://127.0.0.1:${DEFAULT_PORT}`): string {
  const url = new URL(library);
  url.pathname = `${url.pathname.replace(/(\/demos)?\/?$/, '')}/demos/${encodeURIComponent(name)}/play`;
  return url.href;
}
