import type { Browser } from 'playwright';
import { secretsIn } from '../browser/access.js';
import { remoteEndpoint } from '../browser/find.js';
import type { RunningApp } from '../project/app.js';
import { AppClock } from '../project/clock/app-clock.js';
import { answers } from '../project/knock.js';
import { ensureStateDir, type Project } from '../project/project.js';
import type { Database } from '../database/open.js';
import { ShowrunnerError, throwIfCancelled } from '../support/errors.js';
import { Secrets } from '../support/secrets.js';
import { onShutdown } from '../support/shutdown.js';

export interface RuntimeOptions {
  /** Hears what a person should know along the way, such as a wait for another run. */
  onNotice?(message: string): void;
}

/** Opens a thing once, and again only if that failed or the thing was forgotten. */
class Shared<T> {
  private opening?: Promise<T>;

  get(open: () => Promise<T>): Promise<T> {
    this.opening ??= open().catch((error: unknown) => {
      this.opening = undefined;
      throw error;
    });
    return this.opening;
  }

  /** Hands the thing over for closing, if it ever opened. */
  take(): Promise<T | undefined> {
    const { opening } = this;
    this.opening = undefined;
    return opening?.catch(() => undefined) ?? Promise.resolve(undefined);
  }
}

/** A project at work: it opens the database, the app and the browser when first needed, and closes them. */
export class Runtime {
  readonly secrets = new Secrets();
  /** Ended at the close, once nothing can write any more. */
  readonly leases = new Set<{ end(): Promise<void> }>();
  private readonly stopped = new AbortController();
  private readonly sharedDatabase = new Shared<Database>();
  private readonly browsers = { headless: new Shared<Browser>(), headed: new Shared<Browser>() };
  private apps: Promise<RunningApp[]> = Promise.resolve([]);
  private readonly clocks = new Map<string, AppClock>();
  private closing?: Promise<void>;
  private leaveShutdown?: () => void;

  constructor(
    readonly project: Project,
    private readonly options: RuntimeOptions = {},
  ) {
    for (const secret of secretsIn(project.config)) this.secrets.add(secret);
  }

  notice(message: string): void {
    this.options.onNotice?.(message);
  }

  /** Aborts when the runtime closes, or when `signal` does. */
  signal(signal?: AbortSignal): AbortSignal {
    return signal ? AbortSignal.any([signal, this.stopped.signal]) : this.stopped.signal;
  }

  database(): Promise<Database> {
    return this.sharedDatabase.get(() =>
      this.open(async () => {
        const { database } = this.project;
        if (!database) {
          throw new ShowrunnerError(
            'USAGE',
            'This needs a database, and none is set. Pass --database-url, or set database.url or database.embedded in the config.',
          );
        }
        const { openDatabase } = await import('../database/open.js');
        const stateDir = database.embedded ? ensureStateDir(this.project) : this.project.stateDir;
        return openDatabase({ ...database, stateDir });
      }),
    );
  }

  async browser(headless: boolean): Promise<Browser> {
    const shared = this.browsers[headless ? 'headless' : 'headed'];
    return shared.get(() =>
      this.open(async () => {
        const { launchBrowser } = await import('../browser/launch.js');
        const browser = await launchBrowser(this.project.config.browser, {
          ...this.options,
          headless,
        });
        browser.on('disconnected', () => void shared.take());
        return browser;
      }),
    );
  }

  /** With `app.clock`, the clock of the app at this address. */
  clock(baseUrl: string): AppClock | undefined {
    if (!this.project.config.app?.clock) return undefined;
    const { origin } = new URL(baseUrl);
    const clock = this.clocks.get(origin) ?? new AppClock(this.project, baseUrl);
    this.clocks.set(origin, clock);
    return clock;
  }

  /** Makes sure that the app answers, starting it if it does not: with `app.clock`, at `now`. */
  async app(baseUrl: string, signal?: AbortSignal, now?: Date): Promise<void> {
    const earlier = this.apps;
    const started = this.open(async () => {
      const running = await earlier;
      const { startApp } = await import('../project/app.js');
      const { config, database } = this.project;
      // A remote browser may reach an app that this machine cannot.
      if (
        (!config.app?.command && remoteEndpoint(config.browser)) ||
        (await answers(baseUrl, this.signal(signal)))
      )
        return running;
      await Promise.all(running.map((app) => app.stop()));
      const databaseUrl = database && config.app?.command ? (await this.database()).url : undefined;
      const clock = this.clock(baseUrl);
      if (now) await clock?.set(now.getTime() - Date.now());
      const setting = { baseUrl, databaseUrl, clock, signal: this.signal(signal) };
      return [await startApp(this.project, setting)];
    });
    this.apps = started.catch(() => earlier);
    await started;
  }

  /** Runs the config's `app.reset`, if it has one. */
  async resetApp(baseUrl: string, signal?: AbortSignal): Promise<void> {
    const { config, database } = this.project;
    if (!config.app?.reset) return;
    const { resetApp } = await import('../project/app.js');
    const databaseUrl = database && (await this.database()).url;
    try {
      await resetApp(this.project, { baseUrl, databaseUrl, signal: this.signal(signal) });
    } catch (error) {
      if (!(error instanceof ShowrunnerError)) throw error;
      throw new ShowrunnerError(error.code, this.secrets.mask(error.message));
    }
    // It may have stopped the app, to replace its files.
    await this.app(baseUrl, signal);
  }

  /** Begins the close, for a caller whose remaining work needs nothing that is open. `close` tells how it went. */
  windDown(): void {
    this.closeAll().catch(() => {});
  }

  close(): Promise<void> {
    this.stopped.abort();
    return this.closeAll().finally(() => this.leaveShutdown?.());
  }

  /** Whatever could still write goes first, then the data is put back, and the database goes last. */
  private closeAll(): Promise<void> {
    this.closing ??= (async () => {
      await Promise.allSettled([
        ...Object.values(this.browsers).map(async (shared) => (await shared.take())?.close()),
        this.apps.then((apps) => Promise.all(apps.map((app) => app.stop()))),
      ]);
      await Promise.allSettled([...this.clocks.values()].map((clock) => clock.release()));
      try {
        for (const lease of this.leases) await lease.end();
      } finally {
        await (await this.sharedDatabase.take())?.close();
      }
    })();
    return this.closing;
  }

  /** Puts this runtime's orderly close ahead of any cleanup that the opened thing has registered. */
  async open<T>(open: () => Promise<T>): Promise<T> {
    throwIfCancelled(this.stopped.signal);
    const goFirst = (): void => {
      this.leaveShutdown?.();
      this.leaveShutdown = onShutdown(() => this.close());
    };
    goFirst();
    try {
      return await open();
    } finally {
      if (!this.closing) goFirst();
    }
  }
}
