import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright';
import type { StageView } from '../../browser/audience.js';
import type { Box, Cue, Mark } from '../../overlay/cues.js';
import type { Scene } from '../../overlay/scene.js';
import type { Subject } from '../../steps/engine/audience.js';
import { ShowrunnerError } from '../../support/errors.js';
import type { Layout } from '../layout.js';
import type { Report } from '../page/report.js';
import type { Take } from '../take.js';
import { Marks } from './marks.js';
import { Capturer } from './capturer.js';
import { realTimeWarning } from './real-time.js';
import { Tabs } from './tabs.js';

/** In real time: for a page to answer at all, and for its images and fonts to arrive. */
const PATIENCE_MS = { answer: 45_000, loading: 5000, marks: 10_000 };

export interface ShootOptions {
  take: Take;
  layout: Layout;
  /** The shoot's own copy, to know ahead of the composer where a zoom is heading. */
  scene: Scene;
  /** Aborts when the recording is cancelled or has failed. */
  signal: AbortSignal;
  warn(message: string): void;
}

/** What both cameras do: ask the page, capture it, and put cues in the take. They differ in when. */
export abstract class Shoot {
  readonly paced = true;
  readonly contextOptions;
  protected abstract readonly stepped: boolean;
  protected stage!: StageView;
  protected tabs!: Tabs;
  private capturer!: Capturer;
  private readonly marks = new Marks();
  private page?: Page;
  /** Of what has scrolled since the last capture. */
  private thumbs?: Box[];
  private neverLoads = false;

  constructor(
    protected readonly options: ShootOptions,
    protected readonly beatMs: number,
  ) {
    this.contextOptions = { deviceScaleFactor: options.layout.density };
  }

  abstract now(): number;

  protected async mount(stage: StageView): Promise<void> {
    const { take, layout } = this.options;
    this.stage = stage;
    this.tabs = new Tabs(stage, layout.density, this.stepped);
    this.capturer = new Capturer(this.tabs, take, layout, !this.stepped);
    await this.tabs.prepare();
  }

  async cue(cue: Cue): Promise<void> {
    this.addCue(this.now(), cue);
  }

  async follow(mark: Mark, subject: Subject | null): Promise<void> {
    const cue = await this.tabs.attempt(this.marks.set(mark, subject), PATIENCE_MS.marks);
    this.addCue(this.now(), cue ?? { kind: mark, box: null });
  }

  /** Moves the page's clocks and notes what happened. Undefined while a native dialog is open. */
  protected async step(ms: number, rendered = false): Promise<Report | undefined> {
    const started = performance.now();
    let report = await this.ask(ms, rendered);
    // A document that is leaving cannot answer, and the next may be half there.
    while (!this.stage.dialogOpen && (!report || (report.loading && !this.neverLoads))) {
      const waited = performance.now() - started;
      if (report && waited > PATIENCE_MS.loading) this.neverLoads = true;
      if (!report) this.checkAlive(waited);
      await sleep(10);
      report = await this.ask(0, true);
    }
    if (report && !report.loading) this.neverLoads = false;
    return report;
  }

  /** Whether nothing needs capturing at `at`, if the page does nothing until then. */
  protected rests(at: number): boolean {
    return this.capturer.rests(this.options.scene.at(at), at);
  }

  /** Puts the page in the take as it is now, with the marks on it. */
  protected async capture(at: number): Promise<void> {
    if (this.capturer.pending) await this.stage.dismiss?.();
    // What the setup has scrolled was scrolled off camera.
    if (this.thumbs && at > 0) this.addCue(at, { kind: 'scrolled', thumbs: this.thumbs });
    this.thumbs = undefined;
    const { page } = this.stage;
    if (this.capturer.pending && !this.stage.dialogOpen) {
      const moves = await this.tabs.attempt(this.marks.moves(page), PATIENCE_MS.marks);
      for (const cue of moves ?? []) this.addCue(at, cue);
    }
    await this.capturer.capture(at, this.options.scene.at(at));
  }

  private addCue(at: number, cue: Cue): void {
    const timed = { ...cue, at };
    this.options.scene.add(timed);
    this.options.take.add(timed);
  }

  private async ask(ms: number, rendered: boolean): Promise<Report | undefined> {
    this.options.signal.throwIfAborted();
    const { page } = this.stage;
    if (page !== this.page) this.capturer.note(undefined);
    this.page = page;
    const report = await this.tabs.step(ms, rendered);
    this.capturer.note(report);
    if (report?.thumbs.length) this.thumbs = report.thumbs;
    const cause = report?.realTime ?? this.capturer.selfMotion.found;
    if (cause && this.stepped) this.options.warn(realTimeWarning(cause));
    return report;
  }

  private checkAlive(waitedMs: number): void {
    if (this.stage.context.pages().length === 0) {
      throw new ShowrunnerError('BROWSER_CLOSED', 'The browser closed during the recording.');
    }
    if (waitedMs < PATIENCE_MS.answer) return;
    throw new ShowrunnerError(
      'RECORDING_FAILED',
      `The page has not answered for ${PATIENCE_MS.answer / 1000} s. It may have crashed, or be stuck in a loop that waits for the clock: try --capture live.`,
    );
  }
}
