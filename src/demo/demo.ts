import type { Header, HeaderName } from './header.js';
import type { Step } from './steps.js';

/** The newest version of the file format, and the one that is written. */
export const DEMO_VERSION = 1;

export interface Viewport {
  width: number;
  height: number;
}

export const DEFAULT_VIEWPORT: Viewport = { width: 1280, height: 720 };

type CamelCase<Name> = Name extends `${infer First}_${infer Rest}`
  ? `${First}${Capitalize<CamelCase<Rest>>}`
  : Name;

type Settings = { [Name in HeaderName as CamelCase<Name>]?: Header[Name] };

/**
 * A demo as its file has it, with the header's keys in camel case. Placeholders such as
 * `${seed.alice.id}` are still in the text, and a `now` without an offset is in the demo's zone.
 */
export interface Demo extends Settings {
  startAt: string;
  viewport: Viewport;
  setup: Step[];
  steps: Step[];
}

/** Where a step stands in a demo. */
export interface StepAddress {
  section: 'setup' | 'steps';
  index: number;
}
