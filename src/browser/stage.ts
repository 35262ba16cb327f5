import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import type { Browser, Locator, Page } from 'playwright';
import { PACING } from '../demo/pacing.js';
import { targetsOf, withTarget, type TargetField } from '../demo/step-targets.js';
import type { Step } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import { duringDialog } from '../demo/traits.js';
import { Gone, ifGone } from '../dom/protocol.js';
import { dismisser } from '../steps/dismiss.js';
import { carryOut, explained } from '../steps/engine/outcome.js';
import { StageState } from '../steps/engine/state.js';
import { settle } from '../steps/settle/settle.js';
import { ShowrunnerError, messageOf, reasonToStop } from '../support/errors.js';
import { Act } from '../steps/engine/act.js';
import type { StageClock } from './clock/clock.js';
import { openContext } from './context.js';
import { DialogOpen, NotYet, StepError } from '../steps/engine/errors.js';
import { BrowserDriver } from './driver.js';
import { likenessOf, type Footprint } from './footprint.js';
import { locatorOf } from './frames.js';
import { probeScript } from './probe.js';
import { Snapshots, type SnapshotOptions } from './snapshot/snapshots.js';
import { open } from '../steps/navigation.js';
import { performStep } from '../steps/perform.js';
import { closeShow } from '../steps/show.js';
import { fragilityOf, withoutRefs } from '../steps/targets/durable.js';
import { matchesOf } from '../steps/targets/locate.js';
import { restated } from '../steps/targets/restate.js';
import type { StageOptions } from './stage-options.js';
import { Trace } from './trace.js';
import type { Witness } from './witness.js';

export type { StageOptions };

export interface PerformOptions {
  /** No cues and no pacing, as in `setup`. */
  offCamera?: boolean;
  /** Cues, but no pacing: for a retake. */
  hurry?: boolean;
  /** An agent is trying the step. A `wait` is then waited in full, paced or not. */
  authoring?: boolean;
  /** The text that it types came from a placeholder, so a password there draws no warning. */
  filledIn?: boolean;
}

export interface Performed {
  /** The step with durable targets in place of its refs. */
  step: Step;
  /** The field whose target matched nothing, and in `step` is the one that was meant. */
  restated?: TargetField;
  notes: string[];
  /** What the audience cannot see, or sees and should not. */
  warnings: string[];
  /** It was optional, and the page lacked its target. */
  skipped?: boolean;
}

const CLOSING_MS = 2000;

/** Playwright's errors come with colours and a call log. */
function inPlainWords(error: unknown): never {
  if ([ShowrunnerError, DialogOpen, Gone].some((known) => error instanceof known)) throw error;
  const [reason = ''] = stripVTControlCharacters(messageOf(error)).split('\n');
  throw new StepError(
    /has been closed|crashed/.test(reason) ? 'BROWSER_CLOSED' : 'STEP_FAILED',
    reason,
  );
}

/** One browser context in which a demo is performed, step by step, for an audience. */
export class Stage {
  private started = false;
  private closing?: Promise<void>;
  private readonly state: StageState;
  private readonly snapshots = new Snapshots();
  private readonly cancel = (): void => this.driver.tabs.end(reasonToStop(this.options.signal));

  constructor(
    private readonly driver: BrowserDriver,
    private readonly options: StageOptions,
    private readonly trace?: Trace,
  ) {
    this.state = new StageState(driver, options);
    driver.dismiss = this.state.dismiss = dismisser(this.state, options.dismiss);
    const { signal } = options;
    if (signal?.aborted) this.cancel();
    signal?.addEventListener('abort', this.cancel);
  }

  get page(): Page {
    return this.driver.page;
  }

  get footprint(): Footprint {
    return this.driver.footprint;
  }

  get witness(): Witness {
    return this.driver.witness;
  }

  get clock(): StageClock {
    return this.driver.clock;
  }

  get closed(): boolean {
    return this.driver.tabs.ending !== undefined;
  }

  get dialogOpen(): boolean {
    return this.driver.dialogOpen;
  }

  /** Opens the first page and holds the opening shot. Steps before this are off camera. */
  async start(path: string, { keepPage = false } = {}): Promise<void> {
    const { audience } = this.options;
    this.trace?.title(`start_at: ${path}`);
    await this.run(this.act({ offCamera: true }), async (act) => {
      if (this.dialogOpen) throw new DialogOpen();
      await audience.standBy();
      if (!keepPage || this.page.url() === 'about:blank') await open(act, path);
      await settle(act);
    });
    await this.run(this.act(), async (act) => {
      await act.announce();
      await audience.begin();
    });
    this.started = true;
    this.footprint.writes = 0;
    await this.run(this.act(), async (act) => {
      await act.announce();
      await act.pass(PACING.opening);
    });
  }

