import type { Frame } from 'playwright';
import { ShowrunnerError, messageOf } from '../support/errors.js';
import { pageScript } from '../support/paths.js';
import type { Tabs } from './tabs.js';
import { Gone, PROBE_KEY, remote, type Answer } from '../dom/protocol.js';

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

/** The page code of one frame, from Node. */
export function probeOf<Api extends object>(tabs: Tabs, frame: Frame): Api {
  return remote((method, values) => call(tabs, frame, method, values));
}
