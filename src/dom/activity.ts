import { nextTask } from './intercept.js';
import { forgetNotices, noteNotices, takeNotices } from './notices.js';
import type { ElementId } from './protocol.js';
import { isOverlay } from './tree.js';
import { hasTimer, isLeaving, noteInput, takePolls, watchTimers } from './timers.js';

/** A node that has kept changing for this long is a spinner or a ticker. */
const RESTLESS = { afterMs: 500, afterChanges: 30, gapMs: 300 };
const LONGEST_TRANSITION_MS = 1000;
/** Behind a spinner or a skeleton, a timer this long is still a search's debounce. */
const LONGEST_DEBOUNCE_MS = 2500;

let changed = false;
let changedSinceInput = false;
let isTyping = false;
let mutations = 0;

/** Grows with every change to the document's markup. */
export const mutationCount = (): number => mutations;

const streaks = new WeakMap<object, { since: number; last: number; changes: number }>();

function noteChange(node: object): void {
  const now = performance.now();
  const known = streaks.get(node);
  const streak =
    known && now - known.last < RESTLESS.gapMs ? known : { since: now, last: now, changes: 0 };
  streaks.set(node, { ...streak, last: now, changes: streak.changes + 1 });
  if (now - streak.since < RESTLESS.afterMs && streak.changes < RESTLESS.afterChanges) {
    changed = changedSinceInput = true;
  }
}

/** Observes timers and DOM changes. It knows nothing of timers that were set before. */
export function watchActivity(signal?: AbortSignal): void {
  watchTimers();
  const observer = new MutationObserver((records) => {
    const own = records.filter(({ target, addedNodes }) => !isOverlay(addedNodes[0] ?? target));
    for (const node of new Set(own.map(({ target }) => target))) noteChange(node);
    own.forEach(noteNotices);
    mutations += own.length;
  });
  observer.observe(document, {
    subtree: true,
    childList: true,
    attributes: true,
    characterData: true,
  });
  signal?.addEventListener('abort', () => observer.disconnect());
  const options = { capture: true, signal };
  addEventListener('scroll', ({ target }) => noteChange(target ?? document), options);
  const onInput = ({ type }: Event): void => {
    noteInput(type);
    if (type === 'pointerdown') forgetNotices();
    if (type !== 'pointerover') isTyping = type === 'input';
    changedSinceInput &&= type === 'pointerover';
  };
  for (const type of ['pointerover', 'pointerdown', 'keydown', 'input'])
    addEventListener(type, onInput, options);
}

/** Whether something is fading or sliding in or out, as opposed to a button's own hover effect. */
function isAnimating(): boolean {
  return document.getAnimations().some((animation) => {
    const effect = animation.effect as KeyframeEffect | null;
    if (animation.playState !== 'running' || !effect?.target) return false;
    if (Number(effect.getComputedTiming().endTime) > LONGEST_TRANSITION_MS) return false;
    if (effect.target.closest('a, button, input, label, [role=button]')) return false;
    return effect
      .getKeyframes()
      .some((frame) => /opacity|visibility|height|width|trans/i.test(Object.keys(frame).join()));
  });
}

function showsLoading(): boolean {
  return document.getAnimations().some(({ effect, playState }) => {
    const isEndless = effect?.getComputedTiming().endTime === Infinity;
    return (
      playState === 'running' && isEndless && (effect as KeyframeEffect).target?.checkVisibility()
    );
  });
}

export interface PulseOptions {
  /** Also counts every timer up to this long, whatever set it. */
  timersWithin?: number;
  animations?: boolean;
}

export interface Pulse {
  /** Whether the page has changed since the last pulse, or is about to. */
  busy: boolean;
  /** What its loops have requested meanwhile. */
  polls: string[];
  /** The notices that have come up meanwhile. */
  notices: [ElementId, string][];
  /** It is about to open another page by itself. */
  leaving?: boolean;
}

export async function pulse({ timersWithin = -1, animations }: PulseOptions): Promise<Pulse> {
  await nextTask();
  const isSearching = animations === true && isTyping && changedSinceInput && showsLoading();
  const busy =
    hasTimer(Math.max(timersWithin, isSearching ? LONGEST_DEBOUNCE_MS : -1)) ||
    changed ||
    (animations === true && changedSinceInput && isAnimating());
  changed = false;
  return { busy, polls: takePolls(), notices: takeNotices(), leaving: isLeaving() };
}
