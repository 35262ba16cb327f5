import type { Box } from '../../overlay/cues.js';
import type { Survey } from '../survey.js';
import type { Wish } from './framing.js';
import type { Subject } from './subjects.js';

/** Something that the viewer should see. Times are those of the take. */
export interface Beat extends Subject {
  step: number;
  /** Something is done to it or said of it, so its text has to read. */
  acted: boolean;
  ringed?: boolean;
  /** All that a ring or a zoom is on. */
  asked?: Box;
  /** More than a close shot can hold, but worth a wider one. */
  whole?: Wish;
  /** The scale that a `zoom` step or an opening insists on. */
  scale?: number;
  surveys: Survey[];
  /** The camera rests on it from `from` to `until`, and for `look` milliseconds after. */
  from: number;
  until: number;
  look: number;
  /** Where the film can wait if the camera needs more time: between two steps, up to `from`. */
  waitAt: number;
  /** It appears at this time, and the camera goes to it then. Otherwise it goes as late as it can. */
  appears?: number;
  /** When the app replaces its page, or opens a dialog. The old picture stays until the camera is on its way. */
  causedAt?: number;
  /** What is typed is worth a longer look afterwards than before. */
  typed?: boolean;
  /** The `speed` of its step: how much the demo minds a wait. */
  haste?: number;
  /** Its step scrolls first, and so takes away what was there to see. */
  scrolls?: boolean;
  /** A card covers the picture from `from` on. */
  behindCard?: boolean;
}

/** A beat, less what its step says. */
export type StepBeat = Omit<Beat, 'step' | 'waitAt'> & Partial<Beat>;

/** In milliseconds: how long each kind of thing is looked at, at least. */
export const LOOK = {
  opening: 1500,
  click: 180,
  /** The control that was pressed, as it answers. */
  answer: 450,
  typed: 700,
  ring: 700,
  page: 1300,
  jump: 1800,
  popup: 1300,
  /** One that the next step goes on in. */
  dialog: 700,
  part: 1000,
};
/** What it weighs to miss part of a change. A page counts for more when there is time to take it in. */
export const WHOLE = {
  glimpsedPage: 3.8,
  page: 16,
  jump: 20,
  dialog: 12,
  popup: 7,
  menu: 2,
  part: 4,
  ring: 2.5,
  echo: 2.5,
};
