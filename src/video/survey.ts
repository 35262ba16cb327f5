import type { Box } from '../overlay/cues.js';
import { contains, grow } from '../overlay/geometry.js';

/** Where a page keeps its surveyor, for `Symbol.for`. */
export const SURVEY_KEY = 'showrunner.survey';

/** A line of text or a picture: what the edge of a shot should not cut. */
export interface Ink extends Box {
  /** The font size; 0 for a picture. */
  size: number;
  /** Equal for equal content. The text itself stays in the page, since it may be secret. */
  key: number;
  /** It lies under a dialog's shade. */
  dim?: boolean;
}

/** What a person sees as one thing: a control, a row, a card, a dialog. */
export interface Panel extends Box {
  /** It lies over the page, as a toast, a menu or a dialog does. */
  floats?: boolean;
}

/** The layout of what is in view at one moment, in CSS pixels of the viewport. */
export interface Survey {
  inks: Ink[];
  panels: Panel[];
  rightToLeft: boolean;
  /** Of a rich-text editor that has the focus. */
  caret?: Box;
  /** A dialog's shade shows, though the dialog may hide all that is under it. */
  isShaded?: boolean;
  /** The CSS colours of buttons and links, each with how much it stands out. */
  accents: Record<string, number>;
  /** The CSS colour of most of the text. */
  textColor: string;
}

export interface SurveyApi {
  survey(): Survey;
  /** What shows of an element and what lies over that, from the element's own top left corner. A box that `hugs` is that of the text, where nothing else of the element shows. Text that wraps within a paragraph has `lines`. */
  sight(element: Element, hugs?: boolean): { box: Box; covers: Box[]; lines?: Box[] } | null;
}

/** Whether a dialog's shade lies over the page. */
export function isModal({ inks, isShaded }: Survey): boolean {
  return isShaded || inks.some((ink) => ink.dim);
}

/** The dialog that holds a box, if the page has one open. */
export function modalAround(survey: Survey, box: Box): Box | undefined {
  if (!isModal(survey)) return undefined;
  return survey.panels.find((panel) => panel.floats && contains(grow(panel, 40), box));
}

export const EMPTY_SURVEY: Survey = {
  inks: [],
  panels: [],
  rightToLeft: false,
  accents: {},
  textColor: 'black',
};
