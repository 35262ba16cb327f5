import { watchActivity } from './activity.js';
import { probeApi } from './api.js';
import { elementsFor, inspectApi } from './inspect.js';
import { watchPresses } from './pointing.js';
import { Gone, PROBE_KEY, type Answer } from './protocol.js';
import { watchTyping } from './typing.js';

const api = { ...probeApi(document), ...inspectApi };

async function answer(method: keyof typeof api, values: unknown[]): Promise<Answer> {
  try {
    return { value: await (api[method] as (...values: unknown[]) => unknown)(...values) };
  } catch (error) {
    if (error instanceof Gone) return { gone: true };
    throw error;
  }
}

const { stringify } = JSON;

/** As text, which travels faster than an object and may nest deeper. */
const ask = async (method: keyof typeof api, values: unknown[]): Promise<string> =>
  stringify(await answer(method, values));

const key = Symbol.for(PROBE_KEY);
// A popup or iframe keeps the window of its first, blank document for the one that it then loads.
if ((Reflect.get(window, key) as { document?: Document } | undefined)?.document !== document) {
  const value = { ask, elements: elementsFor, document };
  Object.defineProperty(window, key, { value, configurable: true });
  watchActivity();
  watchPresses(window, { real: true });
  watchTyping(window);
}
