import { mkdirSync, readFileSync, readdirSync, renameSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { liveOverlay } from '../../src/director/play.js';
import { replay } from '../../src/director/replay.js';
import { withRuntime } from '../../src/director/lease.js';
import { loadDemo } from '../../src/project/demos.js';
import { loadProject } from '../../src/project/project.js';
import { findFfmpeg } from '../../src/video/ffmpeg.js';

/** Playwright films the window's own pixels, and would fill only 1280x720 of a larger video. */
export const PEER_BROWSER = { args: ['--force-device-scale-factor=1.5'] };

/** Makes a folder for PLAYWRIGHT_BROWSERS_PATH in which Playwright finds the ffmpeg that we use. */
export function lendFfmpeg(folder: string): string {
  const core = path.dirname(createRequire(import.meta.url).resolve('playwright-core/package.json'));
  const { browsers } = JSON.parse(readFileSync(path.join(core, 'browsers.json'), 'utf8')) as {
    browsers: { name: string; revision: string }[];
  };
  const home = path.join(
    folder,
    `ffmpeg-${browsers.find(({ name }) => name === 'ffmpeg')?.revision}`,
  );
  mkdirSync(home, { recursive: true });
  for (const name of ['linux', 'mac'])
    symlinkSync(findFfmpeg().path, path.join(home, `ffmpeg-${name}`));
  return folder;
}

/** Plays a demo under the live overlay while Playwright films it, asked for 1080p at 60 frames. */
export async function filmWithPlaywright(dir: string, name: string, output: string): Promise<void> {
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
