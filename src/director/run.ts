import type { BrowserAudience } from '../browser/audience.js';
import type { Performed, PerformOptions, Stage } from '../browser/stage.js';
import type { Demo, StepAddress } from '../demo/demo.js';
import {
  interpolate,
  interpolateJson,
  referencesIn,
  type Cast,
  type Values,
  newRunId,
} from '../demo/interpolate.js';
import type { Step } from '../demo/steps.js';
import { hasRequests, narrates } from '../demo/traits.js';
import { Redactor } from '../heal/redact.js';
import { ShowrunnerError, messageOf, throwIfCancelled } from '../support/errors.js';
import { baseUrlOf, resolveAddress } from './addresses.js';
import { bindSql } from '../database/bind-sql.js';
import { AppFailure, Audit, type AuditOptions, type Place, type Subject, nextOf } from './audit.js';
import { joinCasts, type Seeded } from './casts.js';
import { Scope } from './faults.js';
import { keepReply } from './replies.js';
import type { Runtime } from './runtime.js';
import { runSeedStep } from './seed-step.js';
import { DemoTime } from './time.js';
import type { Hooks } from '../heal/hooks.js';
import { expiredStateHint, visitorOf } from './visitor.js';

export interface RunOptions extends Partial<Hooks>, AuditOptions {
  audience: BrowserAudience;
  headless: boolean;
  cast: Cast;
  tables?: Seeded['tables'];
  now?: Date;
  /** The warnings that the user has had, and is not to have again. Without it, they are not given. */
  heard?: Set<string>;
  trace?: boolean;
  signal?: AbortSignal;
  /** Hears what is amiss but fails no step. Without it, a warning is one of the step's notes. */
  onWarning?(at: Place, message: string): void;
}

interface PlayThroughOptions {
  signal?: AbortSignal;
  /** No pacing, even where someone watches: for a retake. */
  hurry?: boolean;
  onStep?(done: number, total: number): void;
}

/** A demo stopped at one of its steps, or on its way to the first page. */
export class RunFailure extends ShowrunnerError {
  constructor(
    readonly at: StepAddress | 'start_at',
    message: string,
    override readonly cause: unknown,
  ) {
    super(cause instanceof ShowrunnerError ? cause.code : 'STEP_FAILED', message);
  }
}

/** One pass through a demo on one stage. It fills in each step's placeholders on the way. */
export class Run {
  stage!: Stage;
  time!: DemoTime;
  readonly values: Values;
  readonly baseUrl: string;
  /** What the stage had to say about the steps that were played through. */
  readonly notes: string[] = [];
  /** What its `seed` steps have bound. */
  added?: Seeded;
  private seeded: Seeded;
  private audit!: Audit;
  private readonly warnings: string[] = [];

  private constructor(
    private readonly runtime: Runtime,
    private readonly demo: Demo,
    private readonly options: RunOptions,
  ) {
    this.values = {
      cast: options.cast,
      runId: newRunId(),
      env: process.env,
      secrets: runtime.secrets,
    };
    this.seeded = { cast: options.cast, tables: options.tables ?? {} };
    if (hasRequests(demo)) this.values.replies = {};
    this.baseUrl = baseUrlOf(runtime.project, demo);
  }

  static async open(runtime: Runtime, demo: Demo, options: RunOptions): Promise<Run> {
    const run = new Run(runtime, demo, options);
    const { dir, config } = runtime.project;
    const { audience, now, trace, onResolved } = options;
    const { openStage } = await import('../browser/stage.js');
    run.stage = await openStage(await runtime.browser(options.headless), {
      audience,
      now,
      trace,
      baseUrl: run.baseUrl,
      allowedOrigins: config.allowedOrigins,
      viewport: demo.viewport,
      ...visitorOf(runtime.project, demo),
      dismiss: interpolate(demo.dismiss, run.values),
      onReply: (name, text) => keepReply(run.values, name, text),
      projectDir: dir,
      secrets: runtime.secrets,
      signal: runtime.signal(options.signal),
      serverClock: runtime.clock(run.baseUrl),
      moveClock: (to) => run.time.move(to),
      runSeed: (name) => run.seed(name),
      query: (sql) => run.firstValue(sql),
      onResolved,
    });
    run.time = new DemoTime(runtime, demo, run);
    run.audit = run.startAudit();
    return run;
  }

  /** Does a step, and fails it if the app does. `next` may say that an error is meant. */
  async perform(
    step: Step,
    { at, next, ...options }: PerformOptions & Omit<Subject, 'step'> = {},
  ): Promise<Performed> {
    let performed!: Performed;
    await this.audited({ at, step, next }, async () => {
      performed = await this.performOnStage(step, options);
    });
    for (const warning of performed.warnings) this.audit.warn(at, warning);
    // The demo allows it, so it is no matter for --strict.
    if (performed.skipped && at) this.options.onWarning?.(at, performed.notes.join(' '));
    return { ...performed, notes: [...performed.notes, ...this.warnings.splice(0)] };
  }

  private async audited(subject: Subject, work: () => Promise<void>): Promise<void> {
    const seen = await this.audit.step(subject, work).finally(() => this.compareClocks(subject));
    if (seen) this.options.onObserved?.(subject.step, seen, this);
  }

  /** A demo may well run beside a server on the real time, so this is no matter for --strict. */
  private compareClocks({ at = 'start_at' }: Subject): void {
    const { heard, onWarning } = this.options;
    const warning = this.time.warning();
    const topic = `clock of ${onWarning ? 'demo' : 'draft'} at ${this.demo.now}`;
    if (!warning || !heard || heard.has(topic)) return;
    heard.add(topic);
    if (onWarning) onWarning(at, warning);
    else this.runtime.notice(`Warning: ${warning}`);
  }