  /** Does a step whose placeholders have been filled in. Throws a StepError if it did not happen. */
  async perform(step: Step, options: PerformOptions = {}): Promise<Performed> {
    const act = this.act(options, 'timeout' in step ? step.timeout : undefined);
    let durable = step;
    let isRestated: TargetField | undefined;
    this.trace?.step(step);
    await this.run(act, async () => {
      if (this.dialogOpen && !duringDialog(step)) throw new DialogOpen();
      durable = await this.pin(act, step);
      const { inputs } = this.footprint;
      await performStep(act, durable).catch(async (error: unknown) => {
        const mayRetry = options.authoring && this.footprint.inputs === inputs;
        const meant = mayRetry && (await restated(act, durable, error));
        if (!meant) throw error;
        isRestated = meant.field;
        await performStep(act, (durable = withTarget(durable, meant.field, meant.target)));
      });
    });
    const native = await this.driver.native.take(step);
    const masked = (texts: string[]): string[] => texts.map((it) => this.options.secrets.mask(it));
    return {
      step: durable,
      restated: isRestated,
      skipped: act.skipped,
      notes: masked([...act.notes, ...native.notes]),
      warnings: masked([
        ...this.state.warnings.splice(0),
        ...(act.onCamera ? native.warnings : []),
      ]),
    };
  }

  /** Lets the last subtitle be read, and holds the closing shot. */
  async finish(): Promise<void> {
    await this.run(this.act(), async (act) => {
      if (this.dialogOpen) throw new DialogOpen();
      await closeShow(act);
      await this.options.audience.end();
    });
  }

  /** The step with durable targets in place of its refs, without doing it. */
  durable(step: Step): Promise<Step> {
    return this.ask((act) => this.pin(act, step));
  }

  /** The visible elements that a target means at this moment. */
  matches(target: Target): Promise<Locator[]> {
    return this.ask(async (act) => {
      const found = await matchesOf(act, { target }).catch((error: unknown) =>
        error instanceof NotYet ? [] : ifGone([])(error),
      );
      return found.map(locatorOf);
    });
  }

  /** The page as an outline with refs, at most 12,000 characters long. */
  snapshot(options: SnapshotOptions = {}): Promise<string> {
    return this.ask((act) => this.snapshots.take(act, options));
  }

  /** What has changed since the last snapshot or the last call. */
  changes(): Promise<string> {
    return this.ask((act) => this.snapshots.changes(act));
  }

  /** Equal for two moments at which the page shows the same. */
  likeness(): Promise<string> {
    return this.ask((act) => likenessOf(act, this.snapshots));
  }

  /** A PNG of the viewport. */
  screenshot(): Promise<Buffer> {
    // Playwright hides the caret by changing the page's styles.
    return this.ask(() =>
      this.driver.tabs.guard(() => this.page.screenshot({ scale: 'css', caret: 'initial' })),
    );
  }

  /** Closes the stage, after writing its trace to a file if one is named. A running step fails. */
  close({ trace: file }: { trace?: string } = {}): Promise<void> {
    const { context, tabs } = this.driver;
    const close = async (): Promise<void> => {
      this.options.signal?.removeEventListener('abort', this.cancel);
      tabs.end(new ShowrunnerError('BROWSER_CLOSED', 'The browser was closed.'));
      try {
        if (file) await this.trace?.save(file);
      } finally {
        // A page in an endless loop may never close; the browser's own end then takes it along.
        await Promise.race([
          context.close().catch(() => {}),
          sleep(CLOSING_MS, undefined, { ref: false }),
        ]);
      }
    };
    if (this.closing) return this.closing.catch(() => {});
    return (this.closing = close());
  }

  private act(
    { offCamera, hurry, authoring, filledIn }: PerformOptions = {},
    timeout?: number,
  ): Act {
    const onCamera = this.started && !offCamera;
    const paced = onCamera && !hurry && this.options.audience.paced;
    return new Act(this.state, { onCamera, paced, authoring, filledIn }, timeout);
  }

  private async pin(act: Act, step: Step): Promise<Step> {
    let durable = step;
    for (const { field, target } of targetsOf(step)) {
      const saved = await withoutRefs(this.state, target, field);
      act.pinned[field] = saved.found;
      durable = withTarget(durable, field, saved.target);
      const note =
        JSON.stringify(saved.target) !== JSON.stringify(target) && fragilityOf(saved.target);
      if (note) act.notes.push(note);
    }
    return durable;
  }

  private run(act: Act, work: (act: Act) => Promise<unknown>): Promise<void> {
    this.snapshots.expire();
    return carryOut(act, () => work(act).catch(inPlainWords));
  }

  /** Looks at the page, off camera, with the same errors as a step. */
  async ask<T>(work: (act: Act) => Promise<T>): Promise<T> {
    try {
      return await work(this.act({ offCamera: true, authoring: true })).catch(inPlainWords);
    } catch (error) {
      throw explained(this.state, error);
    }
  }
}

export async function openStage(browser: Browser, options: StageOptions): Promise<Stage> {
  const context = await openContext(browser, options);
  try {
    const driver = new BrowserDriver(context, options);
    const trace = options.trace ? await Trace.start(context, options.secrets) : undefined;
    await driver.clock.prepare();
    await options.audience.prepare(driver);
    await Promise.all([driver.native.listen(), context.addInitScript(probeScript())]);
    await context.newPage();
    if (options.now) await driver.clock.set(options.now.getTime());
    return new Stage(driver, options, trace);
  } catch (error) {
    await context.close().catch(() => {});
    throw error;
  }
}
