import type { Frame } from 'playwright';
import { ShowrunnerError, messageOf } from '../support/errors.js';
import { pageScript } from '../support/paths.js';
import type { Tabs } from './tabs.js';
import type { ProbeApi } from '../dom/api.js';
import { PROBE_KEY, type Answer } from '../dom/protocol.js';

/** The probe of one frame: the code in this folder, which runs inside the page. */
export type Probe = {
  [Method in Exclude<keyof ProbeApi, 'elements'>]: (
    ...values: Parameters<ProbeApi[Method]>
  ) => Promise<Awaited<ReturnType<ProbeApi[Method]>>>;
};

/** The element, its document or its tab went away during a call. Looking again is the answer. */
export class Gone extends Error {}

export const PROBE = `window[Symbol.for(${JSON.stringify(PROBE_KEY)})]`;

/** A page may have a `Node` or a `URL` of its own, so the probe keeps hold of the browser's. */
const BUILT_INS = 'CSS, Event, Map, MessageChannel, Node, Promise, Request, Set, URL, WeakRef';

export function probeScript(): string {
  return `((${BUILT_INS}) => { ${pageScript('probe')} })(${BUILT_INS});`;
}

const WENT_AWAY =
  /context was destroyed|find (default execution )?context|navigated or closed|has been closed|detached|Target closed|Promise was collected/i;

/** Playwright's own evaluate would add two DOM snapshots to the trace for every call. */
async function evaluate(tabs: Tabs, frame: Frame, expression: string): Promise<unknown> {
  if (frame.parentFrame()) return frame.evaluate(expression);
  const session = await tabs.sessionOf(frame.page());
  const { result, exceptionDetails } = await session.send('Runtime.evaluate', {
    expression,
    awaitPromise: true,
    returnByValue: true,
  });
  if (exceptionDetails)
    throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
  return result.value;
}

async function call(tabs: Tabs, frame: Frame, method: string, values: unknown[]): Promise<unknown> {
  const list = values.map((value) => JSON.stringify(value) ?? 'undefined').join();
  const expression = `${PROBE}?.ask("${method}", [${list}])`;
  const ask = async (): Promise<unknown> =>
    (await evaluate(tabs, frame, expression)) ??
    // Error pages and the first blank page of a popup get no init scripts.
    evaluate(tabs, frame, probeScript() + expression);
  const text = (await tabs.guard(ask).catch((error: unknown) => {
    throw !(error instanceof ShowrunnerError) && WENT_AWAY.test(messageOf(error))
      ? new Gone()
      : error;
  })) as string;
  const answer = JSON.parse(text) as Answer;
  if ('gone' in answer) throw new Gone();
  return answer.value;
}

export function probeOf(tabs: Tabs, frame: Frame = tabs.page.mainFrame()): Probe {
  return new Proxy({} as Probe, {
    get:
      (_probe, method: string) =>
      (...values: unknown[]) =>
        call(tabs, frame, method, values),
  });
}

/** For `.catch`: answers `fallback` when the thing asked about has gone. */
export function ifGone<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof Gone) return fallback;
    throw error;
  };
}
