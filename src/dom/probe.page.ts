import { watchActivity } from './activity.js';
import { probeApi } from './api.js';
import { elementsFor, inspectApi } from './inspect.js';
import { watchNative } from './native.js';
import { watchPresses } from './pointing.js';
import { Gone, PROBE_KEY, type Answer } from './protocol.js';
import { watchReactions } from './reaction.js';
import { watchTyping } from './typing.js';

async function answer(method: string, values: unknown[]): Promise<Answer> {
  // Not kept, since the window may outlast its document.
  const api: object = { ...probeApi(document), ...inspectApi };
  try {
    return { value: await Reflect.get(api, method)(...values) };
  } catch (error) {
    // A document that is still arriving may lack its root or its body.
    if (error instanceof Gone || document.readyState === 'loading') return { gone: true };
    throw error;
  }
}

const { stringify } = JSON;

/** As text, which travels faster than an object and may nest deeper. */
const ask = async (method: string, values: unknown[]): Promise<string> =>
  stringify(await answer(method, values));

const key = Symbol.for(PROBE_KEY);
// A popup or iframe keeps the window of its first, blank document for the one that it then loads.
if ((Reflect.get(window, key) as { document?: Document } | undefined)?.document !== document) {
  const value = { ask, elements: elementsFor, document };
  Object.defineProperty(window, key, { value, configurable: true });
  watchReactions();
  watchActivity();
  watchNative();
  watchPresses(window, { real: true });
  watchTyping(window);
}
