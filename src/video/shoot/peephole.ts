import type { CDPSession, Frame } from 'playwright';
import type { Viewport } from '../../demo/demo.js';
import { SCAN_DENSITY } from './change-scanner.js';

/** Not at the origin, as a scan is: Chromium skips metrics that equal those the session has. */
const CORNER = { x: 2, y: 2, width: 16, height: 16 };

/**
 * Has the browser draw only a corner of a tab between captures, which the page cannot tell. It
 * would otherwise raster the whole viewport again after each one, at more than the capture's cost.
 */
export class Peephole {
  /** The browser finds these under the pointer by what it has drawn. */
  private readonly foreign = new Set<Frame>();
  private isNarrow?: boolean;

  constructor(
    private readonly session: CDPSession,
    private readonly viewport: Viewport,
    private readonly density: number,
    private readonly mayNarrow: boolean,
  ) {}

  /** Keeps the whole viewport drawn for as long as this frame of another process is there. */
  widenFor(frame: Frame): Promise<void> {
    this.foreign.add(frame);
    return this.fit();
  }

  /** After a capture Chromium goes back to the metrics of the session that asked for it. */
  async fit(): Promise<void> {
    const { viewport, density, foreign } = this;
    for (const frame of foreign) if (frame.isDetached()) foreign.delete(frame);
    const isNarrow = this.mayNarrow && foreign.size === 0;
    if (isNarrow === this.isNarrow) return;
    this.isNarrow = isNarrow;
    // At the scale of a scan, whose tiles then serve the next one.
    const corner = { ...CORNER, scale: SCAN_DENSITY / density };
    await this.session.send('Emulation.setDeviceMetricsOverride', {
      ...viewport,
      screenWidth: viewport.width,
      screenHeight: viewport.height,
      deviceScaleFactor: density,
      mobile: false,
      viewport: isNarrow ? corner : undefined,
    });
  }
}
