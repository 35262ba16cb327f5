import { randomUUID } from 'node:crypto';
import { readFile, readdir, rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { parseDemo } from '../../demo/parse.js';
import { printDemo } from '../../demo/print.js';
import { ensureStateDir, type Project } from '../../project/project.js';
import { isAlive } from '../../support/is-alive.js';
import { shownPath } from '../../support/paths.js';
import { writeAtomic } from '../../support/write-atomic.js';
import type { Draft } from './draft.js';

/** The demo is kept as a demo file, so that it opens in later releases as any other does. */
type StoredDraft = Omit<Draft, 'demo'> & { version: 1; demo: string };

/** The files that this process's clients are working on. */
const inUse = new Set<string>();

function isOrphan(name: string): boolean {
  const pid = Number(/^(\d+)-.*\.json$/.exec(name)?.[1]);
  if (!pid) return false;
  return pid === process.pid ? !inUse.has(name) : !isAlive(pid);
}

/** Keeps one client's draft on disk, in a file named after this process. */
export class DraftStore {
  private readonly name = `${process.pid}-${randomUUID()}.json`;

  constructor() {
    inUse.add(this.name);
  }

  async write(project: Project, draft: Draft): Promise<void> {
    const stored: StoredDraft = { version: 1, ...draft, demo: printDemo(draft.demo) };
    const file = path.join(ensureStateDir(project, 'drafts'), this.name);
    await writeAtomic(file, JSON.stringify(stored), { mode: 0o600 });
  }

  /** Takes over the newest draft whose server or client is gone. */
  async adopt(project: Project): Promise<Draft | undefined> {
    const folder = path.join(project.stateDir, 'drafts');
    const names = (await readdir(folder).catch(() => [])).filter(isOrphan);
    const orphans = await Promise.all(
      names.map(async (name) => {
        const file = path.join(folder, name);
        return { file, changed: (await stat(file).catch(() => undefined))?.mtimeMs ?? 0 };
      }),
    );
    for (const { file } of orphans.sort((a, b) => b.changed - a.changed)) {
      try {
        const { version, demo, ...rest } = JSON.parse(await readFile(file, 'utf8')) as StoredDraft;
        if (version !== 1) continue;
        const draft = { ...rest, demo: parseDemo({ file: 'draft', text: demo }).demo };
        await rename(file, path.join(folder, this.name));
        return draft;
      } catch {
        // Another server took it first, or it is damaged; either way it stays as it is.
      }
    }
    return undefined;
  }

  /** Writes a draft that is about to be replaced to a file of its own, and answers with its path. */
  async setAside(project: Project, draft: Draft): Promise<string> {
    const stamp = new Date().toISOString().replace(/\D/g, '');
    const base = path.join(ensureStateDir(project, 'drafts'), `replaced-${stamp}`);
    await writeAtomic(`${base}.yaml`, printDemo(draft.demo));
    if (draft.seed && !draft.seed.name) await writeAtomic(`${base}.dgen`, draft.seed.source.text);
    return shownPath(project.dir, `${base}.yaml`);
  }

  /** Leaves an unsaved draft for the next client. A saved one has its file. */
  async close(project: Project, draft: Draft | undefined): Promise<void> {
    inUse.delete(this.name);
    if (!draft?.unsaved)
      await rm(path.join(project.stateDir, 'drafts', this.name), { force: true });
  }
}
