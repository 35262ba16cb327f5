// Taken before the clock replaces them.
const { setTimeout, requestAnimationFrame } = globalThis;

/** In a sandboxed frame that may run no script, no message would ever arrive. */
const scriptless = matchMedia('(scripting: none)').matches;
const channel = new MessageChannel();
// Taken before it is observed, or our messages would pass for the page's.
const post = channel.port2.postMessage.bind(channel.port2);
const waiting: (() => void)[] = [];
channel.port1.onmessage = (): void => waiting.shift()?.();

/**
 * Lets promises settle and posted messages arrive; React schedules its work with those. It uses no
 * timer, since a recording stops the page's.
 */
export function nextTask(): Promise<void> {
  if (scriptless) return Promise.resolve();
  return new Promise((resolve) => {
    waiting.push(resolve);
    post(null);
  });
}

/** Scroll events and observers come with a frame. A frame that is out of sight never draws one. */
export function nextFrame(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => void nextTask().then(resolve));
    setTimeout(resolve, 150);
  });
}

type Method<This> = (this: This, ...args: unknown[]) => unknown;

/** Replaces a method or a setter, if this browser has it. It keeps its name and its length. */
export function intercept<This extends object>(
  owner: This | undefined,
  name: string,
  handle: (self: This, args: unknown[], proceed: (...args: unknown[]) => unknown) => unknown,
): void {
  const descriptor = owner && Object.getOwnPropertyDescriptor(owner, name);
  const part = descriptor?.set ? 'set' : 'value';
  const original: unknown = descriptor?.[part];
  if (typeof original !== 'function') return;
  const replacement = new Proxy(original as Method<This>, {
    apply: (target, self: This, args) =>
      handle(self, args, (...given) => target.apply(self, given)),
  });
  Object.defineProperty(owner, name, { ...descriptor, [part]: replacement });
}

/** Tells `notice` after each call of these methods or setters. */
export function observeCalls<This extends object>(
  owner: This | undefined,
  names: string[],
  notice: (self: This, result: unknown, args: unknown[]) => void,
): void {
  for (const name of names) {
    intercept(owner, name, (self, args, proceed) => {
      const result = proceed(...args);
      notice(self, result, args);
      return result;
    });
  }
}
