/** What a step can do with an element: `text` only shows words, and a `box` holds other elements. */
export type Sort = 'press' | 'tick' | 'field' | 'text' | 'box';

/** What tells an element from the others on its page. Texts are as the page has them. */
export interface Portrait {
  sort: Sort;
  /** The role, or the tag where there is none. */
  role: string;
  /** Of an `<input>`. */
  type?: string;
  /** Its label or its text; for a box, its leading text. Never what a field holds. */
  name: string;
  /** Its name, or failing that its hint. Twins are elements of one sort with one look. */
  look: string;
  /** The placeholder of a field, or the picture on a control that shows no words. */
  hint?: string;
  classes: string[];
  /** Its demo id, test id and id, where only its twins share them. */
  ids: string[];
  /** Where a link leads, the name under which a field is sent, or the action that a button names. */
  address?: string;
  /** It is the only submit button of its form. */
  submits: boolean;
  inDialog: boolean;
  /** The page's main heading. */
  heading: string;
  /** The titles of the sections around it, innermost first. */
  titles: string[];
  /** The texts of its row or card, the leading one first. */
  record: string[];
  /** It is one of a list, so its record says which one it is. */
  listed: boolean;
  /** Its name is the title of its row: data rather than wording. */
  leads: boolean;
  /** The leading text of the smallest part of the page that has one around it. */
  nearby: string;
  /** The looks of the elements of its sort before and after it. */
  neighbours: [string, string];
  twins: number;
}

/** The other elements of its sort that were on the page with it. */
export interface Company {
  /** Their looks and ids. */
  known: string[];
  /** Of each twin's record, the first text that its own lacks. */
  rivals: string[];
  /** Those of its ids that no twin has. */
  soleIds: string[];
  /** The texts of its record that no twin's record has. */
  keys: string[];
}
