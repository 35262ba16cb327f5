import { statSync } from 'node:fs';
import path from 'node:path';
import type { ProjectOptions } from '../project/project.js';
import { knownSecrets } from '../support/secrets.js';
import type { Runtime } from './runtime.js';

/** The runtime that a server's clients share. It follows the config, which an agent may write at any time. */
export class Workspace {
  readonly noticeListeners = new Set<(message: string) => void>();
  /** Each client's way of letting go of a runtime that is about to close. */
  readonly beforeReload = new Set<() => Promise<void>>();
  private loaded?: { runtime: Runtime; stamp: string };
  private loading: Promise<unknown> = Promise.resolve();
  private users = 0;

  constructor(private readonly options: ProjectOptions) {}

  /** Lends the runtime. A changed config takes effect when nobody else has it. */
  async use<T>(work: (runtime: Runtime) => Promise<T>): Promise<T> {
    const lent = this.loading.then(async () => {
      const runtime = this.users > 0 && this.loaded ? this.loaded.runtime : await this.reload();
      this.users++;
      return runtime;
    });
    this.loading = lent.catch(() => {});
    const runtime = await lent;
    try {
      return await work(runtime);
    } finally {
      this.users--;
    }
  }

  async close(): Promise<void> {
    await this.loading;
    await this.loaded?.runtime.close();
  }

  private async reload(): Promise<Runtime> {
    const { findConfigFile } = await import('../project/load-config.js');
    const file = findConfigFile(path.resolve(this.options.dir ?? '.'));
    const stamp = file ? `${file} ${statSync(file).mtimeMs}` : '';
    if (this.loaded?.stamp === stamp) return this.loaded.runtime;

    const { loadProject } = await import('../project/project.js');
    const { Runtime } = await import('./runtime.js');
    const project = await loadProject(this.options);
    for (const letGo of this.beforeReload) await letGo();
    await this.loaded?.runtime.close();
    const runtime: Runtime = new Runtime(project, {
      onNotice: (message) => {
        console.warn(runtime.secrets.redact(message));
        for (const listener of this.noticeListeners) listener(message);
      },
    });
    // A page may show a secret before any step has named it.
    for (const [, value] of knownSecrets(process.env)) runtime.secrets.add(value);
    this.loaded = { runtime, stamp };
    return runtime;
  }
}
