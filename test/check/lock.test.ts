import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { Lease } from '../../src/director/lease.js';
import { record } from '../../src/director/record.js';
import { readDemo } from '../../src/project/demos.js';
import { button, checkedApp, post } from './harness.js';

const { app, demoOf } = checkedApp();
afterAll(() => vi.unstubAllEnvs());

const GO = '- click: { text: Go }';
const UPDATE = { update: true };
const SHOW = `out.textContent = 'Done'`;
const SAVE = post('/s/200');
/** All that goes on around a button whether it works or not. */
const NOISE = `<p id=out></p><p id=clock>0</p><p id=feed>0</p><p id=frame>0</p><script>
  (function draw() { frame.textContent++; requestAnimationFrame(draw) })();
  setInterval(() => clock.textContent++, 70);
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => feed.textContent++;
  setInterval(() => ${post('/api/feed')}.then(() => port2.postMessage(0)), 400);
  onpointerdown = ({ target }) => {
    target.classList.add('Mui-focusVisible', 'active');
    target.append(document.createElement('span'));
    document.documentElement.dataset.whatinput = 'mouse';
    ${post('/api/telemetry')};
  };
  onpointerup = ({ target }) => target.classList.remove('active');
</script>`;
const page = (code: string): string => button('Go', code) + NOISE;

describe.concurrent('against its lock file', () => {
  it.each([
    ['shows a text', SHOW, '', /no longer has any effect\. It used to change the page\./],
    ['sets a style', `document.body.style.color = 'red'`, '', /used to change the page/],
    ['navigates', `location = '/s/200'`, '', /used to lead to \/s\/\*/],
    ['writes', `${SAVE}; ${SHOW}`, SHOW, /no longer sends anything.*send POST \/s\/\* and change/],
    ['is accepted', `${SAVE}; ${SHOW}`, `${post('/s/422')}; ${SHOW}`, /now refuses/],
    ['throws nothing', SHOW, `${SHOW}; missing()`, /missing is not defined.*\nIt used not to/],
  ])('a step fails that no longer %s', async (_what, before, after, reason) => {
    const demo = demoOf(GO);
    expect((await demo.check(page(before), UPDATE)).said).toEqual([]);
    const lock = demo.lock();
    const { error } = await demo.check(page(after), { heal: true });
    expect(error).toMatchObject({ line: 4, reason: expect.stringMatching(reason) });
    expect(error?.reason).toContain('check --update');
    expect(demo.lock()).toBe(lock);
  });

  it('counts what leaves no mark in the DOM as a change', async () => {
    const demo = demoOf(
      ...['Copy', 'Top', 'End', 'Menu'].map((text) => `- click: { text: ${text} }`),
    );
    const acts =
      button('Copy', `navigator.clipboard.writeText('a')`) + button('Top', 'window.scrollTo(0, 0)');
    const rest =
      '<a href=#end>End</a><button popovertarget=menu>Menu</button><p id=end><p id=menu popover>';
    await demo.check(acts + rest, UPDATE);
    expect(demo.lock()?.match(/"changes": true/g)).toHaveLength(4);
  });

  it('a step that never did anything is not held to the noise around it', async () => {
    const demo = demoOf(GO);
    await demo.check(page('setTimeout(() => {}, 600)'), UPDATE);
    expect(demo.lock()).not.toMatch(/changes|writes/);
  });

  it('a submit may go without the read that once went with it', async () => {
    Object.assign(app.site.routes, { '/api.php': '', '/saved': 'Saved' });
    const demo = demoOf(GO);
    const submit = `${post('/saved')}.then(() => location = '/saved')`;
    await demo.check(button('Go', `${post('/api.php')}.then(() => ${submit})`), UPDATE);
    expect(demo.lock()).toContain('POST /api.php');
    expect((await demo.check(button('Go', submit))).said).toEqual([]);
  });

  it('another address or request is a warning, until it is approved', async () => {
    Object.assign(app.site.routes, { '/old': 'Old', '/new': 'New' });
    const demo = demoOf(GO);
    const to = (url: string): string =>
      button('Go', `${post(url)}.then(() => location = '${url}')`);
    await demo.check(to('/old'), UPDATE);
    const lock = demo.lock();
    expect((await demo.check(to('/new'))).said).toEqual([
      expect.stringMatching(
        /^4: warning: .*used to send POST \/old and lead to \/old, and has come to send POST \/new/,
      ),
    ]);
    expect(demo.lock()).toBe(lock);
    expect((await demo.check(to('/new'), UPDATE)).lock).toBe(`demos/${demo.name}.lock.json`);
    expect((await demo.check(to('/new'), { strict: true })).said).toEqual([]);
  });

  it('a request that comes late is not missed', async () => {
    const demo = demoOf(GO);
    const late = (ms: number): string =>
      button('Go', `${SAVE}; setTimeout(() => ${post('/api/feed')}, ${ms})`);
    await demo.check(late(0), UPDATE);
    expect(demo.lock()).toContain('POST /api/feed');
    expect((await demo.check(late(1200))).said).toEqual([]);
  });

  it('an effect that comes late, and an error that is known, fail nothing', async () => {
    const demo = demoOf(GO);
    const late = (ms: number): string =>
      `<p id=out></p>${button('Go', `setTimeout(() => ${SHOW}, ${ms}); missing()`)}`;
    await demo.check(late(0), UPDATE);
    expect((await demo.check(late(1000))).status).toBe('passed');
  });

  it('a step that was edited has no entry, and the others keep theirs', async () => {
    const demo = demoOf(GO, '- click: { text: Stop }');
    await demo.check(
      `<p id=out></p>${button('Go', SHOW)}${button('Stop', 'out.remove()')}`,
      UPDATE,
    );
    const text = readFileSync(demo.file, 'utf8');
    writeFileSync(
      demo.file,
      text.replace(GO, '- subtitle: Hi\n- click: { role: button, name: Go }'),
    );
    expect((await demo.check(button('Go') + button('Stop'))).error?.line).toBe(6);
  });

  it('a recording passes where a check does, and films no dead button', async () => {
    const demo = demoOf('viewport: 320x240', 'steps:', GO);
    await demo.check(page(`${SAVE}.then(() => setTimeout(() => ${SHOW}, 200))`), UPDATE);
    const film = async (): Promise<unknown> =>
      record(new Lease(app.runtime), await readDemo(app.runtime.project, demo), {
        video: { fps: 5 },
      });
    await film();
    demo.show(page(''));
    await expect(film()).rejects.toThrow(/:5:3: This step no longer has any effect/);
  });
});

