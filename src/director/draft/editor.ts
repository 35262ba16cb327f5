import { mayWrite } from '../../demo/traits.js';
import { ShowrunnerError } from '../../support/errors.js';
import type { Lease } from '../lease.js';
import { recallSeeded } from '../casts.js';
import { Collector } from '../../heal/collector.js';
import { liveOverlay } from '../play.js';
import { prepare } from '../start-up.js';
import { Run, RunFailure } from '../run.js';
import { seedProject } from '../seeding.js';
import type { Runtime } from '../runtime.js';
import type { Draft, DraftSeed } from './draft.js';
import { DraftStore } from './store.js';

/**
 * A client's draft, and the page and data that show its last step. Page and data can be given up
 * at any time; the draft is replayed when they are next needed.
 */
export class DraftEditor {
  draft?: Draft;
  /** What `seed_run` has run. A new draft that names no seed takes it. */
  loose?: DraftSeed;
  /** The seed whose rows are in the database with nothing written since. */
  fresh?: DraftSeed;
  /** For the next reply. */
  readonly notes: string[] = [];
  /** Cancels the call that is being served. */
  signal?: AbortSignal;
  /** What the steps act on and do: the lock file of a demo that is saved without a replay. */
  readonly collector = new Collector();
  private run?: Run;
  private readonly store = new DraftStore();

  private constructor(
    public lease: Lease,
    readonly headless: boolean,
  ) {}

  /** Begins with the draft that an earlier client left unsaved, if there is one. */
  static async open(lease: Lease, headless: boolean): Promise<DraftEditor> {
    const editor = new DraftEditor(lease, headless);
    editor.draft = await editor.store.adopt(lease.runtime.project);
    return editor;
  }

  get runtime(): Runtime {
    return this.lease.runtime;
  }

  get isStaged(): boolean {
    return this.run !== undefined && !this.run.stage.closed;
  }

  requireDraft(): Draft {
    if (this.draft) return this.draft;
    throw new ShowrunnerError('USAGE', 'No draft is open. Call demo_start first.');
  }

  /** Makes this the draft, on disk too. */
  async keep(draft: Draft): Promise<void> {
    this.draft = draft;
    await this.store.write(this.runtime.project, draft);
  }

  async setAside(draft: Draft): Promise<void> {
    const file = await this.store.setAside(this.runtime.project, draft);
    this.notes.push(`The earlier draft was not saved. It is kept in ${file}.`);
  }

  /** The page at the draft's last step. */
  async current(): Promise<Run> {
    const draft = this.requireDraft();
    if (this.run?.stage.closed) {
      await this.closePage();
      throw this.browserGone();
    }
    if (this.run) return this.run;
    try {
      const run = await this.stage(draft);
      this.notes.push(
        `The draft was replayed to its last step (${draft.demo.steps.length}); earlier refs are void.`,
      );
      this.noteRepeats(draft);
      return run;
    } catch (error) {
      if (!(error instanceof RunFailure)) throw error;
      const advice = 'The draft is kept: mend it with demo_edit, or begin again with demo_start.';
      throw new ShowrunnerError(
        error.code,
        `The draft no longer replays. ${describeFailure(error)}\n${advice}`,
      );
    }
  }

  browserGone(): ShowrunnerError {
    return new ShowrunnerError(
      'BROWSER_CLOSED',
      'The browser was closed or has crashed. The draft is kept: the next call opens a new browser and replays it, and demo_save still works.',
    );
  }

  /**
   * Replays a draft on a new page. A sandbox or `app.reset` starts it from clean data. Elsewhere the data stays as
   * it is, and the seed runs only with `reseed`.
   */
  async stage(draft: Draft, { reseed = false } = {}): Promise<Run> {
    const { runtime, lease, headless, signal } = this;
    const { demo, seed } = draft;
    await this.closePage();
    const { config } = runtime.project;
    const isReset = config.app?.reset !== undefined;
    const ranAlike =
      seed?.now === demo.now && (demo.timezone ?? config.timezone) === config.timezone;
    const isFresh = seed !== undefined && seed === this.fresh && ranAlike && !isReset;
    const now = await prepare(lease, demo, { headless, signal, keepData: isFresh });
    this.fresh = undefined;
    if (seed && !isFresh && (reseed || isReset || lease.isHolding)) {
      const lastsAs = lease.isHolding ? undefined : seed.name;
      const { cast, tables } = await seedProject(runtime, {
        source: seed.source,
        lastsAs,
        now,
        timezone: demo.timezone,
        signal,
      });
      Object.assign(seed, { cast, tables });
    } else if (seed?.name !== undefined && !isFresh) {
      // A play or a check may have run the seed again since.
      seed.cast = (await recallSeeded(runtime.project, seed.name))?.cast ?? seed.cast;
    }

    const audience = await liveOverlay(runtime, { paced: !headless });
    const run = await Run.open(runtime, demo, {
      ...this.collector.hooks,
      audience,
      headless,
      now,
      heard: lease.heard,
      cast: seed?.cast ?? {},
      tables: seed?.tables,
      signal: lease.lost,
    });
    try {
      await run.playThrough({ signal, hurry: true });
    } catch (error) {
      await run.stage.close();
      throw error;
    }
    draft.added = run.added;
    return (this.run = run);
  }

  /** Lets the open page read a cast that has grown. */
  recast(seed: DraftSeed): void {
    this.run?.recast(seed);
  }

  /** Outside a sandbox, a replay does again what the app has already stored. */
  noteRepeats({ demo }: Draft): void {
    const steps = demo.steps.flatMap((step, index) => (mayWrite(step) ? index + 1 : []));
    if (this.runtime.project.startsClean || steps.length === 0) return;
    this.notes.push(
      `No sandbox: the replay did step${steps.length > 1 ? 's' : ''} ${steps.join(', ')} again, so whatever the app stores for them it has now stored twice.`,
    );
  }

  /** Gives up the page and, in a sandbox, puts the data back. */
  async park(): Promise<void> {
    await this.closePage();
    if (this.lease.isHolding) this.fresh = undefined;
    await this.lease.release();
  }

  async close(): Promise<void> {
    await this.park();
    await this.lease.end();
    await this.store.close(this.runtime.project, this.draft);
  }

  async closePage(): Promise<void> {
    const { run } = this;
    this.run = undefined;
    await run?.stage.close();
  }
}

/** `Step 3 failed: ...`, numbered as `demo_list` numbers them. */
export function describeFailure({ at, message }: RunFailure): string {
  if (at === 'start_at') return `Opening start_at failed: ${message}`;
  return `${at.section === 'setup' ? 'Setup step' : 'Step'} ${at.index + 1} failed: ${message}`;
}
