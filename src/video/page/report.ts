import type { Box, Point } from '../../overlay/cues.js';
import type { Slide } from '../slide.js';

/** The key of the camera's helper on a page's global object, for `Symbol.for`. */
export const HELPER_KEY = 'showrunner.camera';

/** Where a page's pixels may have changed: within these boxes, or at places that it cannot name. */
export type Damage = Box[] | 'somewhere';

export function joinDamage(a: Damage, b: Damage): Damage {
  return a === 'somewhere' || b === 'somewhere' ? 'somewhere' : [...a, ...b];
}

export function isDamaged(damage: Damage): boolean {
  return damage === 'somewhere' || damage.length > 0;
}

/** What has been seen to move that a stopped clock does not hold. */
export type RealTime = 'stream' | 'messages';

/** The caret at the end of the text in the focused field. What is appended there is not `damage`. */
export interface Caret {
  box: Box;
  colour: string;
  /** Stays the same for as long as text is only appended to this line. */
  run: number;
  /** The next key may wrap or scroll the line, or fill the field. */
  isCramped: boolean;
}

/** Where the animations that repeat for ever are. */
export interface Loop {
  phase: string;
  /** Nothing else has happened. */
  isAlone: boolean;
}

/** Where a page filters its own backdrop. Chromium gets that right only in a capture of the whole viewport. */
export interface Frost {
  box: Box;
  /** The part that something opaque hides. */
  except?: Box;
}

/** A slide of the picture, in CSS pixels, that leaves only `damage` to capture. */
export interface Scroll extends Slide {
  /** How far down the pane is now. */
  offset: number;
  damage: Box[];
}

/** What a document has done since it was last asked. */
export interface Report {
  damage: Damage;
  caret?: Caret;
  loop?: Loop;
  /** Script has run, which can change pixels in ways that nothing observes. */
  stirred: boolean;
  scroll: Point;
  /** The scrollbar thumbs of what has scrolled, in the top frame's viewport. */
  thumbs: Box[];
  /** The panes that have scrolled, likewise. A scan is too coarse to see a last pixel of that. */
  panes: Box[];
  /** Tells the same as `damage` and `panes`, where one pane has scrolled up or down. */
  slide?: Scroll;
  frost: Frost[];
  /** The document or its fonts are still arriving. */
  loading: boolean;
  /** A new document that shows nothing yet. */
  blank: boolean;
  realTime?: RealTime;
  /** Milliseconds until the page's clock next has work to do; null for never. */
  dueIn: number | null;
  /** The page is in the middle of something that only time will finish. */
  busy: boolean;
}

export interface Helper {
  /** Stops the page's clock. Call before any script of the page. With `slides`, reports tell those. */
  freeze(slides: boolean): void;
  /** Sets what `Date.now()` is at this moment of a stopped clock. */
  setDate(epochMs: number): void;
  /** Hands over an image that the document has loaded, to be played on a stopped clock. */
  addImage(url: string, type: string, base64: string): Promise<void>;
  /** Moves a stopped clock on. With `rendered`, first lets the browser draw a frame. */
  step(ms: number, rendered: boolean): Promise<Report>;
}
