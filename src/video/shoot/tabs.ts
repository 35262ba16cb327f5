import type { CDPSession, Frame, Page } from 'playwright';
import type { StageView } from '../../browser/audience.js';
import type { Box, Point } from '../../overlay/cues.js';
import { pageScript } from '../../support/paths.js';
import { HELPER_KEY, isDamaged, type Report } from '../page/report.js';
import { SURVEY_KEY, type Survey } from '../survey.js';
import { forwardAnimatedImages } from './animated-images.js';

const HELPER = `globalThis[Symbol.for(${JSON.stringify(HELPER_KEY)})]`;
/** How long a document gets to answer, in real time. The tab on stage may be hard at work. */
const PATIENCE_MS = { stage: 20_000, other: 5000, capture: 15_000 };
/**
 * A scrolling layer at exactly half a pixel is rounded away from the capture's origin, so that two
 * captures would place it a pixel apart. At this scale none is at exactly half.
 */
const TIE_BREAK = 1.000001;

/** The camera's line to the browser: every document's clock and report, and the pixels. */
export class Tabs {
  private readonly sessions = new WeakMap<Page, Promise<CDPSession | undefined>>();
  /** Frames that have not answered yet, such as one that a dialog blocks. They are not asked again. */
  private readonly silent = new WeakSet<Frame>();
  private readonly script: string;
  private imagesForwarded?: () => Promise<unknown>;
  private dateScript?: { dispose(): Promise<void> };

  constructor(
    private readonly stage: StageView,
    private readonly density: number,
    private readonly stepped: boolean,
    /** No moment of a scroll is captured. */
    skims = false,
  ) {
    this.script = `${pageScript('camera')};${stepped ? `${HELPER}.freeze(${!skims})` : ''}`;
  }

  async prepare(): Promise<void> {
    const { context } = this.stage;
    await context.addInitScript({ content: this.script });
    await context.addInitScript({ content: pageScript('survey') });
    context.on('page', (page) => void this.sessionOf(page));
    if (!this.stepped) return;
    this.imagesForwarded = forwardAnimatedImages(context, (frame, { url, type, base64 }) =>
      this.evaluate(frame, `${HELPER}?.addImage(...${JSON.stringify([url, type, base64])})`),
    );
  }

  /** Sets the date at which documents start from now on. */
  async setDate(epochMs: number): Promise<void> {
    const old = this.dateScript;
    const content = `${HELPER}?.setDate(${epochMs})`;
    const replace = async (): Promise<void> => {
      this.dateScript = await this.stage.context.addInitScript({ content });
      await old?.dispose();
    };
    await this.attempt(replace(), PATIENCE_MS.other);
  }

  /** Sets the date of the documents that are open. */
  async moveDate(epochMs: number): Promise<void> {
    const frames = this.stage.context.pages().flatMap((tab) => tab.frames());
    const moves = frames
      .filter((frame) => frame.url() !== '')
      .map((frame) => this.evaluate(frame, `${HELPER}?.setDate(${epochMs})`));
    await this.attempt(Promise.allSettled(moves), PATIENCE_MS.other);
  }

  /** Moves every clock on. Answers for the tab on stage and its frames, if it can be reached. */
  async step(ms: number, rendered = false): Promise<Report | undefined> {
    const { page, context } = this.stage;
    if (this.stage.dialogOpen) return undefined;
    if (this.imagesForwarded) await this.attempt(this.imagesForwarded(), PATIENCE_MS.other);
    const main = page.mainFrame();
    const others = context
      .pages()
      .flatMap((tab) => tab.frames())
      .filter((frame) => frame !== main && frame.url() !== '');
    const [report, ...rest] = await Promise.all([
      this.ask(main, `step(${ms}, ${rendered})`, PATIENCE_MS.stage),
      ...others.map((frame) => this.ask(frame, `step(${ms}, false)`, PATIENCE_MS.other)),
    ]);
    if (!report) return undefined;
    rest.forEach((other, index) => {
      if (!other) return;
      report.busy ||= other.busy;
      if (other.dueIn !== null) report.dueIn = Math.min(other.dueIn, report.dueIn ?? Infinity);
      if (others[index]?.page() !== page) return;
      if (isDamaged(other.damage)) [report.damage, report.loop] = ['somewhere', undefined];
      if (isDamaged(other.damage) || other.panes.length > 0) report.slide = undefined;
      report.stirred ||= other.stirred;
      report.thumbs.push(...other.thumbs);
      report.panes.push(...other.panes);
      report.realTime ??= other.realTime;
    });
    return report;
  }

