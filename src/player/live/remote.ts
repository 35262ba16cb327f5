import type { Box } from '../../overlay/cues.js';
import type { Theme } from '../../overlay/look.js';
import type { Keepsake } from '../../overlay/memory.js';
import type { Overlay } from './overlay.js';

/** The globals through which a live audience and the overlay in its page talk. */
export const REMOTE = {
  settings: '__showrunnerSettings',
  greet: '__showrunnerGreet',
  overlay: '__showrunnerOverlay',
} as const;

export interface RemoteSettings {
  theme: Theme;
  speed: number;
  paced: boolean;
}

/** The answer to a page that has just loaded. */
export interface Greeting {
  keepsake: Keepsake;
  fonts: { family: string; weight: number; base64: string }[];
}

/** Each resolves once the page has done it. */
export interface Remote {
  cue(...cue: Parameters<Overlay['cue']>): Promise<void>;
  follow(...mark: Parameters<Overlay['follow']>): Promise<void>;
  /** Widens the zoom until it holds this box, and waits for it to rest. */
  approach(box: Box): Promise<void>;
  greet(greeting: Greeting): Promise<void>;
}
