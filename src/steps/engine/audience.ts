import type { Target } from '../../demo/target.js';
import type { Cue, Mark } from '../../overlay/cues.js';
import type { Marked } from '../../overlay/memory.js';
import type { Found } from '../targets/found.js';

/** An element for a ring or the zoom to follow. */
export interface Subject {
  found: Found;
  /** Durable, never a ref, so that a page can find the element again after it was replaced. */
  target: Target;
  /** More elements that the same ring or zoom holds. */
  others?: Pick<Subject, 'found' | 'target'>[];
  /** For a zoom. */
  scale?: number;
  /** For a ring. */
  note?: string;
}

/**
 * Who watches, and so how time passes: nobody (a check), a person (live play) or the camera (a
 * recording). Steps know no other clock. The camera stops the page's clock and moves it only
 * inside `pass` and `idle`, so a step that waits any other way would wait for ever.
 */
export interface Audience {
  /** Whether steps take the time that a viewer needs: cursor travel, key by key, smooth scrolling. */
  readonly paced: boolean;
  /** A scroll is then a jump. */
  readonly reducedMotion?: boolean;
  /** It looks at fields from close by, and so wants room under them. */
  readonly closesIn?: boolean;
  /** It looks only at how each step ends, though the steps take their time. */
  readonly skims?: boolean;
  /** Milliseconds of demo time. */
  now(): number;
  /** Real milliseconds, less those for which the viewer has paused. */
  realNow?(): number;
  /** Only where the page's clock is stopped. */
  readonly pageClock?: {
    /** Milliseconds by that clock, which also moves off camera. */
    now(): number;
    /** Real milliseconds for which a wait may leave the page's timers alone. */
    holdMs: number;
    /** Moves it by one frame, without waiting for the server or the camera. */
    tick(): Promise<void>;
  };
  /** Lets the viewer watch for a while. Returns at once when nothing is paced. */
  pass(ms: number): Promise<void>;
  /** One short beat in a loop that waits for the app. The page's timers move on meanwhile. */
  idle(): Promise<void>;
  cue(cue: Cue): Promise<void>;
  /** Cues the ring or the zoom on an element and keeps it there, or clears it. */
  follow(mark: Mark, subject: Subject | null): Promise<void>;
  /** A step is about to scroll to this element or measure it: the picture must hold it, and rest. */
  approach?(found: Found): Promise<void>;
  /** From now on, `times` milliseconds of demo time make one of the video. */
  hurry?(times: number): void;
  /** Starts the voice-over of a subtitle, and answers with its length in milliseconds. */
  speak?(text: string): Promise<number>;
}

/** A subject in the terms of an overlay that lives in the page. */
export function markedOf({ target, others, scale, note }: Subject): Marked {
  return { target, others: others?.map((other) => other.target), scale, note };
}
