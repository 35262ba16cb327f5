import type { Traits } from '../demo/steps.js';
import type { Box, TimedCue } from '../overlay/cues.js';
import type { Camera } from '../overlay/geometry.js';
import type { Setting } from '../overlay/theme.js';
import type { Move } from './film/camera.js';
import type { Slide } from './slide.js';
import type { Survey } from './survey.js';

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
  /** In place of an image, what the bitmap already has in `area` moves, in its pixels. */
  slide?: Slide;
}

/** A bitmap is no longer kept up to date. */
export interface Drop {
  kind: 'drop';
  at: number;
  viewpoint: Camera;
}

export interface StepEnd {
  kind: 'step';
  at: number;
  /** Among the demo's `steps`, from 0. */
  index: number;
  name: string;
  does: Traits<unknown>['does'];
  /** It has a target. */
  aims: boolean;
  /** The demo wants the page as it is now for its poster. */
  isPoster: boolean;
}

/** What a take knows, apart from the pictures. */
export type Fact =
  | TimedCue
  | StepEnd
  | { kind: 'survey'; at: number; survey: Survey }
  | { kind: 'speed'; at: number; times: number };

export type TakeEvent = Fact | Shot | Drop;

/** A frame for the contact sheet; or, without a label, the best poster so far. */
export interface Still {
  kind: 'still';
  at: number;
  label?: string;
  /** The index of the last step that it shows. */
  step?: number;
}

/** What is decided about a film before its first frame is painted. Plain data. */
export interface Cut {
  moves: Move[];
  setting: Setting;
}

/** What the composer is told. A film's cut comes first. */
export type Composable = TimedCue | Shot | Drop | Still | { kind: 'cut'; at: number; cut: Cut };

export function isCue(fact: Fact): fact is TimedCue {
  return fact.kind !== 'step' && fact.kind !== 'survey' && fact.kind !== 'speed';
}

/** Where the camera's work goes, in order of time. */
export interface Take<Event = TakeEvent> {
  add(event: Event): void;
  /** Nothing more will come before `time`. Waits while too much is yet to be composed. */
  reach(time: number): Promise<void>;
}

export function viewpointKey({ x, y, scale }: Camera): string {
  return `${x} ${y} ${scale}`;
}
