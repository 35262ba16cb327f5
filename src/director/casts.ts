import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Cast } from '../demo/interpolate.js';
import { ensureStateDir, type Project } from '../project/project.js';
import { writeAtomic } from '../support/write-atomic.js';

const VERSION = 1;

/** What the seeds so far have bound, and the table of each row. */
export interface Seeded {
  cast: Cast;
  tables: Record<string, string>;
  /** How far their clock was from the real time, in milliseconds. */
  offset?: number;
}

export function joinCasts(earlier: Seeded | undefined, later: Seeded | undefined): Seeded {
  const kept = Object.entries(earlier?.tables ?? {}).filter(([it]) => !(later && it in later.cast));
  return {
    cast: { ...earlier?.cast, ...later?.cast },
    tables: { ...Object.fromEntries(kept), ...later?.tables },
  };
}

function fileOf(project: Project, seed: string): string {
  return path.join(project.stateDir, 'casts', `${encodeURIComponent(seed)}.json`);
}

/**
 * Keeps the cast of a saved seed's latest lasting run, whose rows have replaced the earlier ones.
 * It is on disk because the in-app player or an open draft often belongs to another process.
 */
export async function rememberSeeded(
  project: Project,
  seed: string,
  { cast, tables, offset }: Seeded,
): Promise<void> {
  const text = JSON.stringify({ version: VERSION, cast, tables, offset }, (_key, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  ensureStateDir(project);
  await writeAtomic(fileOf(project, seed), text, { mode: 0o600 });
}

export async function recallSeeded(project: Project, seed: string): Promise<Seeded | undefined> {
  try {
    const text = await readFile(fileOf(project, seed), 'utf8');
    const { version, ...stored } = JSON.parse(text) as Partial<Seeded> & { version: number };
    return version === VERSION ? { cast: {}, tables: {}, ...stored } : undefined;
  } catch {
    // Missing or damaged: either way, running the seed again is the cure.
    return undefined;
  }
}
