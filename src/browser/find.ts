import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import which from 'which';
import { ShowrunnerError } from '../support/errors.js';
import type { BrowserOptions } from './options.js';
import { playwright } from './playwright.js';

export type FoundBrowser =
  { executable: string; endpoint?: undefined } | { endpoint: string; executable?: undefined };

const COMMANDS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
  'microsoft-edge-stable',
];

export function hasDisplay(): boolean {
  const { CI, DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  const desktop = process.platform === 'darwin' || process.platform === 'win32';
  return desktop ? !CI && !SSH_CONNECTION : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

function runnable(command: string): string | undefined {
  return which.sync(command, { nothrow: true }) ?? undefined;
}

/** Playwright names only its full browser; the quicker headless shell is installed beside it. */
function playwrightsOwn(headless: boolean): string[] {
  const full = playwright().chromium.executablePath();
  const [, cache, revision] = /^(.*)[\\/]chromium-(\d+)[\\/]/.exec(full) ?? [];
  if (!headless || !cache) return [full];
  const folder = path.join(cache, `chromium_headless_shell-${revision}`);
  try {
    const names = ['chrome-headless-shell', 'headless_shell'];
    return [
      ...readdirSync(folder).flatMap((build) =>
        names.map((name) => path.join(folder, build, name)),
      ),
      full,
    ];
  } catch {
    return [full];
  }
}

function installed(headless: boolean): string[] {
  if (process.platform === 'darwin') {
    return ['Chromium', 'Google Chrome', 'Microsoft Edge'].flatMap((name) =>
      ['/', homedir()].map((root) =>
        path.join(root, 'Applications', `${name}.app`, 'Contents', 'MacOS', name),
      ),
    );
  }
  if (process.platform === 'win32') {
    const roots = ['LOCALAPPDATA', 'PROGRAMFILES', 'PROGRAMFILES(X86)'].flatMap(
      (name) => process.env[name] ?? [],
    );
    return [
      'Chromium\\Application\\chrome.exe',
      'Google\\Chrome\\Application\\chrome.exe',
      'Microsoft\\Edge\\Application\\msedge.exe',
    ].flatMap((file) => roots.map((root) => path.join(root, file)));
  }
  return [
    ...(headless ? ['chromium-headless-shell'] : []),
    ...COMMANDS,
    '/opt/google/chrome/chrome',
  ];
}

function namedBrowser(options: BrowserOptions | undefined): string | undefined {
  const configured =
    typeof options === 'object' ? (options.endpoint ?? options.executable) : options;
  return process.env.SHOWRUNNER_BROWSER || configured;
}

/** The Playwright server to use, if the browser is not on this machine. */
export function remoteEndpoint(options: BrowserOptions | undefined): string | undefined {
  const named = namedBrowser(options);
  return named && /^wss?:\/\//.test(named) ? named : undefined;
}

/** The browser to use: `SHOWRUNNER_BROWSER` or the config's, else Playwright's own, else the system's. */
export function findBrowser(
  options: BrowserOptions | undefined,
  { headless }: { headless: boolean },
): FoundBrowser {
  const endpoint = remoteEndpoint(options);
  if (endpoint) return { endpoint };
  const named = namedBrowser(options);
  for (const command of named ? [named] : [...playwrightsOwn(headless), ...installed(headless)]) {
    const executable = command && runnable(command);
    if (executable) return { executable };
  }
  throw new ShowrunnerError(
    'BROWSER_UNAVAILABLE',
    named
      ? `${process.env.SHOWRUNNER_BROWSER ? 'SHOWRUNNER_BROWSER' : 'The config'} names the browser ${named}, but there is no such program. Correct the path, or remove it.`
      : 'Found no browser. Run "npx playwright install chromium", install Chrome or Edge, or set SHOWRUNNER_BROWSER to the path of one.',
  );
}