  private startAudit(): Audit {
    const { stage, demo, values } = this;
    const { allowedOrigins, allowErrors } = this.runtime.project.config;
    const { lock, strict, onWarning } = this.options;
    return new Audit({
      stage,
      lock,
      strict,
      scope: new Scope(this.baseUrl, allowedOrigins, [...allowErrors, ...(demo.allowErrors ?? [])]),
      redactor: new Redactor(demo, values),
      holds: (step) =>
        this.performOnStage(step, { offCamera: true }).then(
          () => true,
          () => false,
        ),
      warn: (at, message) =>
        at && onWarning ? onWarning(at, message) : this.warnings.push(`Warning: ${message}`),
    });
  }

  private performOnStage(step: Step, options: PerformOptions): Promise<Performed> {
    const { symbols } = referencesIn('text' in step && step.text);
    return this.stage.perform(this.resolve(step), { ...options, filledIn: symbols.length > 0 });
  }

  /** The cast so far. */
  get cast(): Seeded {
    return joinCasts(this.seeded, this.added);
  }

  /** Takes another cast for the demo's own seed. */
  recast(seeded: Seeded): void {
    this.seeded = seeded;
    this.values.cast = this.cast.cast;
  }

  private async seed(name: string): Promise<string> {
    await this.stage.clock.keepUp();
    const { note, ...bound } = await runSeedStep(this.runtime, name, {
      earlier: this.cast,
      now: new Date(this.stage.clock.now()),
      timezone: this.time.timezone,
      signal: this.options.signal,
    });
    this.added = joinCasts(this.added, bound);
    this.recast(this.seeded);
    return note;
  }

  addressOf(address: string): string {
    return resolveAddress(address, { ...this, startAt: this.demo.startAt });
  }

  /** A step with its refs made durable, without doing it. */
  durable(step: Step): Promise<Step> {
    return this.stage.durable(this.resolve(step));
  }

  /** Does the setup, opens the first page and does every step. Throws a RunFailure. */
  async playThrough({ signal, hurry, onStep }: PlayThroughOptions = {}): Promise<void> {
    const { setup, startAt, steps } = this.demo;
    const { aroundStep } = this.options;
    const play = (step: Step, at: StepAddress): Promise<void> => {
      const following = this.demo[at.section].slice(at.index + 1);
      const perform = async (it: Step): Promise<void> => {
        const { notes } = await this.perform(it, { hurry, at, next: nextOf(following) });
        this.notes.push(...notes);
      };
      const work = (): Promise<void> =>
        aroundStep?.(step, perform, { at, run: this }) ?? perform(step);
      return this.attempt(at, work, signal);
    };
    for (const [index, step] of setup.entries()) await play(step, { section: 'setup', index });
    await this.attempt(
      'start_at',
      () =>
        this.audited({ at: 'start_at', next: nextOf(steps) }, () =>
          this.stage.start(this.addressOf(startAt), { keepPage: this.demo.keepPage }),
        ),
      signal,
    );
    this.notes.push(...this.warnings.splice(0));
    for (const [index, step] of steps.entries()) {
      onStep?.(index, steps.length);
      const at = { section: 'steps', index } as const;
      await play(step, at);
      await this.attempt(at, async () => this.options.audience.afterStep?.(step, index), signal);
    }
    onStep?.(steps.length, steps.length);
  }

  /** Holds the closing shot. What goes wrong there is the last step's doing. */
  async finish(): Promise<void> {
    const index = this.demo.steps.length - 1;
    await this.attempt(index < 0 ? 'start_at' : { section: 'steps', index }, () =>
      this.stage.finish().then(() => this.audit.review()),
    );
  }

  private async attempt(
    at: StepAddress | 'start_at',
    work: () => Promise<unknown>,
    signal?: AbortSignal,
  ): Promise<void> {
    try {
      throwIfCancelled(signal);
      await work();
    } catch (error) {
      throwIfCancelled(this.runtime.signal(signal));
      const { project, secrets } = this.runtime;
      const reason = secrets.redact(messageOf(error));
      const hints = [
        await expiredStateHint(project, this.demo, this.stage.page, reason),
        await this.time.hint(reason),
      ];
      throw new RunFailure(
        (error instanceof AppFailure && error.at) || at,
        [reason, ...hints].filter(Boolean).join('\n'),
        error,
      );
    }
  }

  private resolve(step: Step): Step {
    if (step.kind === 'goto') return { ...step, url: this.addressOf(step.url) };
    if (step.kind === 'request') {
      const { url, json, headers } = step;
      return {
        ...step,
        url: this.addressOf(url),
        json: interpolateJson(json, this.values),
        headers: interpolate(headers, this.values),
      };
    }
    // A query keeps its placeholders until they can be bound.
    if ('sql' in step)
      return { ...interpolate({ ...step, sql: undefined }, this.values), sql: step.sql };
    const hide = (value: string): string => this.runtime.secrets.redact(value);
    return interpolate(step, this.values, narrates(step) ? hide : undefined);
  }

  private async firstValue(query: string): Promise<unknown> {
    const { queryDatabase } = await import('../database/query.js');
    const { sql, params } = bindSql(query, this.values);
    return (await queryDatabase(await this.runtime.database(), sql, params)).rows[0]?.[0];
  }
}
