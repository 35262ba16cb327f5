import type { TargetField } from '../../demo/step-targets.js';
import type { Target } from '../../demo/target.js';
import type { ProbeApi } from '../../dom/api.js';
import type { ElementId, Remote } from '../../dom/protocol.js';
import type { Box, Point } from '../../overlay/cues.js';
import { toScreen } from '../../overlay/geometry.js';

/** The page code of one frame. Its calls throw Gone. */
export type Probe = Remote<ProbeApi>;

/** A frame as a driver offers it: always the same object for the same frame. */
export interface Frame {
  readonly probe: Probe;
  /** Whether it is still part of the tab on stage. */
  readonly isOnStage: boolean;
  /** False only if it is certain to hold no other frame. */
  readonly mayHoldFrames: boolean;
  /** What an `<iframe>` in it shows. One that has yet to load counts as none. */
  content(id: ElementId): Promise<Frame | undefined>;
}

/** A target as one field of a step. */
export interface Aimed {
  target: Target;
  /** That of its step. */
  kind?: string;
  /** `target` unless given. Null for what a step aims at of its own accord, such as an option. */
  field?: TargetField | null;
  /** Finds what no target can name, such as the focus. `target` is then only for messages. */
  find?: () => Promise<Found>;
}

/** A frame of the tab on stage, with the `<iframe>` that holds it unless it is the top one. */
export class Place {
  constructor(
    readonly frame: Frame,
    readonly owner?: Found,
  ) {}

  get probe(): Probe {
    return this.frame.probe;
  }

  /** From this frame's viewport to that of the top page. */
  async toTop<Shape extends Point>(shape: Shape): Promise<Shape> {
    if (!this.owner) return shape;
    return this.owner.place.toTop(toScreen(shape, await this.owner.probe.frameView(this.owner.id)));
  }

  /** This frame and every visible one inside it that has a document. */
  async withFrames(): Promise<Place[]> {
    if (!this.frame.mayHoldFrames) return [this];
    const inner = await Promise.all(
      (await this.probe.frames()).map(
        async (id) => (await new Found(this, id).content())?.withFrames() ?? [],
      ),
    );
    return [this, ...inner.flat()];
  }
}

/** An element on the page. */
export class Found {
  constructor(
    readonly place: Place,
    readonly id: ElementId,
    /** What finds it again in its frame, should the page replace it. */
    readonly target?: Target,
  ) {}

  get probe(): Probe {
    return this.place.probe;
  }

  /** In the top page's viewport. */
  async box(): Promise<Box> {
    return this.place.toTop(await this.probe.box(this.id));
  }

  /** What this `<iframe>` shows. */
  async content(): Promise<Place | undefined> {
    const frame = await this.place.frame.content(this.id);
    return frame && new Place(frame, this);
  }
}
