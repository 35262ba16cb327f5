import { readFileSync } from 'node:fs';

/** How long a follower goes on with the offset that it read last. */
export const OFFSET_LAG_MS = 5;

/** How far a clock is from the real time, as libfaketime reads it: seconds, with a sign. */
export function offsetText(ms: number): string {
  return `${ms < 0 ? '-' : '+'}${(Math.abs(ms) / 1000).toFixed(3)}\n`;
}

/** In milliseconds. No file is the real time. */
export function readOffset(file: string): number {
  try {
    return Math.round(Number(readFileSync(file, 'utf8')) * 1000) || 0;
  } catch {
    return 0;
  }
}

/** Answers with the file's offset, cheaply enough for every reading of a clock. */
export function followOffset(file: string): () => number {
  // An app's own fake timers may replace it later.
  const uptime = process.uptime.bind(process);
  let [offset, readAt] = [0, -Infinity];
  return () => {
    const at = uptime() * 1000;
    if (at - readAt < OFFSET_LAG_MS) return offset;
    // First, since code that traces the file system may ask for the time.
    readAt = at;
    return (offset = readOffset(file));
  };
}

/** The real time, also in the library's middleware inside an app that is on a demo's clock. */
export function realNow(): number {
  const file = process.env.SHOWRUNNER_CLOCK;
  return Date.now() - (file ? readOffset(file) : 0);
}
