import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { findBrowser } from '../../browser/find.js';
import { ShowrunnerError } from '../../support/errors.js';
import { findFfmpeg, packagedFfmpeg } from '../../video/ffmpeg.js';
import { downloadBrowser, playwrightCli } from './download-browser.js';
import type { Need } from './set-up.js';
import { isRoot } from './system-packages.js';

/** A program that the user names is there as far as set-up goes: installing another mends nothing. */
function finds(variable: string, find: () => unknown): boolean {
  try {
    return Boolean(process.env[variable] || find());
  } catch (error) {
    if (error instanceof ShowrunnerError) return false;
    throw error;
  }
}

/** The download brings none of the libraries that a bare Linux lacks. */
async function addLibraries(onNotice: (message: string) => void): Promise<void> {
  const { launchBrowser } = await import('../../browser/launch.js');
  const browser = await launchBrowser(undefined, { headless: true }).catch(() => undefined);
  if (browser) return browser.close();
  const args = [playwrightCli(), 'install-deps', 'chromium'];
  if (!isRoot()) {
    const command = `sudo "${process.execPath}" "${args[0]}" install-deps chromium`;
    const message = `Chromium is downloaded, but lacks its libraries. Run this, then try again:\n\n  ${command}\n`;
    throw new ShowrunnerError('SETUP_FAILED', message);
  }
  onNotice("Installing Chromium's libraries: playwright install-deps chromium");
  spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
}

const OS_RELEASE = '/etc/os-release';
const isDebian = existsSync(OS_RELEASE) && /^ID=debian$/m.test(readFileSync(OS_RELEASE, 'utf8'));

export const BROWSER: Need = {
  name: 'a browser',
  isThere: () => finds('SHOWRUNNER_BROWSER', () => findBrowser(undefined, { headless: true })),
  async download(onNotice) {
    onNotice("Found no browser. Downloading Playwright's Chromium.");
    const failure = await downloadBrowser(onNotice);
    if (failure) onNotice(`The download failed: ${failure}`);
    else if (process.platform === 'linux') await addLibraries(onNotice);
  },
  packages: {
    // The headless shell starts in half the time. Ubuntu has no package of it.
    'apt-get': isDebian ? 'chromium chromium-headless-shell' : 'chromium',
    dnf: 'chromium',
    pacman: 'chromium',
    apk: 'chromium',
    brew: 'google-chrome',
    winget: 'Google.Chrome',
  },
};

export const FFMPEG: Need = {
  name: 'ffmpeg',
  isThere: () => finds('SHOWRUNNER_FFMPEG', () => findFfmpeg().source !== 'package'),
  standIn: () => packagedFfmpeg() && 'the old build from the npm package @ffmpeg-installer/ffmpeg',
  packages: {
    'apt-get': 'ffmpeg',
    dnf: 'ffmpeg',
    pacman: 'ffmpeg',
    apk: 'ffmpeg',
    brew: 'ffmpeg',
    winget: 'Gyan.FFmpeg',
  },
};
