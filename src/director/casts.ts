import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Cast } from '../demo/interpolate.js';
import { ensureStateDir, type Project } from '../project/project.js';
import { writeAtomic } from '../support/write-atomic.js';

const VERSION = 1;

function fileOf(project: Project, seed: string): string {
  return path.join(project.stateDir, 'casts', `${encodeURIComponent(seed)}.json`);
}

/**
 * Keeps the cast of a saved seed's latest lasting run, whose rows have replaced the earlier ones.
 * It is on disk because the in-app player or an open draft often belongs to another process.
 */
export async function rememberCast(project: Project, seed: string, cast: Cast): Promise<void> {
  const text = JSON.stringify({ version: VERSION, cast }, (_key, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  ensureStateDir(project);
  await writeAtomic(fileOf(project, seed), text, { mode: 0o600 });
}

export async function recallCast(project: Project, seed: string): Promise<Cast | undefined> {
  try {
    const stored = JSON.parse(await readFile(fileOf(project, seed), 'utf8')) as {
      version: number;
      cast: Cast;
    };
    return stored.version === VERSION ? stored.cast : undefined;
  } catch {
    // Missing or damaged: either way, running the seed again is the cure.
    return undefined;
  }
}
