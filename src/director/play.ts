import type { BrowserAudience } from '../browser/audience.js';
import { hasDisplay } from '../browser/find.js';
import type { Demo } from '../demo/demo.js';
import type { DemoFile } from '../project/demos.js';
import { themeOf } from '../project/style.js';
import type { Lease } from './lease.js';
import { replay } from './replay.js';
import type { Runtime } from './runtime.js';

export interface PlayOptions {
  /** Default: the window is visible where there is a display. */
  headless?: boolean;
  /** 2 plays twice as fast. */
  speed?: number;
  signal?: AbortSignal;
  onStep?(done: number, total: number): void;
}

/** The overlay in the page, in the project's theme. */
export async function liveOverlay(
  { project }: Runtime,
  { demo, ...options }: { paced: boolean; speed?: number; demo?: Demo },
): Promise<BrowserAudience> {
  const { liveAudience } = await import('../browser/live/audience.js');
  return liveAudience({ theme: themeOf(project.config, demo), ...options });
}

/** Plays a demo at an audience's pace, under the live overlay. */
export async function play(lease: Lease, file: DemoFile, options: PlayOptions): Promise<void> {
  const audience = await liveOverlay(lease.runtime, {
    paced: true,
    speed: options.speed,
    demo: file.demo,
  });
  await replay(lease, file, {
    ...options,
    audience,
    headless: options.headless ?? !hasDisplay(),
  });
}
