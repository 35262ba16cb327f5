import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import path from 'node:path';
import { onShutdown } from '../../support/shutdown.js';

/** On a network that drops packets, Playwright by itself tries for two and a half minutes. */
const FIRST_BYTE_MS = 8000;

/** Playwright's own command, in the version that Showrunner drives. */
export function playwrightCli(): string {
  const manifest = createRequire(import.meta.url).resolve('playwright/package.json');
  return path.join(path.dirname(manifest), 'cli.js');
}

/** Downloads Playwright's Chromium, and answers whether that worked. */
export async function downloadBrowser(
  onProgress: (line: string) => void,
  firstByteMs = FIRST_BYTE_MS,
): Promise<boolean> {
  const child = spawn(process.execPath, [playwrightCli(), 'install', 'chromium'], {
    // Other projects' browsers share the folder, and are not ours to clear away.
    env: { ...process.env, PLAYWRIGHT_SKIP_BROWSER_GC: '1' },
    stdio: ['ignore', 'pipe', 'ignore'],
    windowsHide: true,
  });
  const stop = (): void => void child.kill();
  const leaveShutdown = onShutdown(stop);
  const timer = setTimeout(stop, firstByteMs);
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    for (const progress of text.match(/\d+% of .*/g) ?? []) {
      clearTimeout(timer);
      onProgress(`  ${progress}`);
    }
  });
  const [code] = (await once(child, 'exit')) as [number | null];
  clearTimeout(timer);
  leaveShutdown();
  return code === 0;
}
