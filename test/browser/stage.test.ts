import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { MASK, Secrets } from '../../src/support/secrets.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { refOf } from '../support/mcp.js';
import { serveSite } from '../support/site.js';
import { useTheatre } from './theatre.js';

const theatre = useTheatre();
const soon = { timeout: 100 };
afterAll(removeProjects);

async function otherSite(routes: Record<string, string>): Promise<string> {
  const site = await serveSite(routes);
  onTestFinished(() => site.close());
  // Another host name makes it another site, which gets a process of its own.
  return site.url.replace('127.0.0.1', 'localhost');
}

describe('an error names', () => {
  const page = `<button data-demo-id="new-post">New post</button><button>Publish now</button><button hidden>Archive</button>
    <ul><li>Ann <a href="#a">Edit</a><li>Bo <a href="#b">Edit</a></ul><iframe id="pay" srcdoc="<button>Pay</button>"></iframe>
    <p style="position: fixed; bottom: 0"><button>Help</button></p>
    <div id="consent" style="position: fixed; inset: auto 0 0; height: 100px"><p style="height: 100px">We use cookies</p></div>`;

  test.each<[string, unknown, RegExp]>([
    [
      'the nearest demo id',
      'new-psot',
      /"new-psot".*nearest are:\n {2}button "New post": "new-post"/,
    ],
    [
      'the nearest name',
      { role: 'button', name: 'Publish post' },
      /nearest are:\n {2}button "Publish now"/,
    ],
    ['a hidden match', { text: 'Archive' }, /only what is hidden/],
    ['a match in a frame', { text: 'Pay' }, /in another frame:\n.*frame: "#pay"/],
    ['a missing container', { text: 'Edit', within: 'members' }, /container "members" is missing/],
    ['an nth out of range', { text: 'Edit', nth: 2 }, /has 2, and nth counts from 0/],
    ['a broken selector', { css: 'a[' }, /not a valid CSS selector/],
    [
      'each of several matches',
      { text: 'Edit' },
      /matches 2.*\n.*has_text: "Ann".*\n.*has_text: "Bo"/,
    ],
    ['what covers the target', { text: 'Help' }, /covered by div#consent "We use cookies"/],
  ])('%s', async (_name, target, message) => {
    const { fail } = await theatre.show(page);
    expect(await fail({ click: { target, ...soon } })).toMatchObject({
      field: 'target',
      message: expect.stringMatching(message),
    });
  });

  test('an unknown key, and leaves no key held', async () => {
    const { run, fail, read } = await theatre.show(
      '<script>onkeydown = (event) => event.key === "a" && saw(event.ctrlKey)</script>',
    );
    expect((await fail({ press: 'Control+Entr' })).message).toMatch(
      /no key "Entr". Did you mean "Enter"/,
    );
    await run({ press: 'a' }, { press: 'ctrl+a' });
    expect(await read('seen')).toEqual([false, true]);
  });
});

test('a press that would land on another element is held back', async () => {
  let sprung = false;
  const { run, read } = await theatre.show(
    `<button id="trap" hidden onclick="saw('trap')">Trap</button><button id="go" onclick="saw('go')">Go</button>`,
    { onResolved: async () => sprung || (sprung = await read('!(trap.hidden = false)')) },
  );
  await run({ click: '#go' });
  expect(await read('seen')).toEqual(['go']);
});

test('a tooltip that the last step left over the target is moved off', async () => {
  const { run, read } =
    await theatre.show(`<style>#tip { display: none } :hover + #tip { display: block }</style>
    <button id="first">First</button><div id="tip" style="position: fixed; inset: 40px 0 0; background: #000"></div>
    <p style="margin-top: 100px"><button id="second" onclick="saw('second')">Second</button>`);
  await run({ click: '#first' }, { click: '#second' });
  expect(await read('seen')).toEqual(['second']);
});

test("a page's own globals do not confuse the stage, and the stage does not break its requests", async () => {
  const { stage, run } = await theatre.show(`<p id="out"></p><button>Go</button><script>
    class Node {} class Map {} var URL = '/nowhere';
    let polls = 0; setInterval(async () => { await fetch(URL); if (++polls > 2) out.textContent = 'Polled' }, 30)</script>`);
  await run({ click: refOf(await stage.snapshot(), /Go/) }, { expect: { text: 'Polled' } });
  expect(await stage.snapshot()).toMatch(/Polled/);
});

test('a strict Content-Security-Policy stays on, and steps work under it', async () => {
  theatre.site.routes['/strict'] = (_request, response) =>
    response
      .setHeader(
        'content-security-policy',
        "default-src 'none'; require-trusted-types-for 'script'; trusted-types 'none'",
      )
      .setHeader('content-type', 'text/html')
      .end('<label>Name <input></label><script>document.title = "ran"</script>');
  const { stage, run } = await theatre.show('');
  await run({ goto: '/strict' }, { type: { target: { label: 'Name' }, text: 'Ann' } });
  expect(await stage.snapshot()).toMatch(/^Page \/strict\ntextbox "Name" .* = "Ann"$/);
});

test('frames of another site, nested or sandboxed, are listed and reachable', async () => {
  const other = await otherSite({
    '/outer': '<div style="height: 500px"></div><iframe id="inner" src="/inner"></iframe>',
    '/inner':
      '<label>Card <input></label><button onclick="this.textContent = `Paid ${document.querySelector(`input`).value}`">Pay</button>',
  });
  const { stage, run } =
    await theatre.show(`<iframe sandbox srcdoc="<p>No scripts</p>"></iframe><div style="height: 900px"></div>
    <iframe id="outer" src="${other}/outer" style="width: 500px; height: 300px; scale: 0.8"></iframe>
    <div style="height: 9000px"></div><iframe loading="lazy" src="${other}/inner"></iframe>`);
  const snapshot = await stage.snapshot();
  expect(snapshot).toMatch(/No scripts/);
  const { step } = await run({ type: { target: refOf(snapshot, /"Card"/), text: '42' } });
  const frame = { css: '#inner', frame: '#outer' };
  expect(step).toMatchObject({ target: { role: 'textbox', name: 'Card', frame } });
  await run({ click: { text: 'Pay', frame } }, { expect: { text: 'Paid 42' } });
});

test("typing replaces the content of an editor that is an iframe's body", async () => {
  const { run, read } = await theatre.show(
    '<iframe srcdoc="<body contenteditable><p>Old words</p></body>"></iframe>',
  );
  await run({ type: { target: { css: 'body', frame: 'iframe' }, text: 'New' } });
  expect(await read('frames[0].document.body.textContent')).toBe('New');
});

test('a popup takes the stage, and gives it back', async () => {
  theatre.site.routes['/popup'] =
    '<h1>Popup</h1><button onclick="opener.saw(innerWidth); window.close()">Allow</button>';
  const { run, fail, read } = await theatre.show(
    `<h1>Main</h1><a href="/popup" target="_blank">Tab</a><button onclick="window.open('/popup', '', 'width=300,height=300')">Window</button>`,
  );
  const heading = () => read('document.querySelector("h1").textContent');
  await run({ click: 'a' });
  expect(await heading()).toBe('Popup');
  expect(await run({ tab: 0 }).then(heading)).toBe('Main');
  expect(await run({ tab: 'latest' }).then(heading)).toBe('Popup');
  expect(await run({ tab: 'close' }).then(heading)).toBe('Main');
  await run({ click: 'button' }, { click: { text: 'Allow' } });
  expect(await read('seen')).toEqual([800]);
  expect((await fail({ tab: 'close' })).message).toMatch(/only tab/);
});

describe('a native dialog', () => {
  const page = `<button id="ask" onclick="saw(confirm('Delete it?')); saw(prompt('Name?', 'Untitled'))">Ask</button>
    <button id="late" onclick="setTimeout(() => { alert('Done'); saw('alerted') }, 100)">Late</button>`;

  test('is answered by the next step', async () => {
    const { run, read } = await theatre.show(page);
    await run(
      { click: '#ask' },
      { subtitle: 'Sure?' },
      { dialog: 'accept' },
      { dialog: { text: 'Report' } },
    );
    await run(
      { click: '#ask' },
      { dialog: 'dismiss' },
      { dialog: 'accept' },
      { click: '#late' },
      { dialog: 'accept' },
    );
    expect(await read('seen')).toEqual([true, 'Report', false, 'Untitled', 'alerted']);
  });

  test('fails any other step, and the end of the demo, until it is', async () => {
    const { stage, run, fail } = await theatre.show(page);
    await run({ click: '#ask' });
    expect(await stage.changes()).toMatch(/confirm dialog "Delete it\?" is open/);
    expect((await fail({ click: '#late' })).message).toMatch(
      /"Delete it\?" is open and unanswered/,
    );
    expect((await fail({ dialog: { text: 'x' } })).message).toMatch(/takes no text/);
    await expect(stage.finish()).rejects.toThrow(/unanswered/);
  });

  test('may greet the first page, and never holds up leaving one', async () => {
    const { run, read } = await theatre.show(
      `<button>Edit</button><script>alert('Hello'); onbeforeunload = (event) => event.preventDefault()</script>`,
    );
    theatre.site.routes['/left'] = '<title>Left</title>';
    await run({ dialog: 'accept' }, { click: 'button' }, { goto: '/left' });
    expect(await read('document.title')).toBe('Left');
  });
});

describe('goto', () => {
  test('keeps to the allowed origins', async () => {
    const [allowed, foreign] = [
      await otherSite({ '/': '<title>Allowed</title>' }),
      await otherSite({ '/': 'Foreign' }),
    ];
    theatre.site.routes['/away'] = (_request, response) =>
      response.writeHead(302, { location: foreign }).end();
    const { run, fail, read } = await theatre.show('', { allowedOrigins: [allowed] });
    for (const goto of [
      foreign,
      foreign.slice('http:'.length),
      'file:///showrunner-test',
      ' JavaScript:saw(1)',
      'data:text/html,x',
      '/away',
    ]) {
      expect((await fail({ goto })).code, goto).toBe('OUT_OF_BOUNDS');
    }
    await run({ goto: allowed });
    expect(await read('document.title')).toBe('Allowed');
  });

  test('reports a dropped connection', async () => {
    theatre.site.routes['/drop'] = (request) => request.socket.destroy();
    const { stage, fail } = await theatre.show('');
    expect((await fail({ goto: '/drop' })).message).toMatch(
      /Cannot open .*\/drop: net::ERR_EMPTY_RESPONSE/,
    );
    expect(await stage.snapshot()).toMatch(/^Page /);
  });
});

test('upload gives files of the project to an input or a picker, and no others', async () => {
  const outside = makeProject({ 'private.txt': 'x' });
  const projectDir = makeProject({ 'demos/a.txt': 'a', 'b.txt': 'b' });
  symlinkSync(outside, path.join(projectDir, 'link'), 'junction');
  const { run, fail, read } = await theatre.show(
    `<script>const tell = ({ target }) => saw([...target.files].map((file) => file.name).join())</script>
     <label>Cover <input type="file" hidden onchange="tell(event)"></label><input id="bare" type="file" hidden onchange="tell(event)">
     <button onclick="Object.assign(document.createElement('input'), { type: 'file', multiple: true, onchange: tell }).click()">Attach</button>`,
    { projectDir },
  );
  await run(
    { upload: { target: { label: 'Cover' }, files: 'demos/a.txt' } },
    { upload: { target: '#bare', files: 'b.txt' } },
    { upload: { target: { text: 'Attach' }, files: ['demos/a.txt', 'b.txt'] } },
  );
  for (const files of [
    path.join(outside, 'private.txt'),
    `../${path.basename(outside)}/private.txt`,
    'link/private.txt',
  ]) {
    expect((await fail({ upload: { target: '#bare', files } })).code).toBe('OUT_OF_BOUNDS');
  }
  expect((await fail({ upload: { target: '#bare', files: 'c.txt' } })).message).toMatch(
    /no file c\.txt/,
  );
  expect(await read('seen')).toEqual(['a.txt', 'b.txt', 'a.txt,b.txt']);
});

test('expect compares the first value of a query', async () => {
  const answers = ['11', '12'];
  const { run, fail } = await theatre.show('', { query: async () => answers.shift() });
  await run({ expect: { sql: 'select count(*) from posts', equals: 12 } });
  expect((await fail({ expect: { sql: 'select 1', equals: 0, ...soon } })).message).toMatch(
    /answers no row/,
  );
});

test("the page's clock starts at now, in the zone, and runs across navigations", async () => {
  const now = new Date('2026-03-02T10:00:00Z');
  const { stage, run, read } = await theatre.show('', { now, timezone: 'Asia/Tokyo' });
  const first = await read<number>('Date.now()');
  await run({ goto: stage.page.url() });
  expect(await read('Date.now()')).toBeGreaterThan(first);
  expect(await read('new Date().toString()')).toMatch(/^Mon Mar 02 2026 19:0/);
});

describe('signing in', () => {
  test('by a storage state, which must be one', async () => {
    const cookies = [{ name: 'session', value: 'abc', domain: '127.0.0.1', path: '/' }];
    const projectDir = makeProject({
      'state.json': JSON.stringify({ cookies, origins: [] }),
      'bad.json': '{"token": abc}',
    });
    const options = (name: string) => ({ projectDir, storageState: path.join(projectDir, name) });
    expect(await (await theatre.show('', options('state.json'))).read('document.cookie')).toBe(
      'session=abc',
    );
    await expect(theatre.open(options('bad.json'))).rejects.toThrow(
      /^bad\.json is not a Playwright storage state/,
    );
    await expect(theatre.open(options('none.json'))).rejects.toThrow(/none\.json does not exist/);
  });

  test('with a literal password draws a warning', async () => {
    const { run } = await theatre.show('<input type="password">');
    expect((await run({ fill: { target: 'input', text: 'hunter2' } })).notes).toEqual([
      expect.stringContaining('${env.DEMO_PASSWORD}'),
    ]);
  });

  test('with a secret leaves it out of snapshots, errors, targets and the trace', async () => {
    const secret = 'Zq7 "tëal"&<w0mbat>';
    const secrets = new Secrets();
    secrets.add(secret);
    theatre.site.routes['/session'] = async (request, response) => {
      const key = new URLSearchParams(Buffer.concat(await request.toArray()).toString()).get(
        'key',
      )!;
      response
        .setHeader('set-cookie', 'session=c00kie-value')
        .setHeader('content-type', 'text/html; charset=utf-8');
      response.end(
        `<button>${'.'.repeat(70)}${key.replace('&', '&amp;').replace('<', '&lt;')}</button><img src="/seen?${encodeURIComponent(key)}">`,
      );
    };
    const { stage, run, fail } = await theatre.show(
      '<form method="post" action="/session"><input type="password" name="password"><input name="key"><button>Go</button></form>',
      { secrets, trace: true },
    );
    const told: unknown[] = [
      await run({ fill: { target: '[type=password]', text: secret } }).then((it) => it.notes),
    ];
    await run({ type: { target: '[name=key]', text: secret } });
    told.push(await stage.snapshot());
    await run({ click: 'button' });
    const snapshot = await stage.snapshot();
    expect(snapshot).toContain(MASK);
    told.push(
      snapshot,
      await stage.snapshot({ find: 'w0m' }).then((it) => it.replace('w0m', '')),
      await run({ hover: refOf(snapshot, /button/) }),
    );
    told.push(
      (await fail({ click: { target: { role: 'button', name: `${secret}!` }, ...soon } })).message,
    );
    told.push((await fail({ expect: { target: 'button', text: 'other', ...soon } })).message);

    const file = path.join(makeProject(), 'trace.zip');
    await stage.close({ trace: file });
    const trace = Object.values(unzipSync(readFileSync(file)))
      .map((bytes) => Buffer.from(bytes).toString())
      .join();
    expect(trace).toMatch(/"frame-snapshot"/);
    expect(trace).toMatch(/click \\"button\\"/);
    expect((JSON.stringify(told) + trace).match(/.{0,40}(Zq7|w0m|c00kie).{0,40}/g)).toBeNull();
  });
});

describe('the end of the stage fails the step in hand', () => {
  const waiting = { expect: { text: 'Never', timeout: 600_000 } };

  test('when it is cancelled', async () => {
    const controller = new AbortController();
    const { fail } = await theatre.show('', { signal: controller.signal });
    const failure = fail(waiting);
    controller.abort();
    expect((await failure).code).toBe('CANCELLED');
  });

  test.each(['Page.close', 'Page.crash'] as const)('on %s', async (command) => {
    const { stage, fail } = await theatre.show('', {});
    const session = await stage.page.context().newCDPSession(stage.page);
    const failure = fail(waiting);
    session.send(command).catch(() => {});
    expect((await failure).code).toBe('BROWSER_CLOSED');
    expect(stage.closed).toBe(true);
  });
});
