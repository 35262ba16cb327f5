import { rm } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { clockFileOf } from '../../database/embedded/control.js';
import { ShowrunnerError, throwIfCancelled } from '../../support/errors.js';
import { OFFSET_LAG_MS, offsetText, readOffset } from '../../support/offset-file.js';
import { packageRoot } from '../../support/paths.js';
import { shownTime } from '../../support/wording.js';
import { writeAtomic } from '../../support/write-atomic.js';
import { ensureStateDir, type Project } from '../project.js';
import { faketimeAdvice, faketimeEnvironment, findFaketime } from './faketime.js';
import { serverDate } from './server-date.js';

const PRELOAD = path.join(packageRoot, 'dist', 'preload', 'node.cjs');
/** A Date header counts whole seconds, and some servers keep one for a second more. */
const HEADER_SLACK_MS = 2500;

/**
 * The clock of `app.command` and of the embedded database: an offset from the real time, in files
 * that they follow. The files are the project's, so any Showrunner process can move an app that
 * another has started.
 */
export class AppClock {
  /** In milliseconds. */
  offset = 0;
  /** The server was seen to send no Date header. */
  isUndated = false;
  private startedApp = false;
  /** The offset that the app was last known to be on. */
  private verified = 0;
  private readonly files: [app: string, ...database: string[]];

  constructor(
    private readonly project: Project,
    private readonly baseUrl: string,
  ) {
    const { stateDir, database } = project;
    const file = path.join(stateDir, 'clock', new URL(baseUrl).port || 'default');
    const isEmbedded = database?.embedded && !database.url;
    this.files = isEmbedded ? [file, clockFileOf(path.join(stateDir, 'database'))] : [file];
  }

  /** `env`, with what puts a process and its children on this clock. */
  async environment(env: NodeJS.ProcessEnv): Promise<NodeJS.ProcessEnv> {
    const [file] = this.files;
    await this.set(this.offset);
    this.startedApp = true;
    return {
      ...env,
      ...(await faketimeEnvironment(file, env)),
      SHOWRUNNER_CLOCK: file,
      NODE_OPTIONS: `--require ${JSON.stringify(PRELOAD)} ${env.NODE_OPTIONS ?? ''}`.trim(),
    };
  }

  async set(offset: number): Promise<void> {
    this.offset = Math.round(offset);
    const stale = this.files.filter((file) => readOffset(file) !== this.offset);
    if (stale.length === 0) return;
    ensureStateDir(this.project);
    await Promise.all(stale.map((file) => writeAtomic(file, offsetText(this.offset))));
    await sleep(OFFSET_LAG_MS + 1);
  }

  /** Like `set`, and throws unless the app has followed. It sends the app a request. */
  async jump(offset: number, signal?: AbortSignal): Promise<void> {
    const before = this.offset;
    await this.set(offset);
    if (Math.abs(offset - this.verified) < HEADER_SLACK_MS) return;
    const objection = await this.objection(signal);
    throwIfCancelled(signal);
    if (!objection) return void (this.verified = offset);
    await this.set(before);
    throw new ShowrunnerError(
      'CLOCK_UNAVAILABLE',
      `app.clock did not take hold: ${objection}. ${this.cause()}`,
    );
  }

  /** Back to the real time, unless another process has set the clock since. */
  async release(): Promise<void> {
    const ours = this.files.filter((file) => readOffset(file) === this.offset);
    await Promise.all(ours.map((file) => rm(file, { force: true })));
  }

  private async objection(signal?: AbortSignal): Promise<string | undefined> {
    const { origin } = new URL(this.baseUrl);
    for (const until = Date.now() + HEADER_SLACK_MS; ; await sleep(100)) {
      const asked = Date.now();
      const date = await serverDate(this.baseUrl, signal);
      if (date == null) {
        this.isUndated = date === null;
        const isLikely = this.startedApp && findFaketime() !== undefined;
        return isLikely ? undefined : `${origin} does not tell its time`;
      }
      const time = date - this.offset;
      if (time > asked - HEADER_SLACK_MS && time < Date.now() + HEADER_SLACK_MS) return undefined;
      if (asked > until)
        return `${origin} says that it is ${shownTime(date)}, and the demo's clock says ${shownTime(asked + this.offset)}`;
    }
  }

  private cause(): string {
    if (!this.startedApp) {
      return 'The app was already running, and only one that Showrunner starts can be put on its clock. Stop it, so that app.command is run.';
    }
    if (!findFaketime()) return faketimeAdvice();
    return 'The clock cannot reach a static binary, a Go program or a container, nor a command that replaces NODE_OPTIONS or LD_PRELOAD. Mend the command, or remove app.clock.';
  }
}
