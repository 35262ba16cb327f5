import { serve } from '@hono/node-server';
import { drizzle } from 'drizzle-orm/postgres-js';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import postgres from 'postgres';
import { createHandler } from 'showrunner/web';
import { findPublication } from './blog/publication.js';
import { commentRoutes } from './routes/comments.js';
import type { Env } from './routes/env.js';
import { readerRoutes } from './routes/reader.js';
import { sessionRoutes } from './routes/session.js';
import { studioRoutes } from './routes/studio.js';
import { cover } from './views/cover.js';
import { emptyPage, notFoundPage } from './views/notices.js';

const CACHED = { 'cache-control': 'max-age=60' };

/** `assets` holds the compiled script, styles and fonts, by file name. */
export function start(assets: Map<string, Uint8Array<ArrayBuffer>>): void {
  const { DATABASE_URL: databaseUrl, PORT: port = '4417' } = process.env;
  if (!databaseUrl) {
    console.error('DATABASE_URL is not set. "showrunner serve" starts the app with its database.');
    process.exit(2);
  }
  // The embedded database is a single session, which every client shares.
  const db = drizzle(postgres(databaseUrl, { max: 1, prepare: false }));
  const app = new Hono<Env>();

  // The demo library, and the player that every page loads from it.
  const demos = createHandler({ databaseUrl });
  app.all('/demo-director/*', (c) => demos(c.req.raw));

  app.get('/assets/:name', (c) => {
    const name = c.req.param('name');
    const asset = assets.get(name);
    if (!asset) return c.notFound();
    return c.body(asset, 200, { ...CACHED, 'content-type': getMimeType(name) ?? 'text/plain' });
  });
  app.get('/covers/:slug', (c) =>
    c.body(cover(c.req.param('slug')), 200, { ...CACHED, 'content-type': 'image/svg+xml' }),
  );

  app.use(async (c, next) => {
    const publication = await findPublication(db);
    if (!publication) return c.html(emptyPage());
    c.set('db', db);
    c.set('publication', publication);
    c.set('now', new Date());
    await next();
  });
  app.get('/', (c) => c.redirect('/posts'));
  app.route('/', sessionRoutes);
  app.route('/', studioRoutes);
  app.route('/', readerRoutes);
  app.route('/', commentRoutes);
  app.notFound((c) => c.html(notFoundPage(), 404));

  serve({ fetch: app.fetch, hostname: '127.0.0.1', port: Number(port) }, (address) =>
    console.log(`Longhand is at http://127.0.0.1:${address.port}`),
  );
}
