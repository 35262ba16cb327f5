import { existsSync } from 'node:fs';
import { ensureStateDir } from '../project/project.js';
import type { Restored, Sandbox } from '../sandbox/sandbox.js';
import type { Studio } from './runtime.js';

/** One user's hold on the studio's data. In a sandbox, what is written while it holds is put back. */
export class Booking {
  private sandbox?: Promise<Sandbox>;
  private releasing: Promise<void> = Promise.resolve();
  private warned = false;

  constructor(
    readonly studio: Studio,
    private readonly onEnd: () => void,
  ) {}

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
    await this.release().finally(this.onEnd);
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
