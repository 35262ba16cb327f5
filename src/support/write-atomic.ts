import { randomUUID } from 'node:crypto';
import { link, mkdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ShowrunnerError, messageOf, systemCode } from './errors.js';

/** What Windows answers while a player, an editor or a virus scanner holds the file open. */
const HELD = new Set(['EPERM', 'EACCES', 'EBUSY']);
const PAUSES_MS = [20, 50, 100, 200, 400, 800, 1500];

/** Renames over `file`, waiting a while if it is held. If it stays so, the new one is kept as `spare`. */
export async function replaceFile(from: string, file: string, spare?: string): Promise<void> {
  for (const pause of [...PAUSES_MS, undefined]) {
    try {
      return await rename(from, file);
    } catch (cause) {
      if (!HELD.has(systemCode(cause) ?? '')) throw cause;
      if (pause) await sleep(pause);
      else if (!spare) throw cause;
    }
  }
  await rename(from, spare!);
  throw new ShowrunnerError(
    'WRITE_FAILED',
    `Cannot replace ${file}: another program holds it open, or it is read-only. The new one is ${spare}. Close that program, then rename it.`,
  );
}

/** Writes a whole file or nothing. With `overwrite: false`, an existing file is an error. */
export async function writeAtomic(
  file: string,
  data: string | Uint8Array,
  { overwrite = true, mode }: { overwrite?: boolean; mode?: number } = {},
): Promise<void> {
  const draft = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(draft, data, { mode, flush: true });
    // Git would not ignore a private file under another name.
    const spare = mode === 0o600 ? undefined : `${file}.new`;
    await (overwrite ? replaceFile(draft, file, spare) : link(draft, file));
  } catch (cause) {
    if (cause instanceof ShowrunnerError) throw cause;
    throw systemCode(cause) === 'EEXIST' && !overwrite
      ? new ShowrunnerError('ALREADY_EXISTS', `${file} already exists.`, { cause })
      : new ShowrunnerError('WRITE_FAILED', `Cannot write ${file}: ${messageOf(cause)}`, { cause });
  } finally {
    await rm(draft, { force: true }).catch(() => {});
  }
}
