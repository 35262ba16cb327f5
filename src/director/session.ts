import { ShowrunnerError, messageOf, throwIfCancelled } from '../support/errors.js';
import type { Lease } from './lease.js';
import type { DraftEditor } from './draft/editor.js';
import { Jobs, type Job, type Progress } from './jobs.js';
import type { Runtime } from './runtime.js';
import type { Workspace } from './workspace.js';

/** How long an agent must have been quiet before its sandbox goes to a run that is waiting. */
const QUIET_MS = { withPage: 15_000, withoutPage: 2000 };

/** One client: its draft, its jobs, and the order of its calls. */
export class Session<JobResult> {
  readonly jobs = new Jobs<JobResult>();
  private editor?: DraftEditor;
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private lastCall = Date.now();
  private readonly closed = new AbortController();
  private readonly timer = setInterval(() => void this.giveWay(), 1000).unref();
  private warned?: string;
  private readonly hear = (message: string): void => void this.editor?.notes.push(message);
  private readonly letGo = async (): Promise<void> => this.editor?.park();

  constructor(
    private readonly workspace: Workspace,
    readonly headless: boolean,
  ) {
    workspace.noticeListeners.add(this.hear);
    workspace.beforeReload.add(this.letGo);
  }

  /** For calls that touch neither the page nor the data, and so need not wait their turn. */
  look<T>(work: (runtime: Runtime) => Promise<T>): Promise<T> {
    return this.workspace.use(work);
  }

  /** Runs `work` after the calls before it. `readsOnly` work may run beside a job. */
  direct<T>(
    work: (editor: DraftEditor) => Promise<T>,
    { signal, readsOnly }: { signal?: AbortSignal; readsOnly?: boolean } = {},
  ): Promise<T> {
    this.waiting++;
    const turn = this.queue.then(() =>
      this.workspace.use(async (runtime) => {
        const either = AbortSignal.any([this.closed.signal, ...(signal ? [signal] : [])]);
        throwIfCancelled(either);
        if (!readsOnly && runtime.project.startsClean) this.refuseDuringJob();
        const editor = await this.editorIn(runtime);
        editor.signal = editor.lease.signal(either);
        await this.stopIfLost(editor);
        return work(editor).finally(() => this.stopIfLost(editor));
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
      lease: Lease,
      signal: AbortSignal,
      report: (progress: Progress) => void,
    ) => Promise<JobResult>,
  ): Promise<Job<JobResult>> {
    return this.direct(async (editor) => {
      this.refuseDuringJob();
      const { lease } = editor;
      if (lease.runtime.project.startsClean) await editor.closePage();
      editor.fresh = undefined;
      return this.jobs.start(label, (signal, report) =>
        this.workspace.use(() => work(lease, signal, report).finally(() => lease.release())),
      );
    });
  }

  /** What has come up since the last reply. Each run of a demo would repeat its app's warnings. */
  takeNotes(): string[] {
    const notes = [...new Set(this.editor?.notes.splice(0))];
    const warnings = notes.filter((note) => note.includes(': warning: '));
    if (warnings.length < 2) return notes;
    const isRepeat = warnings.join() === this.warned;
    this.warned = warnings.join();
    if (!isRepeat) return notes;
    const others = notes.filter((note) => !warnings.includes(note));
    return [...others, `The same ${warnings.length} warnings as in the last run.`];
  }

  redact(text: string): string {
    return this.editor?.runtime.secrets.redact(text) ?? text;
  }

  /** Ends what this client started. Its draft, if unsaved, waits on disk for the next. */
  async close(): Promise<void> {
    clearInterval(this.timer);
    this.workspace.noticeListeners.delete(this.hear);
    this.workspace.beforeReload.delete(this.letGo);
    this.closed.abort();
    const { running } = this.jobs;
    running?.cancel();
    await this.editor?.closePage();
    await Promise.all([running?.ended, this.queue]);
    await this.editor?.close();
  }

  /** Gives up a sandbox that has lost its lock, and says so. A job does that for itself. */
  private async stopIfLost(editor: DraftEditor): Promise<void> {
    const { lost } = editor.lease;
    if (!lost?.aborted || this.jobs.running) return;
    await editor.park();
    if (editor.draft) editor.notes.push('The draft is kept: the next call replays it.');
    throwIfCancelled(lost);
  }

  private refuseDuringJob(): void {
    const { running } = this.jobs;
    if (!running) return;
    throw new ShowrunnerError(
      'USAGE',
      `${running.label} is still running. Wait for it, or cancel it, with demo_status {job: "${running.id}"}.`,
    );
  }

  private async editorIn(runtime: Runtime): Promise<DraftEditor> {
    const { Lease } = await import('./lease.js');
    if (!this.editor) {
      const { DraftEditor } = await import('./draft/editor.js');
      this.editor = await DraftEditor.open(new Lease(runtime), this.headless);
    } else if (this.editor.runtime !== runtime) {
      this.editor.lease = new Lease(runtime);
    }
    return this.editor;
  }

  /** An agent that runs `showrunner check` beside its own open draft would otherwise wait for ever. */
  private async giveWay(): Promise<void> {
    const { editor } = this;
    const isQuiet = (): boolean =>
      this.waiting === 0 &&
      !this.jobs.running &&
      Date.now() - this.lastCall > QUIET_MS[editor?.isStaged ? 'withPage' : 'withoutPage'];
    if (!editor?.lease.isHolding || !isQuiet()) return;
    if (!(await editor.lease.isWanted().catch(() => false)) || !isQuiet()) return;
    await this.direct(() => editor.park()).then(
      () => editor.notes.push('While you were away, another run took its turn in the sandbox.'),
      (error: unknown) => editor.notes.push(messageOf(error)),
    );
  }
}
