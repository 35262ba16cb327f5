import type { Browser } from 'playwright';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { liveAudience } from '../../src/browser/live/audience.js';
import { maskField } from '../../src/browser/privacy.js';
import type { Stage } from '../../src/browser/stage.js';
import type { Box } from '../../src/overlay/cues.js';
import { contains, grow } from '../../src/overlay/geometry.js';
import { resolveTheme } from '../../src/overlay/theme.js';
import { serveSite, type Site } from '../support/site.js';
import { CARD_BLACK, inkOn, PURE_BLUE, RING_RED, NOTE_RED, SUBTITLE_YELLOW } from './painting.js';
import { perform, stageFor, VIEWPORT } from './staging.js';

let browser: Browser;
let site: Site;
let stage: Stage;

beforeAll(async () => {
  [browser, site] = await Promise.all([launchBrowser({}, { headless: true }), serveSite()]);
});
afterEach(() => stage.close());
afterAll(() => Promise.all([browser.close(), site.close()]));

async function open(page: Site['routes'][string], options: { speed?: number; now?: Date } = {}) {
  site.routes['/'] = page;
  const { speed, now } = options;
  stage = await stageFor(
    browser,
    site,
    liveAudience({ theme: resolveTheme(), paced: speed !== undefined, speed }),
    now,
  );
  await stage.start('/');
}

const steps = (...given: unknown[]) => perform(stage, ...given);
const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 20_000 });
const subtitleShows = () => eventually(() => inkOn(stage.page, SUBTITLE_YELLOW)).not.toBeNull();

/** The tests' targets are pure blue, so this compares pixels with pixels. */
async function ringHugsTarget(): Promise<void> {
  const hugs = (ring: Box | null, target: Box | null) =>
    ring && target && contains(ring, target) && contains(grow(target, 13), ring);
  await eventually(async () =>
    hugs(await inkOn(stage.page, RING_RED), await inkOn(stage.page, PURE_BLUE)),
  ).toBe(true);
}

const BLUE = 'width: 90px; height: 30px; background: #00f';
const TARGET = `<div id="it" style="margin: 60px; ${BLUE}"></div>`;

