import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import type { Browser } from 'playwright';
import { ShowrunnerError, messageOf } from '../support/errors.js';
import { onShutdown } from '../support/shutdown.js';
import { findBrowser, hasDisplay } from './find.js';
import type { BrowserOptions } from './options.js';
import { playwright } from './playwright.js';
import { envWithFonts } from './system-fonts.js';

/** After this long, exiting does the rest: Playwright kills its browsers as the process ends. */
const CLOSING_MS = 1200;
const CONNECTING_MS = 30_000;

function reasonOf(error: unknown): string {
  const lines = stripVTControlCharacters(messageOf(error)).split('\n');
  const telling = lines.find((line) => /\[err\].*(error|cannot|missing)/i.test(line));
  return (telling ?? lines[0] ?? '').replace(/^browserType\.\w+: |^.*\[err\] /, '').slice(0, 300);
}

async function connect(endpoint: string, headless: boolean, args?: string[]): Promise<Browser> {
  try {
    return await playwright().chromium.connect(endpoint, {
      // The app usually runs beside Showrunner, not beside the browser.
      exposeNetwork: '<loopback>',
      headers: { 'x-playwright-launch-options': JSON.stringify({ headless, args }) },
      timeout: CONNECTING_MS,
    });
  } catch (error) {
    // The path and query of an endpoint often hold its access token.
    const host = URL.canParse(endpoint) ? new URL(endpoint).host : 'that address';
    const reason = reasonOf(error).replace(/wss?:\/\/\S+/g, host);
    throw new ShowrunnerError(
      'BROWSER_UNAVAILABLE',
      `Cannot connect to the Playwright server at ${host}: ${reason}\nCheck that it runs, with the same version of Playwright.`,
    );
  }
}

/** A Playwright server drops a client's arguments in silence, unless it was started with `--unsafe`. */
async function droppedArgs(browser: Browser, args: string[]): Promise<string[]> {
  const session = await browser.newBrowserCDPSession();
  const { commandLine } = await session.send('SystemInfo.getInfo');
  await session.detach();
  return args.map((arg) => arg.replace(/=.*/s, '')).filter((name) => !commandLine.includes(name));
}

/** The browser is driven through a pipe, and exits when that closes: even a kill leaves none behind. */
async function start(executablePath: string, headless: boolean, args?: string[]): Promise<Browser> {
  try {
    const signals = { handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false };
    const env = envWithFonts();
    return await playwright().chromium.launch({ executablePath, headless, args, env, ...signals });
  } catch (cause) {
    const message =
      !headless && !hasDisplay()
        ? 'There is no display to show a browser window on. Use --headless.'
        : `The browser ${executablePath} did not start: ${reasonOf(cause)}\nRun "showrunner doctor", or set SHOWRUNNER_BROWSER to another.`;
    throw new ShowrunnerError('BROWSER_UNAVAILABLE', message, { cause });
  }
}

export async function launchBrowser(
  options: BrowserOptions | undefined,
  { headless, onNotice }: { headless: boolean; onNotice?(message: string): void },
): Promise<Browser> {
  const found = findBrowser(options, { headless });
  const args = typeof options === 'object' ? options.args : undefined;
  const browser = await (found.endpoint === undefined
    ? start(found.executable, headless, args)
    : connect(found.endpoint, headless, args));
  const withdraw = onShutdown(() => Promise.race([browser.close(), sleep(CLOSING_MS)]));
  const dropped = found.endpoint && args ? await droppedArgs(browser, args).catch(() => []) : [];
  if (dropped.length > 0) {
    onNotice?.(
      `The Playwright server ignored browser.args (${dropped.join(' ')}). It takes them only if it was started with "playwright run-server --unsafe".`,
    );
  }
  return browser.on('disconnected', withdraw);
}
