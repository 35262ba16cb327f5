import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { liveOverlay } from '../../src/director/play.js';
import { replay } from '../../src/director/replay.js';
import { withRuntime } from '../../src/director/lease.js';
import { loadDemo } from '../../src/project/demos.js';
import { loadProject } from '../../src/project/project.js';
import { findFfmpeg } from '../../src/video/ffmpeg.js';
import { usageOf, type Usage } from './usage.js';

/** Playwright films the window's own pixels, and would fill only 1280x720 of a larger video. */
export const PEER_BROWSER = { args: ['--force-device-scale-factor=1.5'] };

/** Makes a folder for PLAYWRIGHT_BROWSERS_PATH in which Playwright finds the ffmpeg that we use. */
function lendFfmpeg(folder: string): string {
  const core = path.dirname(createRequire(import.meta.url).resolve('playwright-core/package.json'));
  const { browsers } = JSON.parse(readFileSync(path.join(core, 'browsers.json'), 'utf8')) as {
    browsers: { name: string; revision: string }[];
  };
  const home = path.join(
    folder,
    `ffmpeg-${browsers.find(({ name }) => name === 'ffmpeg')?.revision}`,
  );
  if (existsSync(home)) return folder;
  mkdirSync(home, { recursive: true });
  for (const name of ['linux', 'mac'])
    symlinkSync(findFfmpeg().path, path.join(home, `ffmpeg-${name}`));
  return folder;
}

/** Plays a demo under the live overlay while Playwright films it, asked for 1080p at 60 frames. */
async function filmWithPlaywright(dir: string, name: string, output: string): Promise<void> {
  const project = await loadProject({ dir });
  project.config.browser = PEER_BROWSER;
  const file = await loadDemo(project, name);
  const folder = `${output}.parts`;
  await withRuntime(project, {}, async (lease) => {
    const audience = await liveOverlay(lease.runtime, { paced: true });
    const recordVideo = { dir: folder, size: { width: 1920, height: 1080 }, fps: 60 };
    Object.assign(audience, { contextOptions: { recordVideo, deviceScaleFactor: 1.5 } });
    await replay(lease, file, { audience, headless: true });
  });
  renameSync(path.join(folder, readdirSync(folder)[0] ?? ''), output);
}

/** Films in a process of its own, which is the calling benchmark again. */
export function filmWithPeer(dir: string, name: string, output: string): Promise<Usage> {
  const tools = lendFfmpeg(path.join(path.dirname(output), 'tools'));
  const args = [process.argv[1]!, '--peer', dir, name, output];
  return usageOf(args, { env: { PLAYWRIGHT_BROWSERS_PATH: tools } });
}

/** A benchmark calls this first. In the process of `filmWithPeer`, it films and exits. */
export async function servePeer(): Promise<void> {
  const [flag, ...args] = process.argv.slice(2);
  if (flag !== '--peer') return;
  await filmWithPlaywright(...(args as [string, string, string]));
  process.exit();
}
