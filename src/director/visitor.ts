import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright';
import type { Access } from '../browser/access.js';
import type { Visitor } from '../browser/visitor.js';
import type { Demo } from '../demo/demo.js';
import type { Project } from '../project/project.js';
import { storageStateOf } from '../project/signed-in.js';
import { shownPath } from '../support/paths.js';

/** Who comes to the app, and with which keys. */
export function visitorOf(
  project: Project,
  demo: Visitor,
): Visitor & Access & { storageState?: string } {
  const { config } = project;
  const { device, colorScheme, geolocation, permissions } = demo;
  const { httpCredentials, extraHTTPHeaders, ignoreHTTPSErrors } = config;
  return {
    device,
    colorScheme,
    geolocation,
    permissions,
    locale: demo.locale ?? config.locale,
    timezone: demo.timezone ?? config.timezone,
    httpCredentials,
    extraHTTPHeaders,
    ignoreHTTPSErrors,
    storageState: storageStateOf(project),
  };
}

const SIGN_IN = /\b(log[-_]?(in|on)|sign[-_]?in|userlogin|sso|saml2?|oauth2?|authorize)\b/i;
/** A page that is stuck must not hold up the report of its failure. */
const LOOKING_MS = 1000;

/** A form that changes a password, or makes an account, asks for a new one. */
async function asksWhoIsThere(page: Page): Promise<boolean> {
  const fields = page.locator('input[type=password]').filter({ visible: true });
  const isOld = fields.evaluateAll(
    (all) => all.length === 1 && all[0]?.getAttribute('autocomplete') !== 'new-password',
  );
  return Promise.race([isOld.catch(() => false), sleep(LOOKING_MS, false, { ref: false })]);
}

export async function isTurnedAway(page: Page, failure: string): Promise<boolean> {
  return /HTTP 401\b/.test(failure) || SIGN_IN.test(page.url()) || asksWhoIsThere(page);
}

/** Names the storage state as the likely cause, where a demo that should be signed in is not. */
export async function expiredStateHint(
  project: Project,
  { startAt }: Demo,
  page: Page,
  failure = '',
): Promise<string | undefined> {
  const file = storageStateOf(project);
  if (!file || SIGN_IN.test(startAt)) return undefined;
  if (!(await isTurnedAway(page, failure))) return undefined;
  return `The app asks for a sign-in, so the storage state (${shownPath(project.dir, file)}) has probably expired. Renew it with: showrunner login`;
}
