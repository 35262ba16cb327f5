import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Demo } from '../demo/demo.js';
import { referencesIn } from '../demo/interpolate.js';
import { baseUrlOf } from './addresses.js';
import type { Lease } from './lease.js';
import type { Runtime } from './runtime.js';

interface StartOptions {
  headless: boolean;
  signal?: AbortSignal;
}

/** A start that is under way. It answers with the demo's `now` once the app is up. */
export type Started = Promise<Date | undefined>;

async function nowOf({ project }: Runtime, demo: Demo): Promise<Date | undefined> {
  if (demo.now === undefined) return undefined;
  const { parseInstant } = await import('../seed/clock/instant.js');
  return parseInstant(demo.now, demo.timezone ?? project.config.timezone);
}

/**
 * Starts the database, the app and the browser side by side, and writes nothing. A database or a
 * browser that fails is reported by whatever asks for it next.
 */
export function startUp(runtime: Runtime, demo: Demo, { headless, signal }: StartOptions): Started {
  const started = (async () => {
    const baseUrl = baseUrlOf(runtime.project, demo);
    for (const name of referencesIn(demo).variables) runtime.secrets.add(process.env[name] ?? '');
    if (runtime.project.database?.embedded) {
      runtime.database().catch(() => {});
      // It takes the longest, so its process starts before Playwright is loaded.
      await nextTurn();
    }
    runtime.browser(headless).catch(() => {});
    const now = await nowOf(runtime, demo);
    await runtime.app(baseUrl, signal, now);
    return now;
  })();
  // The caller may have other work to do first, and fail there.
  started.catch(() => {});
  return started;
}

/** Has the app up and the data clean, and the browser on its way. Answers with the demo's `now`. */
export async function prepare(
  lease: Lease,
  demo: Demo,
  options: StartOptions & { started?: Started; keepData?: boolean },
): Promise<Date | undefined> {
  const { runtime } = lease;
  const { signal, keepData } = options;
  // The app first, since it may migrate the schema as it starts.
  const now = await (options.started ?? startUp(runtime, demo, options));
  const baseUrl = baseUrlOf(runtime.project, demo);
  const wasHolding = lease.isHolding;
  await (keepData ? lease.hold(signal) : lease.clean(signal));
  // The run whose turn it was may have stopped the app as it left.
  if (lease.isHolding && !wasHolding) await runtime.app(baseUrl, signal, now);
  await runtime.clock(baseUrl)?.jump(now ? now.getTime() - Date.now() : 0, runtime.signal(signal));
  await runtime.resetApp(baseUrl, signal);
  return now;
}
