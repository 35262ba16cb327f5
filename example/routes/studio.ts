import { Hono, type Context } from 'hono';
import { TOPICS, type Manuscript } from '../blog/checks.js';
import {
  findPost,
  publishPost,
  publishedPosts,
  savePost,
  searchDrafts,
  takenSlugs,
} from '../blog/posts.js';
import { scheduledFor } from '../blog/schedule.js';
import type { Post } from '../blog/schema.js';
import { countsOf, lastMonth } from '../blog/stats.js';
import { composerPage } from '../views/composer.js';
import { draftList, draftsPage } from '../views/drafts.js';
import { postsPage } from '../views/posts.js';
import type { SignedIn } from './env.js';
import { signedIn } from './session.js';

const BLANK: Manuscript = { title: '', summary: '', body: '', topic: null, slug: '' };
const EDIT = '/posts/:id{[0-9]{1,9}}/edit';

async function manuscriptFrom(c: Context): Promise<Manuscript> {
  const form = await c.req.parseBody();
  const field = (name: string) =>
    String(form[name] ?? '')
      .replaceAll('\r\n', '\n')
      .trim();
  return {
    title: field('title'),
    summary: field('summary'),
    body: field('body'),
    topic: TOPICS.find((topic) => topic === form.topic) ?? null,
    slug: field('slug'),
  };
}

async function compose(c: Context<SignedIn>, saved?: Post) {
  const { db, author, now } = c.var;
  const taken = await takenSlugs(db, saved?.id);
  if (c.req.method !== 'POST') {
    const notice = c.req.query('saved') === undefined ? undefined : 'Draft saved';
    return c.html(composerPage(c.var, { manuscript: saved ?? BLANK, saved, taken, notice }));
  }

  const manuscript = await manuscriptFrom(c);
  const entry = {
    ...manuscript,
    id: saved?.id,
    authorId: saved?.authorId ?? author.id,
    publishedAt: saved?.publishedAt,
  };
  if ((await c.req.parseBody()).intent === 'save' && !saved?.publishedAt) {
    return c.redirect(`/posts/${(await savePost(db, entry, now)).id}/edit?saved`, 303);
  }
  entry.publishedAt ??= scheduledFor(Number((await c.req.parseBody()).delay), now);
  const result = await publishPost(db, entry, now);
  if ('post' in result && result.post.publishedAt! > now) return c.redirect('/posts', 303);
  if ('post' in result) return c.redirect(`/blog/${result.post.slug}?published`, 303);
  return c.html(composerPage(c.var, { manuscript, saved, taken, refused: true }), 422);
}

async function findDrafts(c: Context<SignedIn>) {
  const query = c.req.query('q')?.trim() ?? '';
  const { db, now } = c.var;
  return { query, now, drafts: await searchDrafts(db, query), taken: await takenSlugs(db) };
}

export const studioRoutes = new Hono<SignedIn>()
  .get('/posts', signedIn, async (c) => {
    const { db, now } = c.var;
    const counts = await countsOf(db);
    return c.html(
      postsPage({ ...c.var, counts }, await publishedPosts(db), await lastMonth(db, now)),
    );
  })
  .get('/drafts', signedIn, async (c) =>
    c.html(draftsPage({ ...c.var, counts: await countsOf(c.var.db) }, await findDrafts(c))),
  )
  .get('/drafts/results', signedIn, async (c) => c.html(draftList(await findDrafts(c))))
  .on(['GET', 'POST'], '/posts/new', signedIn, (c) => compose(c))
  .on(['GET', 'POST'], EDIT, signedIn, async (c) => {
    const post = await findPost(c.var.db, Number(c.req.param('id')));
    return post ? compose(c, post) : c.notFound();
  });
