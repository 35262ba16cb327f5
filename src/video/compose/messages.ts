import type { timings } from '../../support/timings.js';
import type { Composable } from '../take.js';

/** What is left when the last frame has been handed over. */
export interface Composed {
  /** A whole number of frames. */
  durationMs: number;
  /** A preview has none. */
  poster?: Uint8Array;
  contactSheet: Uint8Array;
}

export type ToComposer =
  | { kind: 'reach' | 'finish'; events: Composable[]; time: number }
  /** The bytes of the oldest frame that was sent may change again. */
  | { kind: 'written' }
  | { kind: 'stop' };

export type FromComposer =
  /** `bytes` are shared between the threads, not copied. */
  | { kind: 'frame'; frame: number; bytes: Uint8Array }
  | { kind: 'progress'; doneMs: number }
  | { kind: 'composed'; composed: Composed; timings: typeof timings };
