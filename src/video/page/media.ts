import { intercept } from '../../dom/intercept.js';
import { isShown } from './layout.js';
import type { Roots } from './roots.js';

// Taken before the clock replaces them.
const { setTimeout } = globalThis;
const realNow = performance.now.bind(performance);
const RATE = Object.getOwnPropertyDescriptor(HTMLMediaElement.prototype, 'playbackRate')!;

/** What a seek makes an element fire. The app must not take ours for buffering or for its user. */
const SEEK_EVENTS = ['seeking', 'seeked', 'waiting', 'canplay', 'canplaythrough', 'playing'];
/** In real time. A seek decodes from the last keyframe on; past `slowSeek`, playing is quicker. */
const PATIENCE_MS = { slowSeek: 300, move: 3000, frame: 100 };
/** Sound, and a picture out of sight, are moved on as often as a browser reports their time. */
const UNSEEN_STRIDE_S = 0.25;
/** Times are rounded down, which would show the frame before one that starts just then. */
const NUDGE_S = 0.001;
/** Played slowly, it overshoots by less than a frame before it can be stopped. */
const PLAYING_RATE = 1 / 3;

interface Held {
  /** The rate that the app has set, and sees. */
  rate: number;
  /** Seconds that it has yet to move on. */
  owed: number;
  seeking: boolean;
  seeksSlowly: boolean;
}

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Moves video and audio elements on by hand. They play at a rate of 0, which the app cannot see. */
export class Media {
  /** Whether one has been seen that cannot be moved: a camera, a call, or a stream that stalls. */
  live = false;
  private readonly held = new WeakMap<HTMLMediaElement, Held>();
  private readonly playing = new Set<HTMLMediaElement>();
  private readonly filter = (event: Event): void => {
    const { target, type, isTrusted } = event;
    if (!(target instanceof HTMLMediaElement) || !isTrusted) return;
    // Loading a source sets the rate back to the default.
    if (type === 'loadstart' && RATE.get!.call(target) !== 0) this.held.delete(target);
    const { seeking } = this.hold(target);
    if (type === 'play') this.playing.add(target);
    if (type === 'ratechange' || (seeking && SEEK_EVENTS.includes(type)))
      event.stopImmediatePropagation();
    if (type === 'seeked') this.onSeeked.get(target)?.();
  };
  private readonly onSeeked = new WeakMap<HTMLMediaElement, () => void>();

  constructor(roots: Roots) {
    this.listen(window);
    roots.onRoot((root) => this.listen(root));
    intercept(HTMLMediaElement.prototype, 'play', (element, _, proceed) => {
      // One that is in no document tells nobody else.
      this.listen(element);
      this.hold(element);
      return proceed();
    });
    const hold = this.hold.bind(this);
    Object.defineProperty(HTMLMediaElement.prototype, 'playbackRate', {
      get(this: HTMLMediaElement) {
        return hold(this).rate;
      },
      set(this: HTMLMediaElement, rate: unknown) {
        const held = hold(this);
        if (held.rate === Number(rate)) return;
        held.rate = Number(rate);
        queueMicrotask(() => this.dispatchEvent(new Event('ratechange')));
      },
    });
  }

  get active(): boolean {
    return this.playing.size > 0;
  }

  async advance(ms: number): Promise<void> {
    for (const element of this.playing) if (element.paused) this.playing.delete(element);
    if (ms > 0) await Promise.all([...this.playing].map((element) => this.move(element, ms)));
  }

  private listen(target: EventTarget): void {
    for (const type of ['loadstart', 'play', 'ratechange', ...SEEK_EVENTS])
      target.addEventListener(type, this.filter, true);
  }

  private hold(element: HTMLMediaElement): Held {
    let held = this.held.get(element);
    if (!held) {
      held = { rate: RATE.get!.call(element), owed: 0, seeking: false, seeksSlowly: false };
      this.held.set(element, held);
    }
    if (!held.seeking) RATE.set!.call(element, 0);
    return held;
  }

  private async move(element: HTMLMediaElement, ms: number): Promise<void> {
    const held = this.hold(element);
    const shown = element instanceof HTMLVideoElement && isShown(element);
    if (element.srcObject instanceof MediaStream) return void (this.live ||= shown);
    if (element.readyState < element.HAVE_METADATA || element.seeking) return;
    held.owed += (ms / 1000) * held.rate;
    if (held.owed <= (shown ? 0 : UNSEEN_STRIDE_S)) return;
    const { currentTime, duration, loop, seekable } = element;
    const wanted = currentTime + held.owed + NUDGE_S;
    const target = loop ? wanted % duration : Math.min(wanted, duration);
    // Nothing can be sought in a file from a server that does not answer requests for ranges.
    const canSeek =
      seekable.length > 0 && seekable.end(seekable.length - 1) >= target && target > 0;
    held.seeking = true;
    const arrived = await (canSeek && !held.seeksSlowly
      ? this.seek(element, held, target)
      : playOn(element, held));
    held.seeking = false;
    if (arrived) return;
    this.live ||= shown;
    // It is left to play by itself, so that it cannot hold up every frame.
    this.playing.delete(element);
    RATE.set!.call(element, held.rate);
  }

  private async seek(element: HTMLMediaElement, held: Held, target: number): Promise<boolean> {
    const started = realNow();
    const seeked = new Promise<boolean>((resolve) =>
      this.onSeeked.set(element, () => resolve(true)),
    );
    const drawn = nextPicture(element);
    element.currentTime = target;
    held.owed = -NUDGE_S;
    const arrived = await Promise.race([seeked, pause(PATIENCE_MS.move)]);
    held.seeksSlowly = realNow() - started > PATIENCE_MS.slowSeek;
    await Promise.race([drawn, pause(PATIENCE_MS.frame)]);
    return arrived ?? false;
  }
}

function nextPicture(element: HTMLMediaElement): Promise<unknown> | undefined {
  if (!(element instanceof HTMLVideoElement) || !isShown(element)) return undefined;
  return new Promise((resolve) => element.requestVideoFrameCallback(resolve));
}

/** Lets it really play what it owes. What it overshoots is taken off the next move. */
async function playOn(element: HTMLMediaElement, held: Held): Promise<boolean> {
  let [last, movedAt] = [element.currentTime, realNow()];
  RATE.set!.call(element, PLAYING_RATE);
  while (held.owed > 0 && !element.paused && realNow() - movedAt < PATIENCE_MS.move) {
    await pause(4);
    const now = element.currentTime;
    if (now === last) continue;
    held.owed -= now > last ? now - last : now + element.duration - last;
    [last, movedAt] = [now, realNow()];
  }
  RATE.set!.call(element, 0);
  if (element.paused) held.owed = 0;
  return held.owed <= 0;
}
