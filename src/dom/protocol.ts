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
  /** The selected words of an editor. */
  selection?: string;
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

/** The element, its document or its tab went away during a call. Looking again is the answer. */
export class Gone extends Error {}

/** For `.catch`: answers `fallback` when the thing asked about has gone. */
export function ifGone<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof Gone) return fallback;
    throw error;
  };
}

/** Page code as a driver offers it, from wherever the driver runs. */
export type Remote<Api> = {
  [Method in keyof Api]: Api[Method] extends (...values: infer Values) => infer Result
    ? (...values: Values) => Promise<Awaited<Result>>
    : never;
};

export function remote<Api extends object>(
  call: (method: string, values: unknown[]) => Promise<unknown>,
): Api {
  return new Proxy({} as Api, {
    get:
      (_api, method: string) =>
      (...values: unknown[]) =>
        call(method, values),
  });
}

/** The content types of a response that may never end. */
export const STREAM = /event-stream|ndjson|x-mixed-replace/;
