import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { onShutdown } from '../../support/shutdown.js';

/** On a network that drops packets, Playwright by itself tries for two and a half minutes. */
const FIRST_BYTE_MS = 8000;

/** Playwright's own command, in the version that Showrunner drives. */
export function playwrightCli(): string {
  const manifest = createRequire(import.meta.url).resolve('playwright/package.json');
  return path.join(path.dirname(manifest), 'cli.js');
}

/** Downloads Playwright's Chromium. Answers with why that failed, or with nothing. */
export async function downloadBrowser(
  onProgress: (line: string) => void,
  firstByteMs = FIRST_BYTE_MS,
): Promise<string | undefined> {
  const child = spawn(process.execPath, [playwrightCli(), 'install', 'chromium'], {
    // Other projects' browsers share the folder, and are not ours to clear away. At a quieter log
    // level, Playwright would not say when a download starts.
    env: { ...process.env, PLAYWRIGHT_SKIP_BROWSER_GC: '1', npm_config_loglevel: 'notice' },
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  const stop = (): void => void child.kill();
  const leaveShutdown = onShutdown(stop);
  let timer: NodeJS.Timeout | undefined;
  createInterface(child.stdout).on('line', (line) => {
    // Each retry says this again, and gets no time of its own.
    if (line.startsWith('Downloading')) timer ??= setTimeout(stop, firstByteMs);
    const progress = /\d+% of .*/.exec(line)?.[0];
    if (!progress) return;
    clearTimeout(timer);
    timer = undefined;
    onProgress(`  ${progress}`);
  });
  let cause: string | undefined;
  createInterface(child.stderr).on('line', (line) => (cause ??= /^Error: (.+)/.exec(line)?.[1]));
  const [code] = (await once(child, 'exit')) as [number | null];
  clearTimeout(timer);
  leaveShutdown();
  return code === 0 ? undefined : (cause ?? (child.killed ? 'no data came' : 'Playwright gave up'));
}
