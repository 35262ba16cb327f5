import { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import { addComment, arrivals, findComment, listThreads } from '../blog/comments.js';
import { findPublished } from '../blog/posts.js';
import { countsOf } from '../blog/stats.js';
import { inboxPage } from '../views/comments.js';
import type { Env } from './env.js';
import { signedIn } from './session.js';

const textOf = (value: unknown): string => (typeof value === 'string' ? value.trim() : '');

export const commentRoutes = new Hono<Env>()
  .get('/comments', signedIn, async (c) => {
    const { db } = c.var;
    return c.html(inboxPage({ ...c.var, counts: await countsOf(db) }, await listThreads(db)));
  })
  .get('/comments/stream', (c) =>
    streamSSE(c, async (stream) => {
      const announce = () => void stream.writeSSE({ data: 'comment' });
      arrivals.on('comment', announce);
      await new Promise<void>((resolve) => stream.onAbort(resolve));
      arrivals.off('comment', announce);
    }),
  )
  .post('/blog/:slug/comments', async (c) => {
    const post = await findPublished(c.var.db, c.req.param('slug'));
    if (!post) return c.notFound();
    const form = await c.req.parseBody();
    const [name, body] = [textOf(form.name), textOf(form.body)];
    if (!name || !body) return c.text('A comment needs a name and some text.', 422);
    await addComment(c.var.db, { postId: post.id, name, body, createdAt: c.var.now });
    return c.body(null, 201);
  })
  .post('/comments/:id{[0-9]{1,9}}/replies', signedIn, async (c) => {
    const { db, author, now } = c.var;
    const parent = await findComment(db, Number(c.req.param('id')));
    if (!parent) return c.notFound();
    const body = textOf((await c.req.parseBody()).body);
    if (!body) return c.text('A reply needs some text.', 422);
    await addComment(db, {
      postId: parent.postId,
      parentId: parent.id,
      authorId: author.id,
      name: author.name,
      body,
      createdAt: now,
    });
    return c.body(null, 201);
  });
