import type { Viewport } from '../demo/demo.js';
import type { Step } from '../demo/steps.js';
import type { Naming } from '../dom/naming.js';
import type { Box, Cue, Note, Point } from '../overlay/cues.js';
import type { Theme } from '../overlay/look.js';
import type { Survey } from '../video/survey.js';

/** The app at one moment. Two moments at which nothing had changed share one. */
export interface Photo {
  png: Buffer;
  /** What the PNG shows, in CSS pixels of the viewport. */
  area: Box;
  survey: Survey;
  /** What the browser draws outside the page, and so is not in the PNG. */
  native?: Extract<Cue, { kind: 'dialog' | 'menu' | 'tooltip' }>;
}

export interface Mark {
  box: Box;
  covers?: Box[];
  note?: Note;
}

/** The page just before one click or key press, and where that goes. */
export interface Aim {
  photo: Photo;
  box?: Box;
  point?: Point;
}

export interface Action {
  kind: 'action';
  /** With its placeholders filled in. */
  step: Step;
  subject?: Naming;
  /** Where a drag ends. */
  destination?: Naming & { box?: Box };
  /** Several for a select. None where nothing was left to do, or nothing is pointed at. */
  aims: Aim[];
  /** For a field, the page once it is filled, and where it and the fields before it are then. */
  filled?: { photo: Photo; box?: Box; others: Map<Action, Box> };
  /** The address changed as it was done. */
  navigates?: boolean;
  /** For a step that leads elsewhere, the page there. */
  arrival?: Aim;
}

/** Something to look at: a ring, a zoom, or the page that a subtitle speaks of. */
export interface View {
  kind: 'view';
  photo: Photo;
  ring?: Mark;
  zoom?: Box;
  /** What the ring or the zoom is on, if this view is there for it. */
  subject?: Naming;
}

export interface Still {
  kind: 'still';
  name: string;
  photo: Photo;
  /** The part of the photo to keep. */
  area: Box;
  ring?: Mark;
}

export type Moment =
  | Action
  | View
  | Still
  | { kind: 'subtitle'; text: string | null }
  | { kind: 'chapter'; title: string; text?: string };

/** What one replay yields. Each format is made from this alone. */
export interface Story {
  name: string;
  title: string;
  description?: string;
  locale?: string;
  viewport: Viewport;
  /** The photos' pixels per CSS pixel. */
  density: number;
  theme: Theme;
  logo?: Buffer;
  moments: Moment[];
  /** Takes secrets and what is blurred out of a text that came from the page or went into it. */
  hide(text: string): string;
}
