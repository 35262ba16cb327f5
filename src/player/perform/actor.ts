import { PACING, STEP_TIMEOUT_MS, travelTime } from '../../demo/pacing.js';
import { describeTarget } from '../../demo/step-targets.js';
import type { Target } from '../../demo/target.js';
import { ShowrunnerError } from '../../support/errors.js';
import type { Point } from '../../overlay/cues.js';
import { Mouse } from '../input/mouse.js';
import { easeInOut, progress } from '../../overlay/motion.js';
import { realNow, sleep } from '../../dom/clock.js';
import { frameAround, onScreen } from '../../dom/on-screen.js';
import type { Overlay } from '../live/overlay.js';
import { isDisabled } from '../../dom/aria.js';
import { findTargets, findToActOn } from '../../dom/find.js';
import { pointOn } from '../../dom/hit.js';
import { planScroll, type Scroll } from '../../dom/scroll.js';
import { boxOf, faceOf } from '../../dom/visible.js';

/** What a step needs from whoever runs it. */
export interface Direction {
  /** Resolves when the step may go on, and throws when it never may. */
  proceed(): Promise<void>;
  /** The next event completes the step, so a page that it loads must not repeat the step. */
  commit(): void;
}

export interface Aimed {
  target: Target;
  timeout?: number;
  offset?: [number, number];
}

const BEAT_MS = 12;

export function failure(target: Target, problem: string): ShowrunnerError {
  return new ShowrunnerError('STEP_FAILED', `${describeTarget(target)} ${problem}.`);
}

export function missing(target: Target): ShowrunnerError {
  const frames = typeof target === 'string' || !target.frame ? [] : findTargets(target.frame);
  const why = frames.some((frame) => (frame as HTMLIFrameElement).contentDocument === null)
    ? 'is in a cross-origin frame, which a page cannot reach'
    : 'is not on this page';
  return new ShowrunnerError('TARGET_MISSING', `${describeTarget(target)} ${why}.`);
}

export function ambiguous(target: Target, count: number): ShowrunnerError {
  const advice = 'Narrow it with within, has_text or nth.';
  const message = `${describeTarget(target)} matches ${count} elements. ${advice}`;
  return new ShowrunnerError('TARGET_AMBIGUOUS', message);
}

export function blocked(target: Target, why: string): ShowrunnerError {
  return new ShowrunnerError('TARGET_BLOCKED', `${describeTarget(target)} ${why}.`);
}

function lookFor(target: Target): Element | ShowrunnerError {
  const found = findToActOn(target);
  return found.length > 1 ? ambiguous(target, found.length) : (found[0] ?? missing(target));
}

/** Finds, scrolls to and points at elements from inside the page, at a viewer's pace. */
export class Actor {
  readonly mouse = new Mouse();
  /** On the screen. */
  cursor: Point = { x: innerWidth * 0.5, y: innerHeight * 0.6 };

  constructor(
    readonly overlay: Overlay,
    readonly direction: Direction = { proceed: () => Promise.resolve(), commit() {} },
  ) {}

  /** Lets demo time pass, and calls `onTheWay` with the eased share of it that has. */
  async pass(ms: number, onTheWay?: (share: number) => void): Promise<void> {
    const { clock } = this.overlay;
    const since = clock.now();
    for (let share = 0; share < 1;) {
      await sleep(Math.min(BEAT_MS, Math.max(0, since + ms - clock.now()) / (clock.rate || 1)));
      await this.direction.proceed();
      share = progress(clock.now(), since, ms);
      onTheWay?.(easeInOut(share));
    }
  }

  /** Tries until there is no error to answer with. Speed does not shorten the wait, nor a pause use it up. */
  async until<T>(
    attempt: () => Promise<T | ShowrunnerError> | T | ShowrunnerError,
    timeout: number = STEP_TIMEOUT_MS,
  ): Promise<T> {
    for (let waited = 0; ;) {
      await this.direction.proceed();
      const since = realNow();
      const outcome = await attempt();
      if (!(outcome instanceof ShowrunnerError)) return outcome;
      if (waited >= timeout) throw outcome;
      await sleep(50);
      waited += Math.min(realNow() - since, 1000);
    }
  }

