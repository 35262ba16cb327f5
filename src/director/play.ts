import type { Audience } from '../browser/audience.js';
import { hasDisplay } from '../browser/find.js';
import { resolveTheme } from '../overlay/theme.js';
import type { DemoFile } from '../project/demos.js';
import type { Booking } from './lease.js';
import { replay } from './replay.js';
import type { Studio } from './runtime.js';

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
  { project }: Studio,
  options: { paced: boolean; speed?: number },
): Promise<Audience> {
  const { liveAudience } = await import('../browser/live/audience.js');
  return liveAudience({ theme: resolveTheme(project.config.theme), ...options });
}

/** Plays a demo at an audience's pace, under the live overlay. */
export async function play(booking: Booking, file: DemoFile, options: PlayOptions): Promise<void> {
  const audience = await liveOverlay(booking.studio, { paced: true, speed: options.speed });
  await replay(booking, file, {
    ...options,
    audience,
    headless: options.headless ?? !hasDisplay(),
  });
}
