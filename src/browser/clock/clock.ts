import type { BrowserContext } from 'playwright';
import { PRESENT_KEY } from '../../dom/present.js';
import { pageScript } from '../../support/paths.js';
import type { StageOptions } from '../stage-options.js';
import type { Tabs } from '../tabs.js';
import { retimeAllCookies } from './cookies.js';
import { Workers } from './workers.js';

const PRESENT = `globalThis[Symbol.for(${JSON.stringify(PRESENT_KEY)})]`;
/** How far workers and the server may be from a date that a camera keeps. */
const DRIFT_MS = 1000;

/** The date in a stage's pages and workers. It runs on from where it is set; timers stay as they are. */
export class StageClock {
  /** From the real time, in milliseconds. */
  offset = 0;
  /** Whether the demo has asked for any but the real time. */
  isShifted = false;
  private readonly script = pageScript('present');
  private pageCall?: { dispose(): Promise<void> };
  private workers?: Workers;
  private retiming?: Promise<void>;
  private answeredAt = 0;

  constructor(
    private readonly context: BrowserContext,
    private readonly tabs: Tabs,
    private readonly options: StageOptions,
  ) {
    context.on('response', () => (this.answeredAt = Date.now()));
  }

  /** Call ahead of any script that replaces a page's `Date`. */
  async prepare(): Promise<void> {
    await this.context.addInitScript(this.script);
  }

  now(): number {
    return this.options.audience.date?.now() ?? Date.now() + this.offset;
  }

  async set(time: number): Promise<void> {
    const { context } = this;
    const { audience, serverClock, baseUrl } = this.options;
    [this.offset, this.isShifted, this.answeredAt] = [time - Date.now(), true, 0];
    const call = audience.date ? 'timeCookies()' : `shift(${this.offset})`;
    const earlier = this.pageCall;
    this.pageCall = await context.addInitScript(`${PRESENT}.${call}`);
    await earlier?.dispose();
    await audience.date?.set(time);
    // A frame that is on its way out may refuse. The next has the init script.
    const frames = context.pages().flatMap((page) => page.frames());
    const loaded = frames.filter((frame) => frame.url() !== '');
    await this.tabs.guard(() =>
      Promise.allSettled(loaded.map((frame) => frame.evaluate(`${PRESENT}?.${call}`))),
    );
    this.workers ??= new Workers(context, () => `${this.script};${PRESENT}.shift(${this.offset})`);
    await this.workers.update();
    if (serverClock?.isUndated)
      await (this.retiming ??= retimeAllCookies(context, baseUrl, serverClock));
  }

  /** Like `set`, in the middle of a demo: what the browser has cached is from another time. */
  async move(time: number): Promise<void> {
    await this.set(time);
    const session = await this.tabs.sessionOf(this.tabs.page);
    await session.send('Network.clearBrowserCache');
  }

  /**
   * Call before the app is acted on. A camera's date runs at the video's pace, so workers and the
   * server are set by it, but never to before an answer that the server has given.
   */
  async keepUp(): Promise<void> {
    const { audience, serverClock } = this.options;
    const time = Math.max(this.now(), this.answeredAt + this.offset);
    if (audience.date && Math.abs(time - Date.now() - this.offset) > DRIFT_MS) {
      this.answeredAt += this.offset - (time - Date.now());
      this.offset = time - Date.now();
      await this.workers?.update();
    }
    // Another run may have had the server meanwhile.
    await serverClock?.set(this.offset);
  }
}
