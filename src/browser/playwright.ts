import { createRequire } from 'node:module';

/**
 * Playwright, loaded on first use. An `import` would also have Node scan megabytes of CommonJS for
 * the names of its exports, which is a good part of a short check.
 */
export function playwright(): typeof import('playwright') {
  return createRequire(import.meta.url)('playwright') as typeof import('playwright');
}
