import { existsSync } from 'node:fs';
import { ensureStateDir, type Project } from '../project/project.js';
import type { Restored, Sandbox } from '../sandbox/sandbox.js';
import { messageOf } from '../support/errors.js';
import { Runtime, type RuntimeOptions } from './runtime.js';

/** One user's hold on the runtime's data. In a sandbox, what is written while it holds is put back. */
export class Lease {
  private sandbox?: Promise<Sandbox>;
  private releasing: Promise<void> = Promise.resolve();
  private warned = false;
  /** The warnings that its user hears only once. */
  readonly heard = new Set<string>();
  /** Aborts, with the error to report, if the sandbox that is held loses its lock. */
  lost?: AbortSignal;

  /** Each command and each MCP client has one of its own. */
  constructor(readonly runtime: Runtime) {
    runtime.leases.add(this);
  }

  get isHolding(): boolean {
    return this.sandbox !== undefined;
  }

  /** Call before anything may write. Takes the checkpoint, unless it is held already. */
  async hold(signal?: AbortSignal): Promise<void> {
    const { runtime } = this;
    if (!runtime.project.sandbox) return this.warnOfWaitingCheckpoint();
    this.sandbox ??= runtime.open(async () => {
      const { openSandbox } = await import('../sandbox/sandbox.js');
      return openSandbox(await runtime.database(), {
        stateDir: ensureStateDir(runtime.project),
        signal: runtime.signal(signal),
        onWait: () =>
          runtime.notice('Another sandboxed run is using this database. Waiting for it.'),
      });
    });
    const { lost } = await this.sandbox.catch((error: unknown) => {
      this.sandbox = undefined;
      throw error;
    });
    this.lost = lost;
  }

  /** Aborts when `signal` does, or when the sandbox's lock is lost. */
  signal(signal?: AbortSignal): AbortSignal {
    return AbortSignal.any([signal, this.lost].filter((it) => it !== undefined));
  }

  /** Like `hold`, and takes back what was written since the checkpoint. */
  async clean(signal?: AbortSignal): Promise<void> {
    if (this.sandbox) this.passOn(await (await this.sandbox).reset());
    else await this.hold(signal);
  }

  /** Whether another run is waiting for its turn. */
  async isWanted(): Promise<boolean> {
    return (await (await this.sandbox)?.wanted()) ?? false;
  }

  /** Puts the data back and lets others in. The lease can hold again later. */
  async release(): Promise<void> {
    const { sandbox } = this;
    this.sandbox = this.lost = undefined;
    if (sandbox)
      this.releasing = sandbox.then(
        async (open) => this.passOn(await open.close()),
        () => {},
      );
    // Without a sandbox of its own to close, a caller still waits out a restore that is under way.
    await (sandbox ? this.releasing : this.releasing.catch(() => {}));
  }

  async end(): Promise<void> {
    await this.release().finally(() => this.runtime.leases.delete(this));
  }

  private passOn({ warnings }: Restored): void {
    for (const warning of warnings) this.runtime.notice(warning);
  }

  /** A run outside the sandbox goes on, but must know that a later restore would undo it. */
  async warnOfWaitingCheckpoint(): Promise<void> {
    const { stateDir, database } = this.runtime.project;
    if (this.warned || !database || !existsSync(stateDir)) return;
    this.warned = true;
    const { waitingCheckpoint } = await import('../sandbox/sandbox.js');
    const waiting = await waitingCheckpoint(stateDir);
    if (waiting) this.runtime.notice(waiting.message);
  }
}

/** Lends a runtime for one piece of work, then stops the app and puts a sandbox's data back. */
export async function withRuntime<T>(
  project: Project,
  options: RuntimeOptions,
  work: (lease: Lease) => Promise<T>,
): Promise<T> {
  const runtime = new Runtime(project, options);
  try {
    return await work(new Lease(runtime));
  } catch (error) {
    // A restore that fails as well must not hide why the run did.
    await runtime.close().catch(() => runtime.notice(messageOf(error)));
    throw error;
  } finally {
    await runtime.close();
  }
}
