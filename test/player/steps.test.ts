import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { LIMITS } from '../../src/player/limits.js';
import { pageOf, SECOND_PAGE, STEP_CASES, type StepCase } from '../steps/cases.js';
import { serveSite, type Site } from '../support/site.js';
import { offerDemo, openTab, outcomeOf, PLAYER_TAG, startPlaying } from './app.js';

let browser: Browser;
let site: Site;
let page: Page;
let logged = '';

beforeAll(async () => {
  [browser, site] = await Promise.all([launchBrowser({}, { headless: true }), serveSite()]);
  page = await openTab(browser, site.url, { viewport: { width: 800, height: 600 } });
  page.on('console', (message) => (logged += message.text()));
});
afterAll(() => Promise.all([browser.close(), site.close()]));

async function play({ html, steps, saw, holds, fails, needs }: StepCase): Promise<void> {
  site.routes['/second'] = PLAYER_TAG + SECOND_PAGE;
  site.routes['/case'] = PLAYER_TAG + pageOf({ html });
  offerDemo(site, steps, '/case');
  await page.goto(`${site.url}/case`);
  logged = '';
  await startPlaying(page, 100);
  if (needs) {
    const { then, reason } = LIMITS[needs];
    if (then === 'skip') return expect(await outcomeOf(page)).toBe('finished');
    await page.getByText(reason).waitFor();
    const state = await page.locator('html').getAttribute('data-showrunner');
    await page.evaluate('showrunner.stop()');
    return expect(state).toBe(then === 'ask' ? 'paused' : 'failed');
  }
  expect(await outcomeOf(page)).toContain(fails ? `stopped at step ${steps.length}` : 'finished');
  if (fails) expect(logged).toContain(fails);
  if (saw) expect(await page.evaluate('seen')).toEqual(saw);
  if (holds) expect(await page.evaluate(holds)).toBe(true);
}

const named = (cases: StepCase[]) => cases.map((it) => [it.name, it] as const);

describe('the cases that both drivers share', () => {
  test.each(named(STEP_CASES))('%s', (_name, it) => play(it));
});

const OWN_CASES: StepCase[] = [
  {
    name: 'dialogs get their answers, in a frame too',
    html: `<button onclick="saw(confirm('Sure?')); saw(prompt('Name?', 'Untitled'))">Ask</button>
      <iframe srcdoc="<button onclick='setTimeout(() => top.saw(confirm(&quot;Really?&quot;)), 200)'>Inner</button>"></iframe>`,
    steps: [
      { click: { text: 'Ask' } },
      { subtitle: 'It asks twice' },
      { dialog: 'accept' },
      { dialog: { text: 'Report' } },
      { click: { text: 'Inner', frame: 'iframe' } },
      { dialog: 'dismiss' },
    ],
    saw: [true, 'Report', false],
  },
  {
    name: 'typing and Enter work in a frame, under a zoom',
    html: `<iframe style="margin: 90px" srcdoc="<form onsubmit='top.saw(q.value); return false'><input name=q value=old></form>"></iframe>`,
    steps: [
      { zoom: 'iframe' },
      { type: { target: { css: 'input', frame: 'iframe' }, text: 'new' } },
      { press: 'Enter' },
    ],
    saw: ['new'],
  },
  {
    name: 'a cross-origin frame is an error',
    html: '<iframe sandbox srcdoc="<button>Pay</button>"></iframe>',
    steps: [{ click: { target: { text: 'Pay', frame: 'iframe' }, timeout: 100 } }],
    fails: 'cross-origin frame',
  },
  {
    name: 'goto refuses a script',
    html: '',
    steps: [{ goto: 'javascript:saw(1)' }],
    saw: [],
    fails: 'another origin',
  },
];

describe('what only the in-app player must see to', () => {
  test.each(named(OWN_CASES))('%s', (_name, it) => play(it));
});

describe('real widgets', () => {
  /** Plays steps on a page of test/browser/widgets, and reads the widget's own state. */
  async function stateAfter(widget: string, steps: StepCase['steps'], read: string, classes = '') {
    const { outputFiles } = await build({
      entryPoints: [fileURLToPath(new URL(`../browser/widgets/${widget}.js`, import.meta.url))],
      bundle: true,
      write: false,
      define: { 'process.env.NODE_ENV': '"production"' },
    });
    site.routes['/widget.js'] = (_request, response) => response.end(outputFiles[0]!.text);
    const html = `<div id="app" class="${classes}"></div><script src="/widget.js"></script>`;
    await play({ name: widget, html, steps });
    return page.evaluate(read);
  }
  const into = (label: string, text: string) => ({ target: { label }, text });

  test("React's state holds what was typed, filled and selected", async () => {
    const steps = [
      { type: into('Title', 'Olá 👋') },
      { fill: into('Due', '2026-03-31') },
      { fill: into('Size', '75') },
      { select: { target: { label: 'Plan' }, option: 'Team' } },
      { type: into('City', 'lis') },
      { press: 'Enter' },
      { expect: { text: 'Lisbon' } },
      { select: { target: { label: 'City' }, option: 'Lyon' } },
    ];
    const state = { title: 'Olá 👋', due: '2026-03-31', size: '75', plan: 'Team', city: 'Lyon' };
    expect(await stateAfter('react', steps, 'state')).toEqual(state);
  });

  test('a mask reformats what was typed', async () => {
    const steps = [{ type: into('Phone', '2025550143') }, { fill: into('Price', '1234.5') }];
    expect(await stateAfter('masks', steps, '[state.phone.value, state.price.value]')).toEqual([
      '+1 (202) 555-0143',
      '1,234.5',
    ]);
  });

  test("each editor's model holds what was filled, typed and appended", async () => {
    const editors = ['prosemirror', 'codemirror', 'lexical'];
    const steps = editors.flatMap((editor) => [
      { fill: { target: `#${editor}`, text: 'At once' } },
      { type: { target: `#${editor}`, text: 'Café (new) 🎉\nLine two' } },
      { type: { target: `#${editor}`, text: ' ends', append: true } },
    ]);
    const models = await stateAfter(
      'editors',
      steps,
      'Object.values(state).map((model) => model())',
    );
    expect(models).toEqual(editors.map(() => 'Café (new) 🎉\nLine two ends'));
  });

  test.each(['html5', 'pointer'])('a sortable list follows a %s drag', async (kind) => {
    const steps = [{ drag: { from: { text: 'Ship' }, to: '#done' } }];
    expect(await stateAfter('sortable', steps, 'state("done")', kind)).toEqual(['Ship']);
  });
});
