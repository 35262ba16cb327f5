import { existsSync } from 'node:fs';
import { ensureStateDir, type Project } from '../project/project.js';
import type { Restored, Sandbox } from '../sandbox/sandbox.js';
import { messageOf } from '../support/errors.js';
import { Studio, type StudioOptions } from './runtime.js';

/** One user's hold on the studio's data. In a sandbox, what is written while it holds is put back. */
export class Booking {
  private sandbox?: Promise<Sandbox>;
  private releasing: Promise<void> = Promise.resolve();
  private warned = false;

  /** Each command and each MCP client has one of its own. */
  constructor(readonly studio: Studio) {
    studio.bookings.add(this);
  }

  get isHolding(): boolean {
    return this.sandbox !== undefined;
  }

  /** Call before anything may write. Takes the checkpoint, unless it is held already. */
  async hold(signal?: AbortSignal): Promise<void> {
    const { studio } = this;
    if (!studio.project.sandbox) return this.warnOfWaitingCheckpoint();
    this.sandbox ??= studio.open(async () => {
      const { openSandbox } = await import('../sandbox/sandbox.js');
      return openSandbox(await studio.database(), {
        stateDir: ensureStateDir(studio.project),
        signal: studio.signal(signal),
        onWait: () =>
          studio.notice('Another sandboxed run is using this database. Waiting for it.'),
      });
    });
    await this.sandbox.catch((error: unknown) => {
      this.sandbox = undefined;
      throw error;
    });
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

  /** Puts the data back and lets others in. The booking can hold again later. */
  async release(): Promise<void> {
    const { sandbox } = this;
    this.sandbox = undefined;
    if (sandbox)
      this.releasing = sandbox.then(
        async (open) => this.passOn(await open.close()),
        () => {},
      );
    // Without a sandbox of its own to close, a caller still waits out a restore that is under way.
    await (sandbox ? this.releasing : this.releasing.catch(() => {}));
  }

  async end(): Promise<void> {
    await this.release().finally(() => this.studio.bookings.delete(this));
  }

  private passOn({ warnings }: Restored): void {
    for (const warning of warnings) this.studio.notice(warning);
  }

  /** A run outside the sandbox goes on, but must know that a later restore would undo it. */
  async warnOfWaitingCheckpoint(): Promise<void> {
    const { stateDir, database } = this.studio.project;
    if (this.warned || !database || !existsSync(stateDir)) return;
    this.warned = true;
    const { waitingCheckpoint } = await import('../sandbox/sandbox.js');
    const waiting = await waitingCheckpoint(stateDir);
    if (waiting) this.studio.notice(waiting.message);
  }
}

/** Lends a studio for one piece of work, then stops the app and puts a sandbox's data back. */
export async function withStudio<T>(
  project: Project,
  options: StudioOptions,
  work: (booking: Booking) => Promise<T>,
): Promise<T> {
  const studio = new Studio(project, options);
  try {
    return await work(new Booking(studio));
  } catch (error) {
    // A restore that fails as well must not hide why the run did.
    await studio.close().catch(() => studio.notice(messageOf(error)));
    throw error;
  } finally {
    await studio.close();
  }
}
