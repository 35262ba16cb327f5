import { requireCached } from '../support/code-cache.js';

let loaded: typeof import('playwright') | undefined;

/**
 * Playwright, loaded on first use. An `import` would also have Node scan megabytes of CommonJS for
 * the names of its exports, which is a good part of a short check.
 */
export function playwright(): typeof import('playwright') {
  return (loaded ??= requireCached('playwright', import.meta.url) as typeof import('playwright'));
}
