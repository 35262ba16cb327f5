import type { Target } from '../demo/target.js';
import type { NativeDialog, Point } from '../overlay/cues.js';
import type { Keepsake } from '../overlay/memory.js';
import { HandOver } from './hand-over.js';
import type { PlayerScript } from './script.js';

/** How far a demo has played. It passes from each page to the next. */
export interface Session {
  script: PlayerScript;
  /** The first step that has not happened. */
  next: number;
  /** Demo time until the subtitle on show could be read. */
  readBy: number;
  speed: number;
  /** The viewer does the steps. */
  tour?: boolean;
  paused: boolean;
  /** What the viewer is asked to do, while paused for it. */
  request?: string;
  /** The first page was a sign-in page, so the demo has yet to reach its own. */
  signingIn?: boolean;
  /** Native dialogs that have been answered, but not yet shown. */
  dialogs: NativeDialog[];
  /** From the page before. */
  left?: { keepsake: Keepsake; cursor: Point; path: string };
}

export const handOver = new HandOver<Session>('player');
/** What a page's script has put on show through `window.showrunner`. */
export const onShow = new HandOver<Keepsake>('overlay');

/** The options of `showrunner.play`. */
export interface PlayOptions {
  speed?: number;
  mode?: string;
}

export function newSession(script: PlayerScript, { speed = 1, mode }: PlayOptions): Session {
  const how = { speed: speed > 0 ? speed : 1, tour: mode === 'tour' };
  return { script, next: 0, readBy: 0, paused: false, dialogs: [], ...how };
}

/** What the setup and the steps so far have blurred. */
export function blursOf({ script, next }: Session): Target[] {
  const steps = script.steps.slice(0, next);
  return [
    ...script.blurred,
    ...steps.flatMap((step) => (step.kind === 'blur' ? [step.target] : [])),
  ];
}

/** On this origin, whichever one the demo names. */
export function startUrl(startAt: string): URL {
  const { pathname, search, hash } = new URL(startAt, location.origin);
  return new URL(location.origin + pathname + search + hash);
}