describe.concurrent('a lock file', () => {
  it('is written by no plain check, and says what is wrong with it', async () => {
    const demo = demoOf(GO);
    await demo.check(button('Go'));
    expect(demo.lock()).toBeUndefined();
    for (const [text, line, reason] of [
      ['{\n<<<<<<< HEAD\n', 2, 'merge conflict'],
      ['{"version": 1,', 1, 'not JSON'],
      ['{"version": 1, "steps": [{"step": 3}]}', 1, 'damaged, at steps.0.step'],
      ['{"version": 2}', 1, 'Upgrade'],
    ] as const) {
      writeFileSync(demo.lockFile, text);
      const { status, error } = await demo.check(button('Go'));
      expect([status, error?.line, path.basename(error?.file ?? '')]).toEqual([
        'invalid',
        line,
        path.basename(demo.lockFile),
      ]);
      expect(error?.reason).toMatch(RegExp(`${reason}.*--update`));
    }
    await demo.check(button('Go'), UPDATE);
    expect(demo.lock()).toContain('"name": "Go"');
  });

  it('holds no secret, typed text or row id, and is the same on another day', async () => {
    vi.stubEnv('DEMO_PIN', 'walrus');
    const demo = demoOf(
      '- fill: { target: { label: Title }, text: Zebra plan }',
      '- fill: { target: { label: Pin }, text: "${env.DEMO_PIN}" }',
      '- click: { role: button, name: Go }',
    );
    const onDay = (id: number, day: string): string => {
      app.site.routes[`/orders/${id}`] = '';
      const code = `${post(`/orders/${id}?pin=walrus`)}; history.pushState(0, '', '/blog/zebra-plan/${id}');
        throw Error('No walrus for Zebra plan in ${id}')`;
      return `<h1>Order ${id}</h1><section><h2>Due ${day}</h2><label>Title <input id="title-${id}"></label>
        <label>Pin <input></label><a href="/o/${id}">Edited ${day}</a>${button('Go', code)}</section>`;
    };
    await demo.check(onDay(4711, '3 May 2026'), UPDATE);
    const lock = demo.lock();
    expect(lock).toMatch(
      /"to": "\/blog\/\*\/\*",\n *"writes": \[ "POST \/orders\/\*" \],\n *"throws"/,
    );
    expect(lock).not.toMatch(/walrus|zebra|4711|May/i);
    rmSync(demo.lockFile);
    await demo.check(onDay(90210, '14 June 2027'), UPDATE);
    expect(demo.lock()).toBe(lock);
  });
});
