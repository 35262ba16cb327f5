import { ShowrunnerError, messageOf, throwIfCancelled } from '../support/errors.js';
import { type Booking, Booking } from './lease.js';
import type { Rehearsal } from './draft/editor.js';
import { Jobs, type Job, type Progress } from './jobs.js';
import type { Studio } from './runtime.js';
import type { Workspace } from './workspace.js';

/** How long an agent must have been quiet before its sandbox goes to a run that is waiting. */
const QUIET_MS = { withPage: 15_000, withoutPage: 2000 };

/** One client: its draft, its jobs, and the order of its calls. */
export class Session<JobResult> {
  readonly jobs = new Jobs<JobResult>();
  private rehearsal?: Rehearsal;
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private lastCall = Date.now();
  private readonly closed = new AbortController();
  private readonly timer = setInterval(() => void this.giveWay(), 1000).unref();
  private readonly hear = (message: string): void => void this.rehearsal?.notes.push(message);
  private readonly letGo = async (): Promise<void> => this.rehearsal?.park();

  constructor(
    private readonly workspace: Workspace,
    readonly headless: boolean,
  ) {
    workspace.noticeListeners.add(this.hear);
    workspace.beforeReload.add(this.letGo);
  }

  /** For calls that touch neither the page nor the data, and so need not wait their turn. */
  look<T>(work: (studio: Studio) => Promise<T>): Promise<T> {
    return this.workspace.use(work);
  }

  /** Runs `work` after the calls before it. `readsOnly` work may run beside a job. */
  direct<T>(
    work: (rehearsal: Rehearsal) => Promise<T>,
    { signal, readsOnly }: { signal?: AbortSignal; readsOnly?: boolean } = {},
  ): Promise<T> {
    this.waiting++;
    const turn = this.queue.then(() =>
      this.workspace.use(async (studio) => {
        const either = AbortSignal.any([this.closed.signal, ...(signal ? [signal] : [])]);
        throwIfCancelled(either);
        if (!readsOnly && studio.project.sandbox) this.refuseDuringJob();
        const rehearsal = await this.rehearsalIn(studio);
        rehearsal.signal = either;
        return work(rehearsal);
      }),
    );
    this.queue = turn
      .catch(() => {})
      .then(() => {
        this.waiting--;
        this.lastCall = Date.now();
      });
    return turn;
  }

  /** Starts a replay of a saved demo. In a sandbox it needs the data to itself, so the draft steps aside. */
  startJob(
    label: string,
    work: (
      booking: Booking,
      signal: AbortSignal,
      report: (progress: Progress) => void,
    ) => Promise<JobResult>,
  ): Promise<Job<JobResult>> {
    return this.direct(async (rehearsal) => {
      this.refuseDuringJob();
      const { booking } = rehearsal;
      if (booking.studio.project.sandbox) await rehearsal.closePage();
      rehearsal.fresh = undefined;
      return this.jobs.start(label, (signal, report) =>
        this.workspace.use(() => work(booking, signal, report).finally(() => booking.release())),
      );
    });
  }

  /** What has come up since the last reply. */
  takeNotes(): string[] {
    return [...new Set(this.rehearsal?.notes.splice(0))];
  }

  redact(text: string): string {
    return this.rehearsal?.studio.secrets.redact(text) ?? text;
  }

  /** Ends what this client started. Its draft, if unsaved, waits on disk for the next. */
  async close(): Promise<void> {
    clearInterval(this.timer);
    this.workspace.noticeListeners.delete(this.hear);
    this.workspace.beforeReload.delete(this.letGo);
    this.closed.abort();
    const { running } = this.jobs;
    running?.cancel();
    await this.rehearsal?.closePage();
    await Promise.all([running?.ended, this.queue]);
    await this.rehearsal?.close();
  }

  private refuseDuringJob(): void {
    const { running } = this.jobs;
    if (!running) return;
    throw new ShowrunnerError(
      'USAGE',
      `${running.label} is still running. Wait for it, or cancel it, with demo_status {job: "${running.id}"}.`,
    );
  }

  private async rehearsalIn(studio: Studio): Promise<Rehearsal> {
    if (!this.rehearsal) {
      const { Rehearsal } = await import('./draft/editor.js');
      this.rehearsal = await Rehearsal.open(new Booking(studio), this.headless);
    } else if (this.rehearsal.studio !== studio) {
      this.rehearsal.booking = new Booking(studio);
    }
    return this.rehearsal;
  }

  /** An agent that runs `showrunner check` beside its own open draft would otherwise wait for ever. */
  private async giveWay(): Promise<void> {
    const { rehearsal } = this;
    const isQuiet = (): boolean =>
      this.waiting === 0 &&
      !this.jobs.running &&
      Date.now() - this.lastCall > QUIET_MS[rehearsal?.isStaged ? 'withPage' : 'withoutPage'];
    if (!rehearsal?.booking.isHolding || !isQuiet()) return;
    if (!(await rehearsal.booking.isWanted().catch(() => false)) || !isQuiet()) return;
    await this.direct(() => rehearsal.park()).then(
      () => rehearsal.notes.push('While you were away, another run took its turn in the sandbox.'),
      (error: unknown) => rehearsal.notes.push(messageOf(error)),
    );
  }
}
