import type { BrowserContext, BrowserContextOptions, Page } from 'playwright';
import type { Viewport } from '../demo/demo.js';
import type { Step } from '../demo/steps.js';
import type { Audience } from '../steps/engine/audience.js';

/** What an audience may know of the stage that it watches. */
export interface StageView {
  readonly context: BrowserContext;
  /** The tab on stage. It changes when a popup opens and with a `tab` step. */
  readonly page: Page;
  readonly viewport: Viewport;
  /** While a native dialog is open, the page can be neither evaluated nor captured. */
  readonly dialogOpen: boolean;
  /** Whether a navigation or a request that the page depends on is under way; polls and streams never count. */
  readonly loading: boolean;
  /** Resolves, in real time, once `loading` is false or waiting longer is pointless. */
  loaded(): Promise<void>;
  /** Clicks away whatever shows of the demo's `dismiss`. A camera calls it before it captures. */
  readonly dismiss?: () => Promise<void>;
}

/** An audience of a browser that Showrunner opens, from before its first page to the closing shot. */
export interface BrowserAudience extends Audience {
  readonly contextOptions?: BrowserContextOptions;
  /** Where the audience keeps the pages' date itself, in milliseconds since 1970. */
  readonly date?: { now(): number; set(time: number): Promise<void> };
  /** Called before the first page exists and before the stage adds its probe. */
  prepare(stage: StageView): Promise<void>;
  /** Setup is done, and `start_at` is about to load. */
  standBy(): Promise<void>;
  /** The first page has settled: demo time starts. Until now only `idle` has been called. */
  begin(): Promise<void>;
  /** One of the demo's `steps` is over; `index` counts them from 0. */
  afterStep?(step: Step, index: number): Promise<void>;
  /** The closing shot is over. Not called when a demo fails. */
  end(): Promise<void>;
}
