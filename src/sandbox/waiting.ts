import type { Database, Lock } from '../database/open.js';
import { WAYS_OUT, notRestored } from './failures.js';
import { openCheckpoint, type Manifest } from './file.js';
import { OtherDatabase } from './refusal.js';
import { formatInstant } from './report.js';
import { restoreCheckpoint, type Restored } from './restore.js';
import { listFiles, removeFile } from './store.js';
import type { Patience } from './transaction.js';

/** A checkpoint that no run holds: its run was killed, or could not restore it. */
export interface Waiting {
  file: string;
  /** Both are unknown if the file is damaged. */
  takenAt?: Date;
  database?: string;
  /** Says that it is waiting and what to do, ready to print. */
  message: string;
}

export interface TurnOptions extends Patience {
  /** The project's .showrunner folder. */
  stateDir: string;
  /** Called if another sandboxed run has the database, before waiting for it. */
  onWait?: () => void;
}

/** One sandbox or restore at a time on a database, from whatever project or machine. */
export function takeTurn(database: Database, { signal, onWait }: TurnOptions): Promise<Lock> {
  return database.lock('sandbox', { signal, onWait });
}

/** The oldest checkpoint that is waiting in the project. Needs no database. */
export async function waitingCheckpoint(stateDir: string): Promise<Waiting | undefined> {
  const [file] = await waitingFiles(stateDir);
  if (!file) return undefined;
  const manifest = await peek(file);
  const which = manifest
    ? `of ${manifest.database.label}, taken at ${formatInstant(new Date(manifest.takenAt))},`
    : `that cannot be read, ${file},`;
  return {
    file,
    takenAt: manifest && new Date(manifest.takenAt),
    database: manifest?.database.label,
    message: `A checkpoint ${which} is waiting: its run ended without restoring the data.\n${WAYS_OUT}`,
  };
}

/** Restores the waiting checkpoint and removes it. Answers with nothing if none is waiting. */
export async function restoreWaiting(
  database: Database,
  options: TurnOptions,
): Promise<Restored | undefined> {
  if ((await waitingFiles(options.stateDir)).length === 0) return undefined;
  const turn = await takeTurn(database, options);
  try {
    // Runs on several databases can be killed together, and each leaves a checkpoint.
    let refusal: Error | undefined;
    for (const file of await waitingFiles(options.stateDir)) {
      try {
        return await restoreFile(database, file, options);
      } catch (cause) {
        const failure = notRestored(database, file, cause);
        if (!(cause instanceof OtherDatabase)) throw failure;
        refusal ??= failure;
      }
    }
    if (refusal) throw refusal;
    return undefined;
  } finally {
    await turn.release();
  }
}

/** Removes the oldest waiting checkpoint and leaves the data as it is. Answers with what it removed. */
export async function discardWaiting(stateDir: string): Promise<Waiting | undefined> {
  const waiting = await waitingCheckpoint(stateDir);
  if (waiting) await removeFile(waiting.file);
  return waiting;
}

async function restoreFile(database: Database, file: string, options: Patience): Promise<Restored> {
  const checkpoint = await openCheckpoint(file);
  const client = database.connect();
  const { restored } = await restoreCheckpoint({ database, client }, checkpoint, options).finally(
    () => Promise.all([checkpoint.close(), client.end()]),
  );
  await removeFile(file);
  return restored;
}

async function waitingFiles(stateDir: string): Promise<string[]> {
  const files = await listFiles(stateDir);
  return files.filter(({ complete, held }) => complete && !held).map(({ file }) => file);
}

async function peek(file: string): Promise<Manifest | undefined> {
  const checkpoint = await openCheckpoint(file).catch(() => undefined);
  await checkpoint?.close();
  return checkpoint?.manifest;
}