  /** The layout of the tab on stage, if it can be asked. */
  async survey(): Promise<Survey | undefined> {
    if (this.stage.dialogOpen) return undefined;
    const expression = `JSON.stringify(globalThis[Symbol.for("${SURVEY_KEY}")].survey())`;
    const json = await this.attempt(
      this.evaluate(this.stage.page.mainFrame(), expression),
      PATIENCE_MS.other,
    );
    return typeof json === 'string' && json.startsWith('{')
      ? (JSON.parse(json) as Survey)
      : undefined;
  }

  /** A PNG of a box of the viewport, at `density` pixels per CSS pixel; undefined if none can be had. */
  async capture(box: Box, density: number, scroll: Point): Promise<Buffer | undefined> {
    if (this.stage.dialogOpen) return undefined;
    const clip = {
      x: box.x + scroll.x,
      y: box.y + scroll.y,
      // Chromium drops the fractions of a size before it scales.
      width: Math.ceil(box.width - 1e-6),
      height: Math.ceil(box.height - 1e-6),
      scale: (density / this.density) * (box.x > 0 || box.y > 0 ? TIE_BREAK : 1),
    };
    // Without a clip, it does not matter if the page has scrolled on since it was asked.
    const { width, height } = this.stage.viewport;
    const whole = density === this.density && clip.width >= width && clip.height >= height;
    const shoot = async (): Promise<{ data: string } | undefined> =>
      (await this.sessionOf(this.stage.page))?.send('Page.captureScreenshot', {
        format: 'png',
        optimizeForSpeed: true,
        clip: whole ? undefined : clip,
      });
    const result = await this.attempt(shoot(), PATIENCE_MS.capture);
    return result && Buffer.from(result.data, 'base64');
  }

  /** Undefined if the work fails, takes too long, or a native dialog opens and blocks it. */
  attempt<T>(work: Promise<T>, patienceMs: number): Promise<T | undefined> {
    const deadline = performance.now() + patienceMs;
    return new Promise((resolve) => {
      const finish = (result?: T): void => {
        clearInterval(watch);
        resolve(result);
      };
      const watch = setInterval(() => {
        if (this.stage.dialogOpen || performance.now() > deadline) finish();
      }, 50);
      work.then(finish, () => finish());
    });
  }

  private async ask(frame: Frame, call: string, patienceMs: number): Promise<Report | undefined> {
    if (this.silent.has(frame)) return undefined;
    this.silent.add(frame);
    const expression = `${HELPER}?.${call}.then(JSON.stringify)`;
    const answer = this.evaluate(frame, expression)
      // Error pages and the first blank page of a popup get no init scripts.
      .then((json) => json ?? this.evaluate(frame, `${this.script};${expression}`))
      .finally(() => this.silent.delete(frame));
    const json = await this.attempt(answer, patienceMs);
    return typeof json === 'string' ? (JSON.parse(json) as Report) : undefined;
  }

  /** The protocol's own call costs half of Playwright's, which alone can reach into frames. */
  private async evaluate(frame: Frame, expression: string): Promise<unknown> {
    if (frame.parentFrame()) return frame.evaluate(expression);
    const session = await this.sessionOf(frame.page());
    return (await session?.send('Runtime.evaluate', { expression, awaitPromise: true }))?.result
      .value;
  }

  private sessionOf(page: Page): Promise<CDPSession | undefined> {
    let session = this.sessions.get(page);
    // It fails only for a tab that has closed, which the stage reports.
    if (!session) this.sessions.set(page, (session = this.attach(page).catch(() => undefined)));
    return session;
  }

  private async attach(page: Page): Promise<CDPSession> {
    const { context, viewport } = this.stage;
    const session = await context.newCDPSession(page);
    if (this.stepped) {
      await stopTimeline(session);
      // Some builds of Chromium start the timeline again with each document. A frame in a process
      // of its own has its own; for any other frame, asking for a session fails.
      page.on('framenavigated', (frame) => {
        const own = frame.parentFrame() ? context.newCDPSession(frame) : Promise.resolve(session);
        own.then(stopTimeline).catch(() => {});
      });
    }
    // After a capture Chromium goes back to the metrics of the session that asked for it.
    await session.send('Emulation.setDeviceMetricsOverride', {
      ...viewport,
      screenWidth: viewport.width,
      screenHeight: viewport.height,
      deviceScaleFactor: this.density,
      mobile: false,
    });
    return session;
  }
}

async function stopTimeline(session: CDPSession): Promise<void> {
  await Promise.all([
    // Without this, the rate would not reach frames that come later.
    session.send('Animation.enable'),
    session.send('Animation.setPlaybackRate', { playbackRate: 0 }),
  ]);
}
