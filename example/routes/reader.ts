import { Hono } from 'hono';
import { listThreads } from '../blog/comments.js';
import { findPublished, livePosts } from '../blog/posts.js';
import { articlePage, journalPage } from '../views/reader.js';
import type { Env } from './env.js';

export const readerRoutes = new Hono<Env>()
  .get('/blog', async (c) => c.html(journalPage(c.var, await livePosts(c.var.db))))
  .get('/blog/:slug', async (c) => {
    const post = await findPublished(c.var.db, c.req.param('slug'));
    if (!post) return c.notFound();
    const notice = c.req.query('published') === undefined ? undefined : 'Your post is live';
    return c.html(articlePage(c.var, post, await listThreads(c.var.db, post.id), notice));
  });
