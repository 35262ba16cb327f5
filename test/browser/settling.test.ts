import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { nobody } from '../../src/browser/nobody.js';
import { useTheatre } from './theatre.js';

const theatre = useTheatre();
const late =
  (ms: number, body: string): RequestListener =>
  (_request, response) =>
    setTimeout(() => response.setHeader('content-type', 'text/html').end(body), ms);

beforeAll(() => {
  Object.assign(theatre.site.routes, {
    '/slow': late(300, 'slow'),
    '/quick': late(30, 'quick'),
    '/next': late(
      300,
      '<p id="out">loading</p><script type="module">out.textContent = await (await fetch("/slow")).text()</script>',
    ),
    '/redirect': (_request, response) => response.writeHead(303, { location: '/next' }).end(),
    '/nothing': (_request, response) => response.writeHead(204).end(),
    '/updates': () => {},
    '/events': (_request, response) =>
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: hello\n\n'),
  } satisfies Record<string, RequestListener>);
});

/** A server that answers each frame with "pong" after a while, or never. */
async function socketServer(answerAfter?: number): Promise<string> {
  const server = createServer().listen(0, '127.0.0.1');
  server.on('upgrade', (request, socket) => {
    const accept = createHash('sha1')
      .update(`${request.headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`)
      .digest('base64');
    socket.write(
      `HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n`,
    );
    socket
      .on('error', () => {})
      .on(
        'data',
        () =>
          answerAfter &&
          setTimeout(() => socket.write(Buffer.from('\x81\x04pong', 'latin1')), answerAfter),
      );
    onTestFinished(() => void socket.destroy());
  });
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return `ws://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const get = 'const get = async (url, init) => (await fetch(url, init)).text();';

describe('a step waits for', () => {
  test.each([
    ['a request', 'out.textContent = await get("/slow")'],
    [
      'a chain of requests',
      'await get("/quick", { method: "POST" }); await get("/quick"); out.textContent = await get("/slow")',
    ],
    [
      'a timer and then a request',
      'setTimeout(async () => out.textContent = await get("/slow"), 400)',
    ],
    [
      'animation frames',
      'let n = 0; (function next() { n++ < 6 ? requestAnimationFrame(next) : out.textContent = "slow" })()',
    ],
    [
      'promises that run on timers, as those of jQuery do',
      'for (let n = 0; n < 60; n++) await new Promise((go) => setTimeout(go)); out.textContent = await get("/slow")',
    ],
    ['a navigation, and what the new page fetches', 'location.href = "/next"'],
    [
      'a debounce made of an interval',
      'const id = setInterval(async () => { clearInterval(id); out.textContent = await get("/slow") }, 200)',
    ],
    ['a form that redirects', 'document.forms[0].submit()'],
    ['a popup', 'open("/next")'],
  ])('%s', async (_name, action) => {
    const { run, read } = await theatre.show(
      `<form method="post" action="/redirect"></form><p id="out"></p><button id="go">Go</button><script>${get} go.onclick = async () => { ${action} }</script>`,
    );
    await run({ click: '#go' });
    expect(await read('out.textContent')).toBe('slow');
  });

  test('the same debounced search, time after time', async () => {
    const { run, read } =
      await theatre.show(`<input id="q"><p id="out"></p><script>${get} let timer;
      q.oninput = () => { clearTimeout(timer); timer = setTimeout(async () => out.textContent = q.value + await get('/quick?q=' + q.value), 200) }</script>`);
    for (const text of ['1', '12', '123', '1234', '1']) {
      await run({ type: { target: '#q', text } });
      expect(await read('out.textContent')).toBe(`${text}quick`);
    }
  });

  test('the page that a timer opens, once an expect has seen the notice', async () => {
    const { run, read } = await theatre.show(`<p id="out"></p><button id="go">Go</button>
      <script>go.onclick = () => { out.textContent = 'Saved'; setTimeout(() => location.href = '/next', 1200) }</script>`);
    await run({ click: '#go' }, { expect: { text: 'Saved' } }, { hover: '#out' });
    expect(await read('out.textContent')).toBe('slow');
  });

  test('an answer over a socket', async () => {
    const { run, read } =
      await theatre.show(`<p id="out"></p><button onclick="socket.send('ping')">Go</button>
      <script>const socket = new WebSocket('${await socketServer(250)}'); socket.onmessage = ({ data }) => out.textContent = data</script>`);
    await run({ click: 'button' });
    expect(await read('out.textContent')).toBe('pong');
  });

  test('a target that slides in', async () => {
    const { run, read } =
      await theatre.show(`<style>@keyframes in { from { translate: 500px } }</style>
      <button id="go" onclick="ok.hidden = false">Go</button>
      <button id="ok" hidden style="animation: in 400ms linear" onclick="saw(this.getBoundingClientRect().x < 150)">OK</button>`);
    await run({ click: '#go' }, { click: '#ok' });
    expect(await read('seen')).toEqual([true]);
  });
});

describe('a step does not wait for', () => {
  /** Waiting is counted in beats and in requests still awaited, not in time. A stall takes hundreds. */
  const STALL = 40;

  test.each([
    [
      'polling by interval',
      'setInterval(async () => out.textContent = await get("/slow?t=" + Date.now()) + Date.now(), 100)',
    ],
    [
      'polling by timeout',
      '(async function poll() { out.textContent = await get("/quick") + Date.now(); setTimeout(poll, 50 + Math.random() * 50) })()',
    ],
    ['polling without a pause', '(async () => { for (;;) await get("/quick") })()'],
    ['a queue that never ends', '(function next() { setTimeout(next) })()'],
    ['a long poll', 'get("/updates")'],
    ['an event stream', 'new EventSource("/events"); fetch("/events")'],
    [
      'a socket that never answers',
      'const socket = new WebSocket(SOCKET); setInterval(() => socket.readyState === 1 && socket.send("hi"), 50)',
    ],
    [
      'a spinner',
      'out.animate({ rotate: "1turn" }, { duration: 500, iterations: Infinity }); (function spin(now) { out.style.opacity = now % 1; requestAnimationFrame(spin) })()',
    ],
    [
      'a toast to go',
      'go.addEventListener("click", () => setTimeout(() => seen.push("toast gone"), 60_000))',
    ],
    [
      'a navigation that leads nowhere',
      'go.addEventListener("click", () => location.href = "/nothing")',
    ],
  ])('%s', async (name, script) => {
    const audience = nobody();
    let beats = 0;
    let view!: Parameters<typeof audience.prepare>[0];
    const { run, read } = await theatre.show(
      `<button id="go" onclick="saw('click')">Go</button><p id="out">…</p><script>const SOCKET = '${await socketServer()}'; ${get} ${script}</script>`,
      {
        audience: {
          ...audience,
          prepare: async (stage) => void (view = stage),
          idle: () => (beats++, audience.idle()),
        },
      },
    );
    // The first click may still be learning the page's rhythm.
    await run({ click: '#go' });
    beats = 0;
    await run({ click: '#go' }, { click: '#go' });
    expect(await read('seen')).toEqual(['click', 'click', 'click']);
    expect(beats).toBeLessThan(STALL);
    // A poll that starts right after a click may be the click's doing, until the page says otherwise.
    if (!name.startsWith('polling')) expect(view.loading).toBe(false);
  });
});

test('a click on a quiet page takes one beat', async () => {
  const audience = nobody();
  const idle = vi.spyOn(audience, 'idle');
  const { run } = await theatre.show('<button onclick="this.append(1)">Go</button>', { audience });
  idle.mockClear();
  await run({ click: 'button' });
  expect(idle).toHaveBeenCalledOnce();
});

test('a wait ends early only when the page has nothing left to do', async () => {
  const { run, read } = await theatre.show(
    `<button onclick="setTimeout(() => saw('late'), 1200)">Go</button>`,
  );
  await run({ wait: 600_000 }, { click: 'button' }, { wait: 600_000 });
  expect(await read('seen')).toEqual(['late']);
});

test("the answer to a write is the page's to read in pieces, and to cancel", async () => {
  let isClosed = false;
  theatre.site.routes['/words'] = (_request, response) => {
    response.on('close', () => (isClosed = true));
    response.writeHead(200, { 'content-type': 'application/json' }).write('first');
  };
  const { run, read } =
    await theatre.show(`<button id="go">Go</button><script>go.onclick = async () => {
    const { body } = await fetch('/words', { method: 'POST' });
    await new Promise((go) => setTimeout(go, 20));
    const reader = body.getReader();
    saw(new TextDecoder().decode((await reader.read()).value));
    await reader.cancel();
    saw('cancelled');
  }</script>`);
  await run({ click: '#go' });
  await expect.poll(() => read('seen'), { timeout: 5000 }).toEqual(['first', 'cancelled']);
  await expect.poll(() => isClosed, { timeout: 5000 }).toBe(true);
});
