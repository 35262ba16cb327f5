import type { Box, TimedCue } from '../overlay/cues.js';
import type { Camera } from '../overlay/geometry.js';

/**
 * A piece of the app's picture. Each camera position that matters has a bitmap of its own, the size
 * of the page in the video, so that a zoom shows real detail.
 */
export interface Shot {
  kind: 'shot';
  at: number;
  viewpoint: Camera;
  /** In pixels of the bitmap. */
  area: Box;
  png: Uint8Array;
  /** The image has this many pixels for each of the bitmap's: less than 1 in a fast scroll. */
  detail: number;
}

/** A bitmap is no longer kept up to date. */
export interface Drop {
  kind: 'drop';
  at: number;
  viewpoint: Camera;
}

export type TakeEvent = TimedCue | Shot | Drop;

/** Where the camera's work goes, in order of time. */
export interface Take {
  add(event: TakeEvent): void;
  /** Nothing more will come before `time`. Waits while too much is yet to be composed. */
  reach(time: number): Promise<void>;
}

export function viewpointKey({ x, y, scale }: Camera): string {
  return `${x} ${y} ${scale}`;
}
