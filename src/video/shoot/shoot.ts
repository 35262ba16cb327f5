import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright';
import type { StageView } from '../../browser/audience.js';
import { targetsOf } from '../../demo/step-targets.js';
import type { Step } from '../../demo/steps.js';
import { traitsOf } from '../../demo/traits.js';
import type { Box, Cue, Mark, TimedCue } from '../../overlay/cues.js';
import type { Scene } from '../../overlay/scene.js';
import type { Subject } from '../../steps/engine/audience.js';
import { ShowrunnerError } from '../../support/errors.js';
import { addTiming, timed } from '../../support/timings.js';
import { plainZoom } from '../film/zoom.js';
import type { Layout } from '../layout.js';
import type { Report } from '../page/report.js';
import type { Survey } from '../survey.js';
import type { Take } from '../take.js';
import { Marks } from './marks.js';
import { Capturer } from './capturer.js';
import { realTimeWarning } from './real-time.js';
import { Tabs } from './tabs.js';

/** In real time: for a page to answer at all, and for its images and fonts to arrive. */
const PATIENCE_MS = { answer: 45_000, loading: 5000, marks: 10_000 };

/** A film's own bitmap serves a zoom up to this much closer than it was shot. */
const STRETCH = 1.1;

export interface ShootOptions {
  take: Take;
  layout: Layout;
  /** The shoot's own copy, to know ahead of the composer where a zoom is heading. */
  scene: Scene;
  /** The page is captured only where the contact sheet needs it. */
  preview?: boolean;
  /** Aborts when the recording is cancelled or has failed. */
  signal: AbortSignal;
  warn(message: string): void;
}

/** Whether a step names the page as it leaves it for the poster, over the storyboard's choice. */
function isPoster(step: Step): boolean {
  return step.kind === 'screenshot' && step.name === 'poster';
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
  /** The last survey, for as long as the page has stood still since. */
  private surveyed?: Survey;
  private neverLoads = false;
  /** Since this demo time, which was that time of the video, the demo runs `times` as fast. */
  private tempo = { demo: 0, video: 0, times: 1 };
  private capturedAt = -Infinity;

  constructor(
    protected readonly options: ShootOptions,
    protected readonly beatMs: number,
  ) {
    this.contextOptions = { deviceScaleFactor: options.layout.density };
  }

  abstract now(): number;

  get closesIn(): boolean {
    return this.options.layout.wide !== undefined;
  }

  get skims(): boolean {
    return this.options.preview === true && this.stepped;
  }

  protected async mount(stage: StageView): Promise<void> {
    const { take, layout } = this.options;
    this.stage = stage;
    this.tabs = new Tabs(stage, layout.density, this.stepped, this.skims);
    this.capturer = new Capturer(this.tabs, take, layout, !this.stepped);
    await this.tabs.prepare();
  }

  /** The video's time, which falls behind the demo's where that is hurried. */
  videoTime(time = this.now()): number {
    const { demo, video, times } = this.tempo;
    return video + (time - demo) / times;
  }

  hurry(times: number): void {
    this.tempo = { demo: this.now(), video: this.videoTime(), times };
    this.options.take.add({ kind: 'speed', at: this.videoTime(), times });
  }

  async cue(cue: Cue): Promise<void> {
    if (cue.kind === 'keystroke' && !cue.isControl) this.capturer.expectKey();
    else await this.capturer.endTyping();
    if (cue.kind === 'aim') await this.survey();
    else if (cue.kind !== 'subtitle') this.surveyed = undefined;
    const hurried = cue.kind !== 'subtitle' &&
      'duration' in cue && { duration: cue.duration / this.tempo.times };
    this.addCue({ ...cue, ...hurried, at: this.videoTime() });
  }

  async follow(mark: Mark, subject: Subject | null): Promise<void> {
    const { viewport, wide } = this.options.layout;
    const set = await this.tabs.attempt(
      this.marks.set(mark, subject, wide !== undefined),
      PATIENCE_MS.marks,
    );
    const cue = set ?? { kind: mark, box: null };
    if (cue.kind === 'zoom' && cue.box && !wide) {
      const survey = await this.survey();
      cue.view = survey && plainZoom(viewport, cue.box, cue.scale, survey);
    }
    this.addCue({ ...cue, at: this.videoTime() });
  }

  async afterStep(step: Step, index: number): Promise<void> {
    await this.capturer.endTyping();
    if (this.skims) await this.capture(this.now(), true);
    await this.survey();
    const { does } = traitsOf(step);
    const end = {
      index,
      name: step.kind,
      does,
      aims: targetsOf(step).length > 0,
      isPoster: isPoster(step),
    };
    this.options.take.add({ kind: 'step', at: this.videoTime(), ...end });
  }

  /** Takes the first picture. */
  protected async open(): Promise<void> {
    addTiming('until the first frame', performance.now());
    await this.capture(0, true);
    await this.survey();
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
    const time = this.videoTime(at);
    return this.options.preview || this.capturer.rests(this.options.scene.at(time), time);
  }

  /** Puts the page in the take as it is at this demo time, with the marks on it. */
  protected async capture(time: number, isNeeded = false): Promise<void> {
    const { take, scene } = this.options;
    const at = this.videoTime(time);
    const isTooSoon = this.tempo.times > 1 && at - this.capturedAt < this.beatMs - 1;
    if (isNeeded || !(isTooSoon || this.skims)) {
      this.capturedAt = at;
      if (this.capturer.pending) await this.stage.dismiss?.();
      // What the setup has scrolled was scrolled off camera.
      if (this.thumbs && at > 0) this.addCue({ kind: 'scrolled', thumbs: this.thumbs, at });
      this.thumbs = undefined;
      if (this.capturer.pending && !this.stage.dialogOpen) {
        const moves = await this.tabs.attempt(this.marks.moves(this.stage.page), PATIENCE_MS.marks);
        for (const cue of moves ?? []) this.addCue({ ...cue, at });
      }
      await this.capturer.capture(at, scene.at(at));
    }
    await timed('shoot: waiting for the composer', () => take.reach(this.capturer.heldSince ?? at));
  }

  private async survey(): Promise<Survey | undefined> {
    const survey = this.surveyed ?? (await timed('shoot: surveys', () => this.tabs.survey()));
    if (this.stepped) this.surveyed = survey;
    if (survey) this.options.take.add({ kind: 'survey', at: this.videoTime(), survey });
    return survey;
  }

  private addCue(cue: TimedCue): void {
    const { take, scene, layout } = this.options;
    take.add(cue);
    if (cue.kind !== 'zoom' || !layout.wide) return scene.add(cue);
    const scale = ((cue.scale ?? 0) * layout.wide) / layout.density;
    scene.add({ ...cue, scale, box: scale > STRETCH ? cue.box : null });
  }

  private async ask(ms: number, rendered: boolean): Promise<Report | undefined> {
    this.options.signal.throwIfAborted();
    const { page } = this.stage;
    if (page !== this.page) this.capturer.note(undefined);
    this.page = page;
    const report = await timed('shoot: moving the clock', () => this.tabs.step(ms, rendered));
    this.capturer.note(report);
    if (this.capturer.pending || report?.caret) this.surveyed = undefined;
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
