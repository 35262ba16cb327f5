import { isOverlay } from '../../overlay/targets/tree.js';

/**
 * The longest timer that counts as work in progress. A debounce may take a whole second; after a
 * click, a timer that long more often takes a "Copied!" away, which the next step wants to see.
 */
const HORIZON_MS = { load: 300, action: 900, input: 1000 };
const INPUT_EVENTS = ['pointerover', 'pointerdown', 'keydown', 'input'];
const CAUSED_BY_INPUT =
  /^(click|submit|change|(before)?input|key(up|down)|(mouse|pointer)(up|down))$/;

/** A node that has kept changing for this long is a spinner or a ticker. */
const RESTLESS = { afterMs: 500, afterChanges: 30, gapMs: 300 };

type Schedule = (callback: unknown, ...rest: unknown[]) => number;

interface Timer {
  delay: number;
  /** Whether it is near enough to be the last action's doing. */
  near: boolean;
}

let horizon = HORIZON_MS.load;
let changed = false;
let changedSinceInput = false;
const timers = new Map<string, Timer>();
/** How often each callback has run since the last input. One that keeps coming back is a loop. */
const runs = new Map<string, number>();
const loops = new Set<string>();
const streaks = new WeakMap<Node, { since: number; last: number; changes: number }>();

function isLoop(marks: [mark: string, limit: number][]): boolean {
  for (const [mark, limit] of marks) if ((runs.get(mark) ?? 0) >= limit) loops.add(mark);
  return marks.some(([mark]) => loops.has(mark)) && !CAUSED_BY_INPUT.test(window.event?.type ?? '');
}

/** The marks by which a callback is known again, each with the number of runs that makes it a loop. */
function marksOf(callback: unknown, kind: string, delay: number): [string, number][] {
  const source = Function.prototype.toString.call(callback).slice(0, 200);
  if (kind === 'frame') return [[`frame ${source}`, 20]];
  const exact: [string, number] = [`${delay} ${source}`, delay < 20 ? 10 : 2];
  // Bound functions and promise resolvers all read alike.
  return source.includes('[native code]') || delay < 20 ? [exact] : [exact, [source, 4]];
}

function watchTimers(kind: 'timeout' | 'interval' | 'frame', set: string, clear: string): void {
  const host = window as unknown as Record<string, Schedule>;
  const [schedule, cancel] = [host[set] as Schedule, host[clear] as Schedule];
  const keyOf = (id: unknown): string => `${kind === 'frame'} ${String(id)}`;
  host[clear] = (id) => {
    timers.delete(keyOf(id));
    return cancel.call(window, id);
  };
  host[set] = (callback, ...rest) => {
    if (typeof callback !== 'function') return schedule.call(window, callback, ...rest);
    const delay = Number(rest[0]) || 0;
    if (kind === 'interval') {
      const id = schedule.call(window, callback, ...rest);
      if (horizon !== HORIZON_MS.load) timers.set(keyOf(id), { delay, near: false });
      return id;
    }
    const marks = marksOf(callback, kind, delay);
    const run = (...values: unknown[]): void => {
      timers.delete(keyOf(id));
      for (const [mark] of marks) runs.set(mark, (runs.get(mark) ?? 0) + 1);
      callback.apply(window, values);
    };
    const id = schedule.call(window, run, ...rest);
    if (!isLoop(marks)) timers.set(keyOf(id), { delay, near: delay <= horizon });
    return id;
  };
}

function noteChanges(records: MutationRecord[]): void {
  const now = performance.now();
  const nodes = records
    .filter(({ target, addedNodes }) => !isOverlay(addedNodes[0] ?? target))
    .map(({ target }) => target);
  for (const node of new Set(nodes)) {
    const known = streaks.get(node);
    const streak =
      known && now - known.last < RESTLESS.gapMs ? known : { since: now, last: now, changes: 0 };
    streaks.set(node, { ...streak, last: now, changes: streak.changes + 1 });
    if (now - streak.since < RESTLESS.afterMs && streak.changes < RESTLESS.afterChanges) {
      changed = changedSinceInput = true;
    }
  }
}

/** Starts to observe timers and DOM changes. It must run before the page's own scripts. */
export function watchActivity(): void {
  watchTimers('timeout', 'setTimeout', 'clearTimeout');
  watchTimers('interval', 'setInterval', 'clearInterval');
  watchTimers('frame', 'requestAnimationFrame', 'cancelAnimationFrame');
  const everything = { subtree: true, childList: true, attributes: true, characterData: true };
  new MutationObserver(noteChanges).observe(document, everything);
  const onInput = ({ type }: Event): void => {
    // The browser also sends `pointerover` when the page moves under a resting pointer.
    if (type === 'pointerover') return void (horizon = Math.max(horizon, HORIZON_MS.action));
    horizon = type === 'input' ? HORIZON_MS.input : HORIZON_MS.action;
    changedSinceInput = false;
    runs.clear();
  };
  for (const type of INPUT_EVENTS) addEventListener(type, onInput, true);
  addEventListener(
    'scroll',
    ({ target }) => {
      noteChanges([{ target, addedNodes: [] } as unknown as MutationRecord]);
    },
    true,
  );
}

/** Whether something is fading or sliding in or out, as opposed to a button's own hover effect. */
function isAnimating(): boolean {
  return document.getAnimations().some((animation) => {
    const effect = animation.effect as KeyframeEffect | null;
    if (animation.playState !== 'running' || !effect?.target) return false;
    if (Number(effect.getComputedTiming().endTime) > HORIZON_MS.input) return false;
    if (effect.target.closest('a, button, input, label, [role=button]')) return false;
    return effect
      .getKeyframes()
      .some((frame) => /opacity|visibility|height|width|trans/i.test(Object.keys(frame).join()));
  });
}

/** Lets queued tasks run. Messages are used because a recording stops the page's timers. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  }).finally(() => port1.close());
}

export interface PulseOptions {
  /** Also counts every timer up to this long, whatever set it. */
  timersWithin?: number;
  animations?: boolean;
}

/** Whether the page has changed since the last call, or is about to. */
export async function isBusy({ timersWithin = -1, animations }: PulseOptions): Promise<boolean> {
  await nextTask();
  const busy =
    changed ||
    [...timers.values()].some((timer) => timer.near || timer.delay <= timersWithin) ||
    (animations === true && changedSinceInput && isAnimating());
  changed = false;
  return busy;
}
