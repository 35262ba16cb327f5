// A small app with a sign-in, on Postgres, for Showrunner to start and direct.
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import postgres from 'postgres';

const sql = postgres(process.env.DATABASE_URL, { max: 2 });
const escape = (value) => String(value).replace(/[&<"]/g, (c) => `&#${c.charCodeAt(0)};`);

async function page(path, form, user) {
  if (path === '/login' && form) {
    const [found] = await sql`select id from users where email = ${form.get('email')}`;
    if (found && form.get('password') === process.env.PASSWORD)
      return { to: '/home', user: found.id };
  }
  if (path === '/login') {
    return `<h1>Sign in</h1><form method=post><label>Email <input name=email></label>
      <label>Password <input name=password type=password></label><button>Sign in</button></form>`;
  }
  if (path === '/home' || path === '/account')
    return user ? `<h1>Welcome to ${path}</h1>` : { to: '/login' };
  if (path === '/' && form) {
    await sql`insert into notes (title) values (${form.get('title')})`;
    return { to: '/' };
  }
  if (path === '/') {
    const notes = await sql`select id, title from notes order by id`;
    const items = notes.map((note) => `<li><a href="/notes/${note.id}">${escape(note.title)}</a>`);
    return `<h1>Notes</h1><p>${notes.length} in all</p><ul>${items.join('')}</ul>
      <form method=post><label>Title <input name=title></label>
      <button data-demo-id=add>Add</button></form>`;
  }
  const [note] = await sql`select title from notes where id = ${Number(path.split('/')[2]) || 0}`;
  return note && `<h1>${escape(note.title)}</h1>`;
}

createServer(async (request, response) => {
  const form = request.method === 'POST' ? new URLSearchParams(await text(request)) : undefined;
  const result = await page(request.url.split('?')[0], form, request.headers.cookie);
  if (typeof result === 'object') {
    if (result.user) response.setHeader('set-cookie', `user=${result.user}`);
    return response.writeHead(303, { location: result.to }).end();
  }
  response.writeHead(result ? 200 : 404, { 'content-type': 'text/html; charset=utf-8' });
  response.end(`<!doctype html><title>Notes</title>${result ?? 'Not found'}`);
}).listen(process.env.PORT, '127.0.0.1', () => writeFileSync('app.pid', String(process.pid)));
