import type { Browser, Page } from 'playwright';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { inkOn, TOUR_BLUE } from '../overlay/painting.js';
import { serveSite, type Site } from '../support/site.js';
import { offerDemo, openTab, outcomeOf, PLAYER_TAG } from './app.js';

let browser: Browser;
let site: Site;
let page: Page;

beforeAll(async () => {
  [browser, site] = await Promise.all([launchBrowser({}, { headless: true }), serveSite()]);
});
afterEach(() => page?.context().close());
afterAll(() => Promise.all([browser.close(), site.close()]));

async function tour(html: string, steps: unknown[]) {
  site.routes['/'] = `<meta charset="utf-8">${PLAYER_TAG}${html}`;
  offerDemo(site, steps);
  page = await openTab(browser, `${site.url}/?showrunner=tour&mode=tour`);
}

const card = () => page.getByRole('region', { name: 'Tour' });
const says = (text: string) =>
  expect.poll(() => card().innerText(), { timeout: 20_000, interval: 25 }).toContain(text);
const press = (name: string) => card().getByRole('button', { name }).click();

test('a tour rings each target and waits, also for a person who runs ahead into a page load', async () => {
  site.routes['/done'] = `${PLAYER_TAG}<button onclick="this.textContent = confirm('Sure?')">Send`;
  await tour(
    `<button id="new" style="margin: 90px" onclick="f.hidden = false">New post</button>
     <form id="f" action="/done" hidden><label>Title <input name="title"></label><button>Save</button></form>`,
    [
      { subtitle: 'Start <b>here</b>.' },
      { click: '#new' },
      { type: { target: { label: 'Title' }, text: 'We have launched' } },
      { click: { role: 'button', name: 'Save' } },
      { expect: { text: 'We have launched' } },
      { subtitle: 'Send it.' },
      { click: { text: 'Send' } },
      { dialog: 'accept' },
    ],
  );
  await says('Click New post.');
  expect(page.url()).toBe(`${site.url}/`);
  expect(await card().innerText()).toMatch(/Step 1 of 4\s+Start <b>here<\/b>\./);
  await expect.poll(() => inkOn(page, TOUR_BLUE), { timeout: 20_000 }).not.toBeNull();
  const [ring, button] = [
    (await inkOn(page, TOUR_BLUE))!,
    (await page.locator('#new').boundingBox())!,
  ];
  expect(ring.x).toBeLessThan(button.x);
  expect(ring.x + ring.width).toBeGreaterThan(button.x + button.width);
  await page.mouse.click(600, 20);
  expect(await page.locator('form').isHidden()).toBe(true);

  await page.click('#new');
  await says('In Title, type We have launched.');
  await page.getByLabel('Title').fill('My own');
  await page.getByRole('button', { name: 'Save' }).click();
  await says('Click Send.');
  expect(page.url()).toBe(`${site.url}/done?title=My+own`);
  expect(await card().innerText()).toMatch(/Step 4 of 4\s+Send it\./);
  page.once('dialog', (dialog) => dialog.dismiss());
  await page.getByRole('button', { name: 'Send' }).click();
  expect(await outcomeOf(page)).toBe('finished');
  expect(await page.locator('body button').innerText()).toBe('false');
});

test('each kind of step is known when the person does it, and one press does one step', async () => {
  await tour(
    `<button id="add" onclick="this.textContent++">0</button> <label><input type="checkbox"> Pin</label>
     <select aria-label="Size"><option>S<option>M</select> <input aria-label="Find">
     <button id="menu" onclick="list.hidden = false">Colour</button><ul id="list" hidden><li>Red<li>Blue</ul>
     <p id="word">Word</p> <p id="zone">Zone</p>`,
    [
      { click: '#add' },
      { click: '#add' },
      { check: { label: 'Pin' } },
      { select: { target: 'select', option: 'M' } },
      { select: { target: '#menu', option: 'Blue' } },
      { type: { target: { label: 'Find' }, text: 'tea' } },
      { press: 'Enter' },
      { press: 'Escape' },
      { press: 'ControlOrMeta+K' },
      { double_click: '#word' },
      { drag: { from: '#word', to: '#zone' } },
    ],
  );
  const deeds = [
    () => page.click('#add'),
    () => page.click('#add'),
    () => page.getByText('Pin').first().click(),
    () => page.getByLabel('Size').press('ArrowDown'),
    async () => {
      await page.click('#menu');
      await page.click('li:last-child');
    },
    () => page.getByLabel('Find').pressSequentially('tea'),
    () => page.keyboard.press('Enter'),
    () => page.keyboard.press('Escape'),
    () => page.keyboard.press('Control+k'),
    () => page.dblclick('#word'),
    () => page.dragAndDrop('#word', '#zone'),
  ];
  for (const [at, deed] of deeds.entries()) {
    await says(`Step ${at + 1} of 11`);
    await deed();
  }
  expect(await outcomeOf(page)).toBe('finished');
  expect(await page.innerText('#add')).toBe('2');
});

test('"Do it for me", Skip and Leave work, and nothing is written unasked', async () => {
  let writes = 0;
  site.routes['/api'] = (_request, response) => response.end(String(++writes));
  await tour(
    `<button id="add" onclick="this.textContent += confirm('Sure?')">Add </button>
     <button id="low" style="position: fixed; bottom: 60px; left: 50%">Low</button>`,
    [
      { request: { url: '/api', json: {} } },
      { click: '#add' },
      { dialog: 'accept' },
      { click: '#gone' },
      { click: '#low' },
    ],
  );
  await says('adds sample data');
  await press('Skip');
  await says('Click Add.');
  await press('Do it for me');
  await says('Step 3 of 4');
  expect(await page.innerText('#add')).toBe('Add true');
  await press('Do it for me');
  await says('That could not be done for you.');
  await press('Skip');
  await says('Click Low.');
  expect((await card().boundingBox())!.y).toBeLessThan(100);
  await press('Leave tour');
  expect(await page.locator('showrunner-overlay, html[data-showrunner]').count()).toBe(0);
  expect(writes).toBe(0);
});
