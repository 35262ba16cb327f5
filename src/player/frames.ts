import { probeApi } from '../dom/api.js';
import { watchPresses } from '../dom/pointing.js';
import { remote, type ElementId } from '../dom/protocol.js';
import { elementOf } from '../dom/registry.js';
import { watchTyping } from '../dom/typing.js';
import type { Frame, Probe } from '../steps/targets/found.js';

/** This page or a frame of the same origin, whose elements this script can touch. */
class PageFrame implements Frame {
  readonly probe: Probe;
  readonly mayHoldFrames = true;

  constructor(private readonly page: Document) {
    const api = probeApi(page) as Record<string, (...values: unknown[]) => unknown>;
    this.probe = remote(async (method, values) => api[method]?.(...values));
    watchPresses(page.defaultView ?? window, { real: false });
    watchTyping(page.defaultView ?? window);
  }

  get isOnStage(): boolean {
    return this.page.defaultView !== null;
  }

  async content(id: ElementId): Promise<Frame | undefined> {
    const page = (elementOf(id) as HTMLIFrameElement).contentDocument;
    return page ? frameOf(page) : undefined;
  }
}

const frames = new WeakMap<Document, Frame>();

export function frameOf(page: Document): Frame {
  const frame = frames.get(page) ?? new PageFrame(page);
  frames.set(page, frame);
  return frame;
}
