import { AsyncLocalStorage } from 'node:async_hooks';

/** `time` is cleared when its command ends: a timer that outlives it gets the real time again. */
const storage = new AsyncLocalStorage<{ time?: number }>();
let running = 0;
let restore = (): void => {};

function install(): () => void {
  const real = globalThis.Date;
  const now = (): number => storage.getStore()?.time ?? real.now();
  globalThis.Date = real.prototype.constructor = new Proxy(real, {
    construct: (target, args, subclass) =>
      Reflect.construct(target, args.length > 0 ? args : [now()], subclass) as Date,
    apply: () => new real(now()).toString(),
    get: (target, key) => (key === 'now' ? now : (Reflect.get(target, key) as unknown)),
  });
  return () => {
    globalThis.Date = real.prototype.constructor = real;
    // While enabled, it slows every promise in the process.
    storage.disable();
  };
}

/** Runs `work` with `new Date()` and `Date.now()` standing at `time`, for it and for nothing else. */
export async function atSimulatedTime<T>(time: number, work: () => T | Promise<T>): Promise<T> {
  if (running++ === 0) restore = install();
  const store: { time?: number } = { time };
  try {
    return await storage.run(store, work);
  } finally {
    store.time = undefined;
    if (--running === 0) restore();
  }
}
