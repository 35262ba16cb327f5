import type { Frame as PlaywrightFrame, Locator } from 'playwright';
import type { InspectApi } from '../dom/inspect.js';
import { Gone, type ElementId, type Remote } from '../dom/protocol.js';
import type { Found, Frame, Place, Probe } from '../steps/targets/found.js';
import { playwright } from './playwright.js';
import { PROBE, probeOf } from './probe.js';
import type { Tabs } from './tabs.js';

/** A probe that also answers for snapshots and healing. */
export type Inspector = Probe & Remote<InspectApi>;

const ENGINE = 'showrunner';
let registered: Promise<void> | undefined;

/** Lets Playwright's locators stand for what the probe has found. It must precede the context. */
export function registerEngine(): Promise<void> {
  const queryAll = `(root, body) => ${PROBE}?.elements(...JSON.parse(decodeURIComponent(body))) ?? []`;
  const content = `({ queryAll: ${queryAll}, query(root, body) { return this.queryAll(root, body)[0] ?? null } })`;
  return (registered ??= playwright().selectors.register(ENGINE, { content }));
}

class BrowserFrame implements Frame {
  readonly probe: Inspector;
  private readonly contents = new Map<ElementId, PlaywrightFrame>();

  constructor(
    readonly tabs: Tabs,
    readonly frame: PlaywrightFrame,
  ) {
    this.probe = probeOf(tabs, frame);
  }

  get isOnStage(): boolean {
    return this.frame.page() === this.tabs.page && !this.frame.isDetached();
  }

  get mayHoldFrames(): boolean {
    return this.frame.childFrames().length > 0;
  }

  async content(id: ElementId): Promise<Frame | undefined> {
    const frame = this.contents.get(id) ?? (await this.tabs.guard(() => this.findContent(id)));
    // One that has yet to load would never answer.
    if (!frame?.url()) return undefined;
    if (frame.isDetached()) return void this.contents.delete(id);
    this.contents.set(id, frame);
    return frameOf(this.tabs, frame);
  }

  private async findContent(id: ElementId): Promise<PlaywrightFrame | undefined> {
    try {
      const handle = await this.frame.evaluateHandle<Element>(`${PROBE}.elements(${id})[0]`);
      const frame = await handle.asElement()?.contentFrame();
      await handle.dispose();
      return frame ?? undefined;
    } catch {
      throw new Gone();
    }
  }
}

const frames = new WeakMap<PlaywrightFrame, BrowserFrame>();

export function frameOf(tabs: Tabs, frame: PlaywrightFrame): Frame {
  const known = frames.get(frame) ?? new BrowserFrame(tabs, frame);
  frames.set(frame, known);
  return known;
}

/** Whatever a stage has found, it has found in one of these frames. */
const own = ({ frame }: Place): BrowserFrame => frame as BrowserFrame;

export function inspect(place: Place): Inspector {
  return own(place).probe;
}

/** The address of the tab that holds a place. */
export function pageUrlOf(place: Place): string {
  return own(place).frame.page().url();
}

export function locatorOf({ place, id, target }: Found): Locator {
  // Playwright's selector syntax gives quotes a meaning.
  const body = encodeURIComponent(JSON.stringify([id, ...(target ? [target] : [])]));
  return own(place).frame.locator(`${ENGINE}=${body.replaceAll("'", '%27')}`);
}
