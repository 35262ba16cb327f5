import { observeCalls } from './intercept.js';

/**
 * The longest timer that counts as work in progress. A debounce may take a whole second; after a
 * click, a timer that long more often takes a "Copied!" away, which the next step wants to see.
 */
const HORIZON_MS = { load: 300, action: 900, input: 1000 };
const CAUSED_BY_INPUT =
  /^(click|submit|change|(before)?input|key(up|down)|(mouse|pointer)(up|down))$/;
/** "Saved!", and a moment later the next page. Only its source tells such a timer from any other. */
const REDIRECT = {
  ms: 3000,
  source:
    /\blocation(\.href)?\s*=[^=]|\blocation\.(assign|replace|reload)\(|router\.(push|replace)\(|\bnavigate\w*\(/i,
};
/** A loop that awaits a timer goes on a few promises later. */
const PROMISE_HOPS = 10;
const MOST_POLLS = 50;
/** jQuery's promises and other queues run on timers with no delay. They are a loop only once they never pause. */
const QUEUE = { delayMs: 4, pauseMs: 100, endlessMs: 1500 };

type Kind = 'timeout' | 'interval' | 'frame' | 'idle';
type Schedule = (callback: unknown, ...rest: unknown[]) => number;
/** What a callback is known by, and the number of runs without input that makes it a loop. */
type Mark = [name: string, limit: number];

let horizon = HORIZON_MS.load;
let isWatching = false;
let hasRun = false;
let loopsRunning = 0;
/** `near` says whether a timer is near enough to be the last action's doing. */
const pending = new Map<string, { delay: number; near: boolean; leaves?: boolean }>();
const runs = new Map<string, number>();
const loops = new Set<string>();
const polled = new Set<string>();
const queues = new Map<string, { since: number; last: number }>();

function marksOf(callback: unknown, kind: Kind, delay: number): Mark[] {
  const source = Function.prototype.toString.call(callback).slice(0, 200);
  if (kind === 'frame') return [[`frame ${source}`, 20]];
  const exact: Mark = [`${delay} ${source}`, delay < 20 ? 10 : 2];
  // Bound functions and promise resolvers all read alike.
  return source.includes('[native code]') || delay < 20 ? [exact] : [exact, [source, 4]];
}

function isLoop(marks: Mark[]): boolean {
  for (const [name, limit] of marks) if ((runs.get(name) ?? 0) >= limit) loops.add(name);
  return marks.some(([name]) => loops.has(name)) && !CAUSED_BY_INPUT.test(window.event?.type ?? '');
}

function isEndless([mark]: Mark[]): boolean {
  const now = performance.now();
  const known = queues.get(mark![0]);
  const since = known && now - known.last < QUEUE.pauseMs ? known.since : now;
  queues.set(mark![0], { since, last: now });
  return now - since > QUEUE.endlessMs;
}

async function whileLooping(): Promise<void> {
  loopsRunning++;
  for (let hop = 0; hop < PROMISE_HOPS; hop++) await undefined;
  loopsRunning--;
}

function watch(kind: Kind, set: string, clear: string): void {
  const host = window as unknown as Record<string, Schedule>;
  const [schedule, cancel] = [host[set] as Schedule, host[clear] as Schedule];
  // Timeouts and intervals share their ids, and either clear function takes both.
  const keyOf = (id: unknown): string => `${kind === 'interval' ? 'timeout' : kind} ${String(id)}`;
  host[clear] = (id) => {
    pending.delete(keyOf(id));
    return cancel.call(window, id);
  };
  host[set] = (callback, ...rest) => {
    if (typeof callback !== 'function') return schedule.call(window, callback, ...rest);
    const delay = Number(rest[0]) || 0;
    const marks = marksOf(callback, kind, delay);
    const isPrompted = horizon !== HORIZON_MS.load;
    let looping =
      kind === 'timeout' && delay <= QUEUE.delayMs
        ? isEndless(marks)
        : isLoop(marks) || (kind === 'interval' && !isPrompted);
    const run = (...values: unknown[]): void => {
      hasRun ||= pending.get(keyOf(id))?.near === true;
      // An interval's first run may be its only one: RxJS debounces that way.
      if (kind === 'interval' && isPrompted) pending.set(keyOf(id), { delay, near: false });
      else pending.delete(keyOf(id));
      for (const [name] of marks) runs.set(name, (runs.get(name) ?? 0) + 1);
      if (looping && kind !== 'frame' && delay >= 20) void whileLooping();
      looping = true;
      callback.apply(window, values);
    };
    const id = schedule.call(window, run, ...rest);
    const leaves =
      kind === 'timeout' &&
      isPrompted &&
      delay > horizon &&
      delay <= REDIRECT.ms &&
      REDIRECT.source.test(marks[0]?.[0] ?? '');
    if (!looping) pending.set(keyOf(id), { delay, near: delay <= horizon, leaves });
    return id;
  };
}

function noteRequest(url: unknown): void {
  if (loopsRunning === 0) return;
  const address = String(url instanceof Request ? url.url : url);
  if (polled.size >= MOST_POLLS || !URL.canParse(address, document.baseURI)) return;
  polled.add(new URL(address, document.baseURI).href);
}

/** Observes the page's timers, and the requests that its loops make. It changes neither. */
export function watchTimers(): void {
  if (isWatching) return;
  isWatching = true;
  watch('timeout', 'setTimeout', 'clearTimeout');
  watch('interval', 'setInterval', 'clearInterval');
  watch('frame', 'requestAnimationFrame', 'cancelAnimationFrame');
  if ('requestIdleCallback' in window) watch('idle', 'requestIdleCallback', 'cancelIdleCallback');
  observeCalls(window, ['fetch'], (_self, _result, [url]) => noteRequest(url));
  observeCalls(XMLHttpRequest.prototype, ['open'], (_self, _result, [, url]) => noteRequest(url));
}

export function noteInput(type: string): void {
  // The browser also sends `pointerover` when the page moves under a resting pointer.
  if (type === 'pointerover') return void (horizon = Math.max(horizon, HORIZON_MS.action));
  horizon = type === 'input' ? HORIZON_MS.input : HORIZON_MS.action;
  runs.clear();
}

/** Whether a timer of the last action's has just run or is pending, or any up to `within` long. */
export function hasTimer(within: number): boolean {
  const ran = hasRun;
  hasRun = false;
  return ran || [...pending.values()].some((timer) => timer.near || timer.delay <= within);
}

/** Whether the page has set a timer that will take it elsewhere. */
export function isLeaving(): boolean {
  return [...pending.values()].some((timer) => timer.leaves);
}

/** The URLs that loops have requested since the last call. */
export function takePolls(): string[] {
  const urls = [...polled];
  polled.clear();
  return urls;
}
