import type { Viewport } from '../demo/demo.js';
import { PACING } from '../demo/pacing.js';
import type { Box, TimedCue } from './cues.js';
import {
  boxOf,
  centreOf,
  clamp,
  contains,
  grow,
  intersection,
  union,
  WIDE,
  type Camera,
} from './geometry.js';
import type { Look } from './look.js';
import { Glide } from './motion.js';

/** A fitted element leaves room around it, and more above and below, for the subtitle. */
const FIT = { width: 0.84, height: 0.66, most: 2 };
/** Automatic zoom is gentler, not worth it for a wide field, and outlasts the pause between two. */
const AUTOMATIC = { most: 1.5, least: 1.12, linger: 700, nextField: 1600 };

/** The scale at which an element fits, with room around it. */
export function fittedScale(page: Viewport, { width, height }: Box): number {
  return Math.min(FIT.most, (page.width * FIT.width) / width, (page.height * FIT.height) / height);
}

/** Decides what part of the page shows: the `zoom` step, else the field that is typed in. */
export class CameraRig {
  /** The part of the page on screen. Gliding this, and not the scale, keeps it inside the page. */
  private readonly view: Glide<Box>;
  private readonly page: Box;
  private zoom: { box: Box | null; scale?: number; view?: Box; widenedTo?: Box } | undefined;
  private typing: { box: Box; until: number } | undefined;

  constructor(
    private readonly look: Look,
    private readonly automatic: boolean,
  ) {
    this.page = boxOf(look.viewport);
    this.view = new Glide(this.page);
  }

  cue(cue: TimedCue): void {
    this.advance(cue.at);
    if (cue.kind === 'zoom') {
      this.zoom = cue.box ? { box: cue.box, scale: cue.scale, view: cue.view } : undefined;
      this.typing = undefined;
      this.aim(cue.at);
    } else if (cue.kind === 'moved' && cue.mark === 'zoom' && this.zoom) {
      const wasIn = this.zoom.box !== null && this.goal.scale > 1;
      if (!cue.box || !contains(this.view.goal, cue.box)) this.zoom.view = undefined;
      this.zoom.box = cue.box && intersection(cue.box, this.page);
      // An element that stays in view may shift and grow without the camera chasing it.
      if (!wasIn || !this.zoom.box || !contains(this.view.goal, this.zoom.box)) this.aim(cue.at);
    } else if (cue.kind === 'typing' && this.automatic && !this.zoom) {
      if (cue.box) this.typing = { box: cue.box, until: Infinity };
      else if (this.typing) this.typing.until = cue.at + AUTOMATIC.linger;
      this.aim(cue.at);
    } else if ((cue.kind === 'aim' || cue.kind === 'highlight') && cue.box) {
      this.include(cue.box, cue.at);
    }
  }

  /** Widens the view until `box` is in it. A zoom stays that wide, or it would pump in and out. */
  include(box: Box, time: number): void {
    const inView = contains(this.view.goal, box);
    if (this.typing && this.typing.until < Infinity) {
      if (inView) this.typing.until = time + AUTOMATIC.nextField;
      else this.typing = undefined;
    }
    if (inView) return;
    if (this.zoom) this.zoom.widenedTo = union(this.zoom.widenedTo ?? box, box);
    this.aim(time);
  }

  at(time: number): Camera {
    this.advance(time);
    return this.cameraFor(this.view.at(time));
  }

  /** Where the camera is heading. */
  get goal(): Camera {
    return this.cameraFor(this.view.goal);
  }

  /** The element that a `zoom` step is on. */
  get subject(): Box | null {
    return this.zoom?.box ?? null;
  }

  get restsAt(): number {
    return this.view.restsAt;
  }

  private advance(time: number): void {
    if (!this.typing || this.typing.until > time) return;
    const { until } = this.typing;
    this.typing = undefined;
    this.aim(until);
  }

  private aim(time: number): void {
    this.view.to(this.wanted(), time, this.look.reducedMotion ? 0 : PACING.zoom);
  }

  private wanted(): Box {
    const { zoom, typing, page } = this;
    if (zoom?.box) {
      const scale = zoom.scale ?? fittedScale(page, zoom.box);
      if (!zoom.widenedTo) return zoom.view ?? this.viewOn(zoom.box, scale);
      const both = grow(union(zoom.box, zoom.widenedTo), 24);
      const holdsBoth = Math.min(page.width / both.width, page.height / both.height);
      return this.viewOn(both, Math.min(scale, holdsBoth));
    }
    if (!typing) return page;
    const scale = Math.min(AUTOMATIC.most, fittedScale(page, typing.box));
    return scale < AUTOMATIC.least ? page : this.viewOn(typing.box, scale);
  }

  private viewOn(box: Box, scale: number): Box {
    const { page } = this;
    if (scale <= 1) return page;
    const [width, height] = [page.width / scale, page.height / scale];
    const centre = centreOf(box);
    // Of a box that is too large, the start shows.
    const [left, top] = [
      Math.min(centre.x - width / 2, box.x - 8),
      Math.min(centre.y - height / 2, box.y - 8),
    ];
    // Whole pixels, so that the page is not resampled once the camera rests.
    const x = Math.floor(clamp(left, 0, page.width - width));
    const y = Math.floor(clamp(top, 0, page.height - height));
    return { x, y, width, height };
  }

  private cameraFor({ x, y, width }: Box): Camera {
    return width >= this.page.width ? WIDE : { x, y, scale: this.page.width / width };
  }
}
