import { observeCalls } from '../../dom/intercept.js';
import type { Roots } from './roots.js';

const SMIL = 'animate, animateMotion, animateTransform, set';

function endOf(animation: Animation): number {
  return Number(animation.effect?.getComputedTiming().endTime ?? 0);
}

/** CSS animations, transitions and Web Animations, with those that are paused or hold their end. */
export function allAnimations(roots: Roots): Animation[] {
  return roots.all().flatMap((root) => root.getAnimations());
}

/** Whether time moves it on; scrolling drives some. */
export function isRunning({ playState, timeline }: Animation): boolean {
  return playState === 'running' && timeline === document.timeline;
}

export function isEndless(animation: Animation): boolean {
  return endOf(animation) === Infinity || animation.playbackRate === 0;
}

/** The drawings that animate themselves with SVG's own elements. */
export function animatedDrawings(roots: Roots): SVGSVGElement[] {
  const drawings = roots.query<SVGElement>(SMIL).map((element) => {
    let drawing = element.ownerSVGElement;
    while (drawing?.ownerSVGElement) drawing = drawing.ownerSVGElement;
    return drawing;
  });
  return [...new Set(drawings)].filter((drawing) => drawing !== null);
}

/**
 * Moves animations on by hand. The recorder has stopped the document's timeline, so they still
 * count as running for the app, and their events and promises come as usual.
 */
export class Animations {
  /** Kept here, because one that starts just before the timeline stops gets a wild time. */
  private readonly times = new WeakMap<Animation, number>();
  private readonly drawingTimes = new WeakMap<SVGSVGElement, number>();

  constructor(
    private readonly roots: Roots,
    now: () => number,
  ) {
    // Animation libraries set `startTime` from `performance.now()`, so the two must agree.
    const start = Object.getOwnPropertyDescriptor(Animation.prototype, 'startTime');
    const clocked = (animation: Animation): boolean =>
      animation.timeline === document.timeline && animation.playbackRate !== 0;
    Object.defineProperty(Animation.prototype, 'startTime', {
      get(this: Animation) {
        const real: unknown = start?.get?.call(this);
        if (real === null || !clocked(this)) return real;
        return now() - Number(this.currentTime) / this.playbackRate;
      },
      set(this: Animation, value: unknown) {
        start?.set?.call(this, value);
        if (typeof value !== 'number' || !clocked(this)) return;
        this.currentTime = (now() - value) * this.playbackRate;
      },
    });
    observeCalls(Animation.prototype, ['currentTime', 'play', 'reverse'], (animation) =>
      this.times.set(animation, Number(animation.currentTime)),
    );
    Object.defineProperty(DocumentTimeline.prototype, 'currentTime', { get: now });
  }

  advance(ms: number): void {
    for (const animation of allAnimations(this.roots).filter(isRunning)) {
      const time = (this.times.get(animation) ?? 0) + ms * animation.playbackRate;
      animation.currentTime =
        animation.playbackRate > 0 ? Math.min(time, endOf(animation)) : Math.max(time, 0);
    }
    for (const drawing of animatedDrawings(this.roots)) {
      const time = (this.drawingTimes.get(drawing) ?? 0) + ms;
      this.drawingTimes.set(drawing, time);
      drawing.pauseAnimations();
      drawing.setCurrentTime(time / 1000);
    }
  }
}
