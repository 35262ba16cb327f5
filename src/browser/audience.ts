import type { BrowserContext, BrowserContextOptions, Locator, Page } from 'playwright';
import type { Viewport } from '../demo/demo.js';
import type { Target } from '../demo/target.js';
import type { Cue, Mark } from '../overlay/cues.js';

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
}

/** An element for a ring or the zoom to follow. */
export interface Subject {
  locator: Locator;
  /** Durable, never a ref, so that a page can find the element again after it was replaced. */
  target: Target;
  /** For a zoom. */
  scale?: number;
}

/**
 * Who watches a stage, and so how time passes on it: nobody (a check), a person (live play) or
 * the camera (a recording). Steps know no other clock. The camera stops the page's clock and moves
 * it only inside `pass` and `idle`, so a step that waits any other way would wait for ever.
 */
export interface Audience {
  /** Whether steps take the time that a viewer needs: cursor travel, key by key, smooth scrolling. */
  readonly paced: boolean;
  readonly contextOptions?: BrowserContextOptions;
  /**
   * Called before the first page exists and before the stage adds its own init scripts. When `now`
   * is given, this starts the page's clock there.
   */
  prepare(stage: StageView, now: Date | undefined): Promise<void>;
  /** Setup is done, and `start_at` is about to load. */
  standBy(): Promise<void>;
  /** The first page has settled: demo time starts. Until now only `idle` has been called. */
  begin(): Promise<void>;
  /** Milliseconds of demo time. */
  now(): number;
  /** Lets the viewer watch for a while. Returns at once when nothing is paced. */
  pass(ms: number): Promise<void>;
  /** One short beat in a loop that waits for the app. The page's timers move on meanwhile. */
  idle(): Promise<void>;
  cue(cue: Cue): Promise<void>;
  /** Cues the ring or the zoom on an element and keeps it there, or clears it. */
  follow(mark: Mark, subject: Subject | null): Promise<void>;
  /** A step is about to scroll to this element or measure it: the picture must hold it, and rest. */
  approach?(locator: Locator): Promise<void>;
  /** Starts the voice-over of a subtitle, and answers with its length in milliseconds. */
  speak?(text: string): Promise<number>;
  /** The closing shot is over. Not called when a demo fails. */
  end(): Promise<void>;
}
