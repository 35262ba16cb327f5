// A server-rendered app that knows nothing of demos, and says what time each of its parts has.
import { execFileSync } from 'node:child_process';
import { createServer } from 'node:http';
import { createContext, runInContext } from 'node:vm';
import postgres from 'postgres';

const sql = process.env.DATABASE_URL && postgres(process.env.DATABASE_URL, { max: 1 });
const day = (time) => new Date(time).toISOString().slice(0, 10);
const started = day(Date.now());

const TELL =
  'const born = new Date().toISOString().slice(0, 10), tell = () => `${born} ${new Date().toISOString().slice(0, 10)}`;';
// Nothing can hold these two at their start, so they first read the time when they are asked.
const TELL_LATER =
  'let born; const day = () => new Date().toISOString().slice(0, 10), tell = () => `${(born ??= day())} ${day()}`;';
const SCRIPTS = {
  '/worker.js': `${TELL} onmessage = () => postMessage('Worker ' + tell())`,
  '/shared.js': `${TELL_LATER} onconnect = ({ ports: [port] }) => port.onmessage = () => port.postMessage('Shared ' + tell())`,
  '/service.js': `${TELL_LATER} onmessage = ({ source }) => source.postMessage('Service ' + tell())`,
};

const BROWSER = `<button id=ask>Ask</button><div id=out></div><script type=module>
  const say = (text) => (out.innerHTML += '<p>' + text);
  let ticks = 0;
  setInterval(() => ticks++, 3600_000);
  const worker = new Worker('/worker.js', { type: 'module' });
  const { port } = new SharedWorker('/shared.js');
  for (const it of [worker, port, navigator.serviceWorker]) it.onmessage = ({ data }) => say(data);
  navigator.serviceWorker.register('/service.js');
  document.cookie = 'kept=1; expires=' + new Date(Date.now() + 3600_000).toUTCString();
  document.cookie = 'lapsed=1; expires=' + new Date(Date.now() - 3600_000).toUTCString();
  ask.onclick = async () => {
    await cookieStore.set({ name: 'stored', value: '1', expires: Date.now() + 3600_000 });
    say('Page ' + new Intl.DateTimeFormat('sv').format() + ', ' + ticks + ' ticks, [' + document.cookie + ']');
    for (const it of [worker, port, (await navigator.serviceWorker.ready).active]) it.postMessage(0);
  };
</script>`;

async function status(cookie = '') {
  const inContext = runInContext('Date.now()', createContext({}));
  const child = execFileSync(process.execPath, ['-p', 'Date.now()']);
  const [{ now }] = sql ? await sql`select now()` : [{ now: 0 }];
  const notes = sql ? await sql`select title, created_at from notes order by id` : [];
  return `<p>Server ${day(Date.now())}, child ${day(+child)}, context ${day(inContext)}, database ${day(now)}
    <p>Started ${started}<p>${cookie.includes('session=1') ? 'Signed in' : 'A stranger'}
    ${notes.map((note) => `<p>${note.title} on ${day(note.created_at)}`).join('')}`;
}

createServer(async ({ url, headers }, response) => {
  if (SCRIPTS[url])
    return response.writeHead(200, { 'content-type': 'text/javascript' }).end(SCRIPTS[url]);
  if (url === '/favicon.ico') return response.writeHead(204).end();
  if (url === '/sign-in') {
    const cookie = `session=1; HttpOnly; Expires=${new Date(Date.now() + 3600_000).toUTCString()}`;
    return response.writeHead(303, { location: '/', 'set-cookie': cookie }).end();
  }
  const body = url === '/browser' ? BROWSER : await status(headers.cookie);
  response.writeHead(200, { 'content-type': 'text/html' }).end(`<!doctype html>${body}`);
}).listen(process.env.PORT, '127.0.0.1');
