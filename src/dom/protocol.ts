/** Where the probe lives in each frame: `window[Symbol.for(PROBE_KEY)]`. */
export const PROBE_KEY = 'showrunner.probe';

/** Stands for one element of one document, and never for another. */
export type ElementId = number;

/** An element, or a run of text, in a snapshot. Texts are whole: secrets go before they are cut. */
export interface OutlineNode {
  id?: ElementId;
  role: string;
  name?: string;
  text?: string;
  value?: string;
  options?: string[];
  url?: string;
  demoId?: string;
  /** For a control without a name. */
  hint?: string;
  states?: string[];
  /** Of a heading. */
  level?: number;
  inView?: boolean;
  children: OutlineNode[];
}

/** The probe's answer to a call. `gone` means that the element has left the page. */
export type Answer = { value?: unknown } | { gone: true };
