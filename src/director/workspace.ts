import { statSync } from 'node:fs';
import path from 'node:path';
import type { ProjectOptions } from '../project/project.js';
import { knownSecrets } from '../support/secrets.js';
import type { Studio } from './runtime.js';

/** The studio that a server's clients share. It follows the config, which an agent may write at any time. */
export class Workspace {
  readonly noticeListeners = new Set<(message: string) => void>();
  /** Each client's way of letting go of a studio that is about to close. */
  readonly beforeReload = new Set<() => Promise<void>>();
  private loaded?: { studio: Studio; stamp: string };
  private loading: Promise<unknown> = Promise.resolve();
  private users = 0;

  constructor(private readonly options: ProjectOptions) {}

  /** Lends the studio. A changed config takes effect when nobody else has it. */
  async use<T>(work: (studio: Studio) => Promise<T>): Promise<T> {
    const lent = this.loading.then(async () => {
      const studio = this.users > 0 && this.loaded ? this.loaded.studio : await this.reload();
      this.users++;
      return studio;
    });
    this.loading = lent.catch(() => {});
    const studio = await lent;
    try {
      return await work(studio);
    } finally {
      this.users--;
    }
  }

  async close(): Promise<void> {
    await this.loading;
    await this.loaded?.studio.close();
  }

  private async reload(): Promise<Studio> {
    const { findConfigFile } = await import('../project/load-config.js');
    const file = findConfigFile(path.resolve(this.options.dir ?? '.'));
    const stamp = file ? `${file} ${statSync(file).mtimeMs}` : '';
    if (this.loaded?.stamp === stamp) return this.loaded.studio;

    const { loadProject } = await import('../project/project.js');
    const { Studio } = await import('./runtime.js');
    const project = await loadProject(this.options);
    for (const letGo of this.beforeReload) await letGo();
    await this.loaded?.studio.close();
    const studio = new Studio(project, {
      onNotice: (message) => this.noticeListeners.forEach((listener) => listener(message)),
    });
    // A page may show a secret before any step has named it.
    for (const [, value] of knownSecrets(process.env)) studio.secrets.add(value);
    this.loaded = { studio, stamp };
    return studio;
  }
}
