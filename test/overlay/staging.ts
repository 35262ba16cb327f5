import type { Browser } from 'playwright';
import type { BrowserAudience } from '../../src/browser/audience.js';
import { openStage, type Stage } from '../../src/browser/stage.js';
import { parseStep } from '../../src/demo/parse-step.js';
import { Secrets } from '../../src/support/secrets.js';
import type { Site } from '../support/site.js';

export const VIEWPORT = { width: 800, height: 500 };

export async function stageFor(
  browser: Browser,
  site: Site,
  audience: BrowserAudience,
  now?: Date,
): Promise<Stage> {
  const place = { baseUrl: site.url, allowedOrigins: [], projectDir: process.cwd() };
  return openStage(browser, {
    ...place,
    viewport: VIEWPORT,
    timezone: 'UTC',
    secrets: new Secrets(),
    audience,
    now,
  });
}

/** Steps in file syntax. */
export async function perform(stage: Stage, ...steps: unknown[]): Promise<void> {
  for (const step of steps) await stage.perform(parseStep(step));
}
