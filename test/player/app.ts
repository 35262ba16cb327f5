import type { Browser, BrowserContextOptions, Page } from 'playwright';
import { DEFAULT_VIEWPORT } from '../../src/demo/demo.js';
import { parseStep } from '../../src/demo/parse-step.js';
import { resolveTheme } from '../../src/overlay/theme.js';
import { pageScript } from '../../src/support/paths.js';
import { playerScript } from '../../src/web/player-script.js';
import type { Site } from '../support/site.js';

export const PLAYER_TAG = '<script src="/mount/player.js"></script>';

/** Serves the player, and these steps as the demo `tour`. */
export function offerDemo(site: Site, steps: unknown[], startAt = '/'): void {
  const demo = {
    title: 'The tour',
    startAt,
    viewport: DEFAULT_VIEWPORT,
    setup: [],
    steps: steps.map((step) => parseStep(step)),
  };
  const script = playerScript({
    name: 'tour',
    demo,
    theme: resolveTheme(),
    cast: {},
    appUrl: site.url,
  });
  for (const [file, bundle] of Object.entries({
    'player.js': 'player',
    'player-engine.js': 'engine',
  })) {
    site.routes[`/mount/${file}`] = (_request, response) =>
      response.setHeader('content-type', 'text/javascript').end(pageScript(bundle));
  }
  site.routes['/mount/demos/tour/script.json'] = (_request, response) =>
    response.end(JSON.stringify(script));
}

export async function openTab(
  browser: Browser,
  url: string,
  options?: BrowserContextOptions,
): Promise<Page> {
  const page = await browser.newPage({ viewport: DEFAULT_VIEWPORT, ...options });
  await page.goto(url);
  return page;
}

export async function startPlaying(page: Page, speed = 25): Promise<void> {
  await page.evaluate(`void showrunner.play('tour', { speed: ${speed} })`);
}

export async function stateBecomes(page: Page, state: string): Promise<void> {
  await page
    .locator(`html[data-showrunner=${state}]`)
    .waitFor({ state: 'attached', timeout: 60_000 });
}

/** `finished`, or what the panel says about a failure. */
export async function outcomeOf(page: Page): Promise<string> {
  const over = page.locator('html:is([data-showrunner=finished], [data-showrunner=failed])');
  const state = await over.getAttribute('data-showrunner', { timeout: 60_000 });
  return state === 'finished'
    ? state
    : page.locator('showrunner-overlay').getByRole('alert').innerText();
}