  find({ target, timeout }: Aimed): Promise<Element> {
    return this.until(() => lookFor(target), timeout);
  }

  async scroll(scroll: Scroll | undefined): Promise<void> {
    const instant = matchMedia('(prefers-reduced-motion: reduce)').matches;
    if (scroll) await this.pass(instant ? 0 : PACING.scroll, scroll);
  }

  /** Widens a zoom to hold the element, then scrolls it into view. */
  async bringIntoView(element: Element, always = false): Promise<void> {
    const aim = async (): Promise<void> => {
      this.overlay.cue({ kind: 'aim', box: onScreen(boxOf(faceOf(element)), element) });
      while (this.overlay.zooming) await this.pass(BEAT_MS);
    };
    await aim();
    const scroll = planScroll(element, always);
    await this.scroll(scroll);
    if (scroll) await aim();
  }

  /** With `held`, the app hears of the whole way, as a drag needs. */
  async travel(to: Point, held = false): Promise<void> {
    const from = this.cursor;
    const duration = travelTime(Math.hypot(to.x - from.x, to.y - from.y));
    this.overlay.cue({ kind: 'cursor', to, duration, straight: held });
    this.cursor = to;
    await this.pass(duration, (share) => {
      if (!held) return;
      this.mouse.move({ x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share });
    });
    this.mouse.move(to);
  }

  /** Brings the cursor onto a target, once that is there, enabled and uncovered. */
  reach(aimed: Aimed, { enabled = true } = {}): Promise<Element> {
    const { target, timeout, offset } = aimed;
    let centred = false;
    const spotOn = (element: Element): Point | ShowrunnerError => {
      const frame = frameAround(element);
      const aim = pointOn(element, offset);
      const outer = frame && pointOn(frame);
      const { cover } = { cover: undefined, ...aim, ...(outer && 'cover' in outer && outer) };
      if ('point' in aim && !cover) return onScreen(aim.point, element);
      const name = cover && `<${cover.localName}${cover.id ? ` id="${cover.id}"` : ''}>`;
      return blocked(target, name ? `is covered by ${name}` : 'cannot be scrolled into view');
    };

    return this.until(async () => {
      let element = lookFor(target);
      if (element instanceof ShowrunnerError) return element;
      if (enabled && isDisabled(element)) return blocked(target, 'is disabled');
      await this.bringIntoView(element);
      // A sticky bar covers what is at the edge of the view, but not what is in the middle.
      if (!centred && spotOn(element) instanceof ShowrunnerError) {
        centred = true;
        await this.bringIntoView(element, true);
      }
      // The element may move or be replaced while the cursor is on its way.
      for (let journey = 0; ; journey++) {
        const spot = spotOn(element);
        if (spot instanceof ShowrunnerError) return spot;
        const off = Math.hypot(spot.x - this.cursor.x, spot.y - this.cursor.y);
        if (journey > 2 || (journey > 0 && off < 4)) {
          this.mouse.move((this.cursor = spot));
          return element;
        }
        await this.travel(spot);
        await this.pass(journey === 0 ? PACING.beforeAction : 0);
        element = lookFor(target);
        if (element instanceof ShowrunnerError) return element;
      }
    }, timeout);
  }

  /** Clicks where the cursor is. */
  click(button: 'left' | 'right' = 'left', count = 1): void {
    const which = button === 'right' ? 2 : 0;
    this.overlay.cue({ kind: 'click', button });
    for (let detail = 1; detail <= count; detail++) {
      this.mouse.down(which, detail);
      this.mouse.up(this.cursor, which, detail);
    }
  }
}
