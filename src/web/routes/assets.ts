import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Hono } from 'hono';
import { LOGO } from '../page/icons.js';
import { STYLES } from '../page/styles.js';
import type { SiteEnv } from '../visit.js';

// Files and not inline styles, so that the pages also work where the app's own policy is laid over ours.
export const assetRoutes = new Hono<SiteEnv>()
  .get('/assets/library.css', (c) =>
    c.body(STYLES, 200, { 'content-type': 'text/css; charset=utf-8' }),
  )
  .get('/assets/logo.svg', (c) => c.body(LOGO, 200, { 'content-type': 'image/svg+xml' }))
  .get('/assets/font/:weight{(?:400|600)}', async (c) => {
    const file = `@fontsource/inter/files/inter-latin-${c.req.param('weight')}-normal.woff2`;
    const font = await readFile(createRequire(import.meta.url).resolve(file));
    return c.body(font, 200, {
      'content-type': 'font/woff2',
      'cache-control': 'private, max-age=86400',
    });
  });
