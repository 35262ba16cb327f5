import type { TimedCue } from '../../overlay/cues.js';
import { answerClick } from '../../overlay/layers/dialog.js';
import { menuClick } from '../../overlay/layers/menu.js';
import { RATE, type Placed } from './pcm.js';

/** A small part that is struck: it rings at a few pitches, and dies away. */
interface Knock {
  afterMs: number;
  /** Its peak, in dB under full scale. */
  level: number;
  hertz: number[];
  decayMs: number;
}

const BUTTON_DOWN: Knock = { afterMs: 0, level: -20, hertz: [1150, 2900, 4700], decayMs: 2.6 };
const BUTTON_UP: Knock = { afterMs: 0, level: -27, hertz: [1500, 3600, 5600], decayMs: 1.8 };
const KEY: Knock = { afterMs: 0, level: -27, hertz: [310, 820, 1900, 3300], decayMs: 4.5 };
/** Enter, or a shortcut: a larger key, pressed with more intent. */
const LARGE_KEY: Knock = { afterMs: 0, level: -22, hertz: [190, 540, 1400, 2600], decayMs: 7 };

const clickAfter = (ms: number): Knock[] => [
  { ...BUTTON_DOWN, afterMs: ms },
  { ...BUTTON_UP, afterMs: ms + 70 },
];

/** Closer than this, as in a hurried stretch, keys would merge into a buzz. */
const LEAST_KEY_GAP_MS = 45;
/** After this many times its decay, a knock cannot be heard. */
const DECAYS = 7;

/** Numbers from -1 to 1 that depend on `seed` alone, so that a demo always sounds the same. */
function noise(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) | 0) / 2 ** 31;
}

/** No two are quite alike: identical ones in a row sound like a machine. */
function synthesize({ level, hertz, decayMs }: Knock, seed: number): Uint8Array {
  const random = noise(seed);
  const pitches = hertz.map((pitch) => 2 * Math.PI * pitch * (1 + 0.08 * random()));
  let rustle = 0;
  const wave = Float32Array.from({ length: (DECAYS * decayMs * RATE) / 1000 }, (_, index) => {
    const ms = (index * 1000) / RATE;
    rustle += 0.35 * (random() - rustle);
    const ring = pitches.reduce((sum, pitch) => sum + Math.sin((pitch * ms) / 1000), 0);
    const attack = Math.min(1, ms / 0.25);
    return (ring / pitches.length + 1.5 * rustle) * attack * Math.exp(-ms / decayMs);
  });
  const gain = (32767 * 10 ** ((level + 1.5 * random()) / 20)) / Math.max(...wave.map(Math.abs));
  return new Uint8Array(Int16Array.from(wave, (sample) => sample * gain).buffer);
}

function knocksOf(cue: TimedCue): Knock[] {
  if (cue.kind === 'click') return clickAfter(0);
  if (cue.kind === 'menu') return clickAfter(menuClick(cue.duration));
  if (cue.kind === 'answer') return clickAfter(answerClick(cue.duration));
  if (cue.kind === 'grip') return [cue.down ? BUTTON_DOWN : BUTTON_UP];
  if (cue.kind === 'keystroke') return [cue.isControl ? LARGE_KEY : KEY];
  return cue.kind === 'keys' ? [LARGE_KEY] : [];
}

/** The clicks and keys among `cues`, which are in order of time. */
export function effectsOf(cues: TimedCue[]): Placed[] {
  const effects: Placed[] = [];
  for (const cue of cues) {
    const gap = cue.at - (effects.at(-1)?.at ?? -Infinity);
    if (cue.kind === 'keystroke' && gap < LEAST_KEY_GAP_MS) continue;
    for (const knock of knocksOf(cue)) {
      const seed = effects.length;
      effects.push({ at: cue.at + knock.afterMs, samples: () => synthesize(knock, seed) });
    }
  }
  return effects;
}
