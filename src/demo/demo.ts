import type { Step } from './steps.js';

/** The newest version of the file format, and the one that is written. */
export const DEMO_VERSION = 1;

export interface Viewport {
  width: number;
  height: number;
}

export const DEFAULT_VIEWPORT: Viewport = { width: 1280, height: 720 };

/** A demo as its file has it: placeholders such as `${seed.alice.id}` are still in the text. */
export interface Demo {
  title?: string;
  startAt: string;
  seed?: string;
  /** ISO 8601, as written. Without an offset it is a time in the project's zone. */
  now?: string;
  viewport: Viewport;
  setup: Step[];
  steps: Step[];
}

/** Where a step stands in a demo. */
export interface StepAddress {
  section: 'setup' | 'steps';
  index: number;
}
