/** What an agent pays, in characters and in time, against @playwright/mcp on the same pages. */
import { createRequire } from 'node:module';
import path from 'node:path';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { findBrowser } from '../src/browser/find.js';
import { packageRoot } from '../src/support/paths.js';
import { makeProject, removeProjects } from '../test/support/cli.js';
import { agentOn, refOf, type Agent } from '../test/support/mcp.js';
import { serveSite } from '../test/support/site.js';
import { ADMIN, startAdmin } from './support/admin.js';
import { median } from './support/median.js';

const CLICKS = 21;

const times = (count: number, part: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => part(n)).join('');
const counter = `<button onclick="out.textContent = 'Added ' + ++window.count">Add</button><p id="out">None yet</p><script>count = 0</script>`;
const setting = (name: string): string =>
  `<div><label><input type="checkbox"> Notify me about ${name}</label><p>Sends an email when ${name} changes.</p>
   <select aria-label="How often for ${name}"><option>At once<option>Daily<option>Weekly</select></div>`;
const PAGES = {
  '/quiet': `<h1>Quiet</h1>${counter}`,
  '/settings': `<h1>Settings</h1>${counter}${times(25, (section) => `<section><h2>Section ${section}</h2>${times(8, (n) => setting(`topic ${section}.${n}`))}</section>`)}`,
};

/** The same four moves in each server's own words. */
interface Driver {
  agent: Agent;
  open(url: string): Promise<string>;
  click(ref: string): Promise<string>;
  fill(ref: string, text: string): Promise<string>;
}

function connect(cwd: string, ...args: string[]): Promise<Agent> {
  return agentOn(
    new StdioClientTransport({ command: process.execPath, args, cwd, stderr: 'ignore' }),
  );
}

async function ours(): Promise<Driver> {
  const agent = await connect(
    makeProject(),
    path.join(packageRoot, 'bin', 'showrunner.js'),
    'mcp',
    '--headless',
  );
  let origin: string | undefined;
  return {
    agent,
    open(url) {
      const isNewApp = origin !== (origin = new URL(url).origin);
      return isNewApp
        ? agent.ok('demo_start', { start_at: url })
        : agent.ok('browser_goto', { url });
    },
    click: (ref) => agent.ok('browser_click', { target: { ref } }),
    fill: (ref, text) => agent.ok('browser_fill', { target: { ref }, text }),
  };
}

async function peer(): Promise<Driver> {
  const manifest = createRequire(import.meta.url).resolve('@playwright/mcp/package.json');
  const { executable = '' } = findBrowser(undefined, { headless: true });
  const flags = ['--headless', '--isolated', '--no-sandbox', '--executable-path', executable];
  const agent = await connect(makeProject(), path.join(path.dirname(manifest), 'cli.js'), ...flags);
  return {
    agent,
    open: (url) => agent.ok('browser_navigate', { url }),
    click: (target) => agent.ok('browser_click', { target }),
    fill: (target, text) => agent.ok('browser_type', { target, text }),
  };
}

const snapshot = ({ agent }: Driver): Promise<string> => agent.ok('browser_snapshot');
const refIn = async (driver: Driver, line: RegExp): Promise<string> =>
  refOf(await snapshot(driver), line).ref;

function row(name: string, [our = NaN, their = NaN]: number[], unit = ''): void {
  const shown = (value: number): string => Math.round(value).toLocaleString('en') + unit;
  console.log(`| ${name} | ${shown(our)} | ${shown(their)} | ${(our / their).toFixed(2)} |`);
}

/** One after the other, so that neither takes the other's core. */
async function each<T>(measure: (driver: Driver, index: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (const [index, driver] of drivers.entries()) results.push(await measure(driver, index));
  return results;
}

async function snapshots(name: string, url: string): Promise<void> {
  await each((driver) => driver.open(url));
  row(
    `Snapshot of ${name}, characters`,
    await each(async (driver) => (await snapshot(driver)).length),
  );
}

async function clicks(name: string): Promise<void> {
  const refs = await each((driver) => refIn(driver, /button "Add"/));
  const rounds: { ms: number; characters: number }[][] = [];
  while (rounds.length < CLICKS) {
    const result = new RegExp(`ref=\\w+.*Added ${rounds.length + 1}\\b`);
    const round = await each(async (driver, index) => {
      const started = performance.now();
      let replies = await driver.click(refs[index] ?? '');
      const ms = performance.now() - started;
      if (!result.test(replies)) replies += await snapshot(driver);
      if (!result.test(replies)) throw new Error(`The click did not show:\n${replies}`);
      return { ms, characters: replies.length };
    });
    rounds.push(round);
  }
  const medians = (key: 'ms' | 'characters'): number[] =>
    drivers.map((_, index) => median(rounds.map((round) => round[index]?.[key] ?? NaN)));
  row(`A click on ${name}`, medians('ms'), ' ms');
  row(`Seeing its result, characters`, medians('characters'));
}

const [site, django] = [await serveSite(PAGES), await startAdmin()];
const drivers = [await ours(), await peer()];
try {
  console.log(`Clicks are medians of ${CLICKS}, in turns.\n`);
  console.log('| | Showrunner | @playwright/mcp | Ratio |\n|---|---|---|---|');
  row(
    'Tool list as JSON, characters',
    await each(async ({ agent }) => JSON.stringify((await agent.client.listTools()).tools).length),
  );
  await each((driver) => driver.open(`${site.url}/quiet`));
  await clicks('a quiet page');
  await snapshots('a settings page with 400 controls', `${site.url}/settings`);
  await clicks('that page');
  await each(async (driver) => {
    await driver.open(`${django.url}/admin/login/`);
    await driver.fill(await refIn(driver, /textbox "Username/), ADMIN.username);
    await driver.fill(await refIn(driver, /textbox "Password/), ADMIN.password);
    await driver.click(await refIn(driver, /button "Log in"/));
  });
  await snapshots("Django admin's list of 100 users", `${django.url}/admin/auth/user/`);
  await snapshots("Django admin's user form", `${django.url}/admin/auth/user/1/change/`);
} finally {
  await each(({ agent }) => agent.close());
  await Promise.all([site.close(), django.stop()]);
  removeProjects();
}