describe('the overlay', () => {
  test('stays above a modal dialog and a popover that open after it', async () => {
    const cover =
      'style="inset: 0; width: 100vw; height: 100vh; max-width: none; max-height: none"';
    await open(`<button onclick="modal.showModal()">Open</button>
      <dialog id="modal" ${cover}><button popovertarget="more">More</button><div id="more" popover ${cover}>${TARGET}</div></dialog>`);
    await steps({ subtitle: 'On top' }, { click: { text: 'Open' } });
    await subtitleShows();
    await steps({ click: { text: 'More' } }, { highlight: '#it' });
    await subtitleShows();
    await ringHugsTarget();
    expect(await stage.page.locator('#more').isVisible()).toBe(true);
  });

  test('works under a strict policy and Trusted Types, which stay on, and markup stays text', async () => {
    await open((_request, response) => {
      const policy = "default-src 'none'; require-trusted-types-for 'script'; trusted-types 'none'";
      response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy });
      response.end(
        '<!doctype html><title>Safe</title><h1>Posts</h1><script>document.title = "Ran"</script>',
      );
    });
    const refusals: string[] = [];
    stage.page.on('console', (message) => refusals.push(message.text()));
    const text = '</script><img src=x onerror=alert(1)>';
    await steps({ subtitle: text }, { highlight: 'h1' }, { zoom: 'h1' }, { blur: 'h1' });
    await subtitleShows();
    expect(await inkOn(stage.page, RING_RED)).not.toBeNull();
    expect([await stage.page.title(), await stage.page.locator('img').count(), refusals]).toEqual([
      'Safe',
      0,
      [],
    ]);

    const client = await stage.page.context().newCDPSession(stage.page);
    const spoken = async () =>
      (await client.send('Accessibility.getFullAXTree')).nodes.map((node) => node.name?.value);
    await eventually(spoken).toContain(text);
  });

  test('carries on through a page load, a body swap and a replaced document element', async () => {
    site.routes['/next'] = `<p>Next</p>${TARGET}`;
    await open(`<a href="/next">Next</a>${TARGET}`);
    await steps({ subtitle: 'Still here' }, { highlight: '#it' }, { click: 'a' });
    for (const swap of [
      '',
      'document.body.outerHTML = `<br>` + it.outerHTML',
      'document.documentElement.innerHTML = it.outerHTML',
    ]) {
      await stage.page.evaluate(swap);
      await subtitleShows();
      await ringHugsTarget();
    }
  });

  test.each([
    ['a shadow root', `<p><template shadowrootmode="open">${TARGET}</template></p>`, {}],
    [
      'a frame',
      '<iframe src="/inner" style="margin: 40px; border: 9px solid; padding: 7px"></iframe>',
      { frame: 'iframe' },
    ],
    [
      'a frame of another origin',
      '<iframe src="/inner" sandbox="allow-scripts" style="margin: 40px"></iframe>',
      { frame: 'iframe' },
    ],
  ])('rings an element in %s, and follows it as the page scrolls', async (_name, html, where) => {
    site.routes['/inner'] = TARGET;
    await open(`<body style="height: 2000px; padding-top: 100px">${html}`);
    await steps({ highlight: { css: '#it', ...where } });
    await ringHugsTarget();
    await steps({ scroll: { by: 90 } });
    await ringHugsTarget();
    await steps({ highlight: null });
    expect(await inkOn(stage.page, RING_RED)).toBeNull();
  });

  test('one ring holds several targets, with a note below, and passes under a cover', async () => {
    const box = (x: number, more = '') =>
      `style="position: fixed; left: ${x}px; top: 100px; width: 100px; height: 100px; ${more}"`;
    await open(`<div id=a ${box(100)}>A</div><div id=b ${box(400)}>B</div>
      <div id=cover ${box(60, 'top: 0; height: 400px; background: #eee')} hidden></div>`);
    await steps({ highlight: { targets: ['#a', '#b'], note: 'Both' } });
    const ring = (await inkOn(stage.page, RING_RED))!;
    const note = (await inkOn(stage.page, NOTE_RED))!;
    expect(ring.x).toBeLessThan(100);
    expect(ring.x + ring.width).toBeGreaterThan(500);
    expect(note.y + note.height).toBeGreaterThan(230);
    await stage.page.evaluate('cover.hidden = false');
    await expect
      .poll(async () => (await inkOn(stage.page, RING_RED))?.x, { timeout: 10_000 })
      .toBeGreaterThanOrEqual(159);
  });

  test("takes no click, focus or room, is in no snapshot, and ignores the app's CSS", async () => {
    const hostile = `html > :not(head, body), canvas, [popover] { display: none !important; opacity: 0 !important }
      ::backdrop, html > :not(body)::before { content: ''; display: block; height: 99px; background: #00f !important }`;
    await open(`<style>${hostile}</style><input autofocus>
      <button style="position: fixed; inset: 0; top: 40px; width: 100%; height: 100%" onclick="this.textContent = 'Hit'">Go</button>`);
    const measure = () =>
      stage.page.evaluate(
        '[document.documentElement.offsetHeight, document.activeElement.localName]',
      );
    await stage.page.focus('input');
    const before = await measure();
    await steps({ subtitle: 'Narration' });
    const words = (await inkOn(stage.page, SUBTITLE_YELLOW))!;
    expect(await inkOn(stage.page, PURE_BLUE)).toBeNull();
    expect(await measure()).toEqual(before);
    expect(await stage.snapshot({})).not.toMatch(/Narration|showrunner|status/);
    await expect(
      steps({ click: { target: { text: 'Narration' }, timeout: 50 } }),
    ).rejects.toMatchObject({ code: 'TARGET_MISSING' });
    await stage.page.mouse.click(words.x + 5, words.y + 5);
    expect(await stage.page.textContent('button')).toBe('Hit');
  });

  test('moves the subtitle off a target', async () => {
    await open(`<div id="it" style="position: fixed; left: 350px; bottom: 35px; ${BLUE}"></div>`);
    await steps({ subtitle: 'Look down here, at this' }, { highlight: '#it' });
    expect((await inkOn(stage.page, SUBTITLE_YELLOW))!.y).toBeLessThan(100);
  });

  test('follows the action into a popup and back', async () => {
    site.routes['/popup'] = '<p>Popup</p>';
    await open('<a href="/popup" target="_blank">Open</a>');
    await steps({ subtitle: 'Before' }, { click: 'a' }, { expect: { text: 'Popup' } });
    await subtitleShows();
    await steps({ subtitle: null }, { tab: 'close' });
    await eventually(() => inkOn(stage.page, SUBTITLE_YELLOW)).toBeNull();
  });
});

