import { randomBytes } from 'node:crypto';
import { Hono, type Context } from 'hono';
import { deleteCookie, getSignedCookie, setSignedCookie } from 'hono/cookie';
import { createMiddleware } from 'hono/factory';
import { findAuthor, hasPassword } from '../blog/authors.js';
import { loginPage } from '../views/login.js';
import type { Env, SignedIn } from './env.js';

const COOKIE = 'longhand';
const SECRET = randomBytes(32).toString('hex');

export const signedIn = createMiddleware<SignedIn>(async (c, next) => {
  if (c.var.author) return next();
  const { pathname, search } = new URL(c.req.url);
  return c.redirect(`/login?${new URLSearchParams({ next: pathname + search })}`);
});

/** Where to go after signing in: a path of this app, whatever the link said. */
function nextPath(c: Context): string {
  const next = c.req.query('next') ?? '';
  return /^\/[a-z][!-~]*$/.test(next) ? next : '/posts';
}

export const sessionRoutes = new Hono<Env>()
  // The cookie holds the email and not the id, so a viewer stays signed in when the seed runs again.
  .use(async (c, next) => {
    const email = await getSignedCookie(c, SECRET, COOKIE);
    if (email) c.set('author', await findAuthor(c.var.db, email));
    await next();
  })
  .get('/login', (c) => c.html(loginPage({ email: '', failed: false })))
  .post('/login', async (c) => {
    const { email = '', password = '' } = await c.req.parseBody<Record<string, string>>();
    const author = await findAuthor(c.var.db, email);
    if (!author || !hasPassword(author, password)) {
      return c.html(loginPage({ email, failed: true }), 401);
    }
    await setSignedCookie(c, COOKIE, author.email, SECRET, { httpOnly: true, sameSite: 'Lax' });
    return c.redirect(nextPath(c), 303);
  })
  .post('/logout', (c) => {
    deleteCookie(c, COOKIE);
    return c.redirect('/login', 303);
  });
