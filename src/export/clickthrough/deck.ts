import type { Viewport } from '../../demo/demo.js';
import type { Box } from '../../overlay/cues.js';
import type { Phrase } from '../../steps/instruction.js';

export const SIDES = ['below', 'above', 'right', 'left'] as const;
export type Side = (typeof SIDES)[number];

/** One picture file, and its place on the page. Boxes are in the app's CSS pixels. */
export interface Piece extends Box {
  file: string;
}

/** A whole page and the changes to lay over it, as indexes of pieces. */
export type Picture = number[];

/** How a field gets its text: its lines in `picture` are uncovered bit by bit. */
export interface Typing {
  picture: Picture;
  box: Box;
  lines: Box[];
  /** The field's background. */
  ground: string;
  characters: number;
  rightToLeft?: boolean;
  /** Written out instead, where the app has cleared the field at once. */
  text?: string;
}

export interface Slide {
  picture: Picture;
  alt: string;
  /** A chapter's title card. */
  card?: { title: string; text?: string };
  subtitle?: string;
  note?: string;
  instruction?: Phrase[];
  /** The hotspot's accessible name. */
  label: string;
  /** The hotspot. Without one, the callout has a button. */
  hotspot?: Box;
  ring?: Box;
  /** What the callout stands beside, and the sides on which it covers least. */
  anchor?: Box;
  sides?: Side[];
  typing?: Typing;
}

/** All that the viewer's script knows. */
export interface Deck {
  name: string;
  viewport: Viewport;
  pieces: Piece[];
  slides: Slide[];
}

/** What the embedding page is sent, at the start and at each change. */
export interface Progress {
  source: 'showrunner';
  type: 'progress' | 'finished';
  demo: string;
  /** From 1. */
  step: number;
  steps: number;
  chapter: string | null;
}