describe('live play', () => {
  test('zooms a scrolled page with its fixed bar and its modal, and clicks still land', async () => {
    await open(
      `<body style="margin: 0; height: 3000px">
      <header style="position: fixed; top: 0; width: 100%"><p id="it" style="margin: 20px; ${BLUE}"></p></header>
      <button id="far" style="position: absolute; top: 1400px; right: 0" onclick="modal.showModal(); it.remove()">Far</button>
      <dialog id="modal"><p style="${BLUE}" onclick="this.textContent = 'Hit'"></p></dialog>`,
      { speed: 8 },
    );
    await steps({ scroll: { by: 1000 } }, { zoom: '#it' });
    await eventually(() => inkOn(stage.page, PURE_BLUE)).toEqual({
      x: 40,
      y: 40,
      width: 180,
      height: 60,
    });
    await steps(
      { click: '#far' },
      { zoom: { target: 'dialog p', scale: 3 } },
      { click: 'dialog p' },
    );
    const zoomed = (await inkOn(stage.page, PURE_BLUE))!;
    expect(Math.abs(zoomed.width - 270) + Math.abs(zoomed.x - 265)).toBeLessThan(8);
    await steps({ expect: { text: 'Hit' } }, { zoom: null });
    await eventually(() =>
      stage.page.evaluate('[scrollY, document.getAnimations().length]'),
    ).toEqual([1000, 0]);
  });

  test('shows a chapter card, on a page whose clock starts at `now` and runs', async () => {
    await open('<p>Hello</p>', { speed: 1, now: new Date('2020-01-02T03:04:05Z') });
    const chapter = steps({ chapter: { title: 'One', text: 'Long to read. '.repeat(60) } }).catch(
      () => undefined,
    );
    await eventually(() => inkOn(stage.page, CARD_BLACK)).toMatchObject(VIEWPORT);
    const time = await stage.page.evaluate(() => new Date().toISOString());
    expect(time > '2020-01-02T03:04:05.000Z' && time < '2020-01-02T03:10').toBe(true);
    await stage.close();
    await chapter;
  });

  test('goes on past a native dialog, with a subtitle given while it was open', async () => {
    await open(`<button onclick="this.textContent = confirm('Sure?')">Delete</button>`, {
      speed: 20,
    });
    await steps(
      { click: 'button' },
      { subtitle: 'It asks first' },
      { dialog: 'accept' },
      { expect: { text: 'true' } },
    );
    await subtitleShows();
  });

  test('window.showrunner runs calls in order, survives a load, and rejects a missing target', async () => {
    site.routes['/sent'] = TARGET;
    await open(
      '<form action="/sent"><input name="a" data-demo-id="a" value="old"><input name="b"><button>Send</button></form>',
      { speed: 20 },
    );
    await stage.page.evaluate(`
      DemoDirector.subtitle('From a console'); showrunner.fill('a', 'one');
      showrunner.fillTyped('[name=b]', 'twö 🎉', 5); void showrunner.click({ role: 'button', name: 'Send' })`);
    await stage.page.waitForURL(`**/sent?${new URLSearchParams({ a: 'one', b: 'twö 🎉' })}`);
    await subtitleShows();
    await stage.page.evaluate("showrunner.highlight('#it')");
    await ringHugsTarget();
    await expect(stage.page.evaluate("showrunner.click('nothing')")).rejects.toThrow(
      'No visible element matches "nothing" on /sent',
    );
  });
});

describe('blur', () => {
  const SECRET =
    '<b style="color: #00f; font: bold 16px sans-serif; transition: all 9s">key sk_live_1</b>';
  const readable = () => inkOn(stage.page, PURE_BLUE);

  test('holds from the first frame of a later page, in frames and shadow roots too', async () => {
    const watch = `<script>requestAnimationFrame(() => window.first = getComputedStyle(document.querySelector('b')).filter)</script>`;
    site.routes['/inner'] = SECRET;
    site.routes['/keys'] =
      `${SECRET}${watch}<iframe src="/inner"></iframe><p><template shadowrootmode="open">${SECRET}</template></p>
      <i>sk_live_1</i><input style="color: #00f; font: bold 16px sans-serif" value="sk_live_1">`;
    await open(SECRET);
    expect(await readable()).not.toBeNull();
    await steps({ blur: { text: 'sk_live_1' } });
    expect(await readable()).toBeNull();
    await steps({ goto: '/keys' });
    expect(await readable()).toBeNull();
    expect(await stage.page.evaluate('first')).toMatch(/^blur/);
  });

  test('holds through re-rendering and hostile CSS while no timer runs', async () => {
    await open('<style>.plain b { filter: none !important }</style><main></main><x-late></x-late>');
    await steps({ blur: 'b' });
    await stage.page.clock.install({ time: 0 });
    await stage.page.clock.pauseAt(600_000);
    const changes = [
      `document.querySelector('main').innerHTML = '${SECRET}'`,
      `document.querySelector('x-late').attachShadow({ mode: 'open' }).innerHTML = '${SECRET}'`,
      `document.body.className = 'plain'`,
      `document.querySelector('b').style.cssText = 'color: #00f; font-size: 90px'`,
    ];
    for (const change of changes) {
      await stage.page.evaluate(change);
      expect(await readable(), change).toBeNull();
    }
  });

  test('refuses a selector that could match nothing', async () => {
    await open(SECRET);
    await expect(steps({ blur: { css: 'b:has-text("sk")' } })).rejects.toThrow(/selector/);
  });

  test('a masked field shows dots, even once replaced, and keeps its value', async () => {
    await open('<input name="token" style="color: #00f; font: 40px monospace">');
    const field = stage.page.locator('input');
    await field.fill('WWWW');
    const letters = (await readable())!;
    await maskField(field);
    await stage.page.evaluate(
      `document.body.innerHTML = '<input name="token" style="color: #00f; font: 40px monospace" value="WWWW">'`,
    );
    expect((await readable())!.height).toBeLessThan(letters.height * 0.6);
    expect(await field.inputValue()).toBe('WWWW');
  });
});
