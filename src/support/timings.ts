type Timings = Map<string, { ms: number; times: number }>;

/** Where this thread's time has gone, by kind of work. Global, so that a benchmark sees the bundled CLI's. */
export const timings: Timings = ((globalThis as Record<symbol, Timings>)[
  Symbol.for('showrunner.timings')
] ??= new Map());

export function addTiming(name: string, ms: number, times = 1): void {
  const sum = timings.get(name) ?? { ms: 0, times: 0 };
  timings.set(name, { ms: sum.ms + ms, times: sum.times + times });
}

/** Counts `work` under `name`, up to the end of its promise if it has one. */
export function timed<Result>(name: string, work: () => Result): Result {
  const started = performance.now();
  const end = (): void => addTiming(name, performance.now() - started);
  const result = work();
  if (result instanceof Promise) result.then(end, end);
  else end();
  return result;
}
