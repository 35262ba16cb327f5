import type { Frame, Locator } from 'playwright';
import type { Target } from '../../demo/target.js';
import type { Box, Point } from '../../overlay/cues.js';
import { playwright } from '../../browser/playwright.js';
import { Gone, PROBE, probeOf, type Probe } from '../../browser/probe.js';
import type { ElementId } from '../../dom/protocol.js';
import type { Tabs } from '../../browser/tabs.js';

const ENGINE = 'showrunner';
let registered: Promise<void> | undefined;

/** Lets Playwright's locators stand for what the probe has found. It must precede the context. */
export function registerEngine(): Promise<void> {
  const queryAll = `(root, body) => ${PROBE}?.elements(...JSON.parse(decodeURIComponent(body))) ?? []`;
  const content = `({ queryAll: ${queryAll}, query(root, body) { return this.queryAll(root, body)[0] ?? null } })`;
  return (registered ??= playwright().selectors.register(ENGINE, { content }));
}

/** A frame of the tab on stage, with the `<iframe>` that holds it unless it is the top one. */
export class Place {
  readonly probe: Probe;

  constructor(
    readonly tabs: Tabs,
    readonly frame: Frame = tabs.page.mainFrame(),
    readonly owner?: Found,
  ) {
    this.probe = probeOf(tabs, frame);
  }

  /** From this frame's viewport to that of the top page. */
  async toTop<Shape extends Point>(shape: Shape): Promise<Shape> {
    if (!this.owner) return shape;
    const { x, y, scale } = await this.owner.probe.frameOrigin(this.owner.id);
    const { width, height } = shape as Partial<Box>;
    const size = width !== undefined && { width: width * scale, height: (height ?? 0) * scale };
    return this.owner.place.toTop({
      ...shape,
      ...size,
      x: x + shape.x * scale,
      y: y + shape.y * scale,
    });
  }

  /** This frame and every visible one inside it that has a document. */
  async withFrames(): Promise<Place[]> {
    if (this.frame.childFrames().length === 0) return [this];
    const inner = await Promise.all(
      (await this.probe.frames()).map(
        async (id) => (await new Found(this, id).content())?.withFrames() ?? [],
      ),
    );
    return [this, ...inner.flat()];
  }
}

const contents = new WeakMap<Frame, Map<ElementId, Frame>>();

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

  get locator(): Locator {
    // Playwright's selector syntax gives quotes a meaning.
    const body = encodeURIComponent(
      JSON.stringify([this.id, ...(this.target ? [this.target] : [])]),
    );
    return this.place.frame.locator(`${ENGINE}=${body.replaceAll("'", '%27')}`);
  }

  /** In the top page's viewport. */
  async box(): Promise<Box> {
    return this.place.toTop(await this.probe.box(this.id));
  }

  /** What this `<iframe>` shows. One that has yet to load would never answer, and counts as none. */
  async content(): Promise<Place | undefined> {
    const { tabs, frame: parent } = this.place;
    const known = contents.get(parent) ?? new Map<ElementId, Frame>();
    contents.set(parent, known);
    const frame = known.get(this.id) ?? (await tabs.guard(() => this.findContent()));
    if (!frame?.url()) return undefined;
    if (frame.isDetached()) {
      known.delete(this.id);
      return undefined;
    }
    known.set(this.id, frame);
    return new Place(tabs, frame, this);
  }

  private async findContent(): Promise<Frame | undefined> {
    try {
      const handle = await this.place.frame.evaluateHandle<Element>(
        `${PROBE}.elements(${this.id})[0]`,
      );
      const frame = await handle.asElement()?.contentFrame();
      await handle.dispose();
      return frame ?? undefined;
    } catch {
      throw new Gone();
    }
  }
}
