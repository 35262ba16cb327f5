import type { Naming } from '../../dom/naming.js';
import type { Box } from '../../overlay/cues.js';

/** Where a page keeps its part of an export, for `Symbol.for`. */
export const POSE_KEY = 'showrunner.pose';

/** The characters from `from` to `to` in one of the texts that `pose` has answered with. */
export type Span = [index: number, from: number, to: number];

/** Boxes are in the frame's own viewport. */
export interface PoseApi {
  /** Brings the page to rest for a photo. With `withTexts`, answers with every text that it shows. */
  pose(withTexts: boolean): Promise<string[]>;
  conceal(spans: Span[]): void;
  /** Undoes `pose` and `conceal`. */
  relax(): void;
  name(element: Element): Naming;
  /** With `asField`, a checkbox's label counts as part of it. */
  sight(element: Element, asField?: boolean): { box: Box; covers: Box[] } | null;
  /** Scrolls an element into view at once, if it is not. Answers with its whole box and the page's. */
  present(element: Element, padding: number): { box: Box; page: Box };
  /** Undoes `present`. */
  scrollBack(): void;
}
