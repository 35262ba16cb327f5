import { intercept } from '../../dom/intercept.js';

interface TaskOptions {
  delay?: number;
  signal?: AbortSignal;
}

/** Puts the browser's other ways to wait on `setTimeout`, once the page's clock has replaced that. */
export function clockDelays(): void {
  const { setTimeout, clearTimeout } = globalThis;

  intercept(AbortSignal, 'timeout', (_, [ms], proceed) => {
    // For the error that a wrong argument gets.
    proceed(ms);
    const controller = new AbortController();
    const abort = (): void =>
      controller.abort(new DOMException('signal timed out', 'TimeoutError'));
    setTimeout(abort, Math.min(Number(ms), 2 ** 31 - 1));
    return controller.signal;
  });

  const { Scheduler } = globalThis as { Scheduler?: { prototype: object } };
  intercept(Scheduler?.prototype, 'postTask', (_, [task, given], proceed) => {
    const options = (given ?? {}) as TaskOptions;
    const { delay = 0, signal } = options;
    if (!(delay > 0) || signal?.aborted) return proceed(task, given);
    return new Promise((resolve) => {
      // Once aborted, the browser's own rejects with the signal's reason.
      const post = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', post);
        resolve(proceed(task, { ...options, delay: 0 }));
      };
      const timer = setTimeout(post, delay);
      signal?.addEventListener('abort', post);
    });
  });
}
