import { constants } from 'node:os';
import { messageOf } from './errors.js';

type Cleanup = () => void | Promise<void>;

const cleanups: Cleanup[] = [];
let stopping: Promise<never> | undefined;

/**
 * Runs `cleanup` if the process is told to stop. Cleanups run newest first, one at a time, so a
 * browser closes before its data is restored, and the database closes last.
 * @returns A function that takes the cleanup back, for when the thing was closed normally.
 */
export function onShutdown(cleanup: Cleanup): () => void {
  cleanups.push(cleanup);
  return () => {
    const index = cleanups.lastIndexOf(cleanup);
    if (index >= 0) cleanups.splice(index, 1);
  };
}

export function isShuttingDown(): boolean {
  return stopping !== undefined;
}

/** Runs every cleanup and exits. A second call waits for the first. */
export function shutDown(exitCode: number): Promise<never> {
  stopping ??= Promise.resolve().then(async () => {
    for (let cleanup = cleanups.pop(); cleanup; cleanup = cleanups.pop()) {
      try {
        await cleanup();
      } catch (error) {
        process.stderr.write(`${messageOf(error)}\n`);
      }
    }
    process.exit(exitCode);
  });
  return stopping;
}

/** For the CLI alone: a program that uses Showrunner as a library keeps its own signals. */
export function shutDownOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => void shutDown(128 + constants.signals[signal]));
  }
}
