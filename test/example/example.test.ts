import { writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Browser, Page } from 'playwright';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { estimateDuration } from '../../src/demo/traits.js';
import { loadDemo } from '../../src/project/demos.js';
import { loadProject } from '../../src/project/project.js';
import { removeProjects, runCli } from '../support/cli.js';
import { endOfDemo, startServe } from '../web/browse.js';
import { EXAMPLE_DEMOS, copyExample } from './copy.js';

let dir: string;
let baseUrl: string;
let library: Awaited<ReturnType<typeof startServe>>;
let browser: Browser;

beforeAll(async () => {
  ({ dir, baseUrl } = await copyExample());
  [library, browser] = await Promise.all([
    startServe(['--port', '0', '--project', dir]),
    launchBrowser(undefined, { headless: true }),
  ]);
});

afterAll(async () => {
  await browser?.close();
  await library?.stop();
  removeProjects();
});

async function openPage(address: string): Promise<Page> {
  const page = await browser.newPage({ baseURL: baseUrl });
  onTestFinished(() => page.close());
  page.setDefaultTimeout(90_000);
  await page.goto(address);
  return page;
}

async function signIn(page: Page, password = 'switchback'): Promise<void> {
  await page.getByLabel('Email').fill('maya@tern.example');
  await page.getByLabel('Password').fill(password);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

async function seed(now: string): Promise<void> {
  const { code, stderr } = await runCli(['seed', 'blog', '--now', now, '--project', dir]);
  expect([code, stderr]).toEqual([0, '']);
}

describe('the demos', { timeout: 300_000 }, () => {
  it('all pass a check', async () => {
    const { code, stdout, stderr } = await runCli(['check', '--project', dir]);
    expect(code, stdout + stderr).toBe(0);
    for (const name of EXAMPLE_DEMOS) expect(stdout).toContain(name);
  });

  it.each(EXAMPLE_DEMOS)('%s runs for 25 to 60 s and ends on an expectation', async (name) => {
    const { steps } = (await loadDemo(await loadProject({ dir }), name)).demo;
    expect(estimateDuration(steps)).toBeGreaterThanOrEqual(25_000);
    expect(estimateDuration(steps)).toBeLessThanOrEqual(60_000);
    expect(steps.at(-1)?.kind).toBe('expect');
  });
});

describe('in the app', { timeout: 300_000 }, () => {
  it('a demo plays from the library by keyboard, through sign-in, and leads back', async () => {
    // A link plays at a viewer's pace, so this one is brief.
    const brief =
      'seed: blog\nstart_at: /posts/${seed.power.id}/edit\nsteps:\n  - click: publish\n';
    writeFileSync(path.join(dir, 'demos/brief.yaml'), brief);
    const page = await openPage('/demo-director');
    await page.getByRole('link', { name: 'Play brief' }).press('Enter');
    await page.getByRole('button', { name: 'Run the seed and play' }).press('Enter');
    await signIn(page);
    expect(await endOfDemo(page)).toBe('finished');
    expect(await page.locator('article h1').textContent()).toBe('Teaching GPS to take a nap');
    await page.getByRole('link', { name: 'All demos' }).click();
    await page.waitForURL('**/demo-director/demos');
  });

  it('the demos that keep to one day play from a script', async () => {
    await seed('2026-05-12T09:40:00Z');
    const page = await openPage('/posts');
    await signIn(page);
    await page.waitForURL('**/posts');
    // Without a reset between them, the search must come before any draft is published.
    for (const name of EXAMPLE_DEMOS.filter((it) => it !== 'schedule_post').toReversed()) {
      await page.evaluate(`showrunner.play('${name}', { speed: 20 })`);
      expect(await endOfDemo(page), name).toBe('finished');
    }
  });
});

describe('the app', () => {
  it.each(['2019-02-10T09:40:00Z', '2034-11-01T09:40:00Z'])(
    'keeps the time of a seed at %s',
    async (now) => {
      await seed(now);
      const page = await openPage('/comments');
      await signIn(page);
      await page.waitForURL('**/comments');
      expect(await page.locator('time').first().textContent()).toBe('12 hours ago');
      expect(await page.locator('#count-posts').textContent()).toBe('7');
    },
  );

  it("shows a reader's comment, as text, on a page that is already open", async () => {
    await seed('2026-05-12T09:40:00Z');
    const inbox = await openPage('/comments');
    const listening = inbox.waitForResponse('**/comments/stream');
    await signIn(inbox, 'wrong');
    expect(await inbox.getByRole('alert').textContent()).toContain('do not match');
    await signIn(inbox);
    await listening;

    const reader = await openPage('/blog/weather');
    await reader.getByLabel('Comment').fill('<b>Windy</b>');
    await reader.getByLabel('Your name').fill('Kim');
    await reader.getByRole('button', { name: 'Post comment' }).click();
    const arrived = inbox.locator('.arrived');
    expect(await arrived.locator('p').textContent()).toBe('<b>Windy</b>');
    expect(await arrived.locator('time').textContent()).toBe('just now');
  });
});
