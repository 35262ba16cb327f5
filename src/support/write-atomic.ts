import { randomUUID } from 'node:crypto';
import { link, mkdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ShowrunnerError, messageOf, systemCode } from './errors.js';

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
    await (overwrite ? rename(draft, file) : link(draft, file));
  } catch (cause) {
    throw systemCode(cause) === 'EEXIST' && !overwrite
      ? new ShowrunnerError('ALREADY_EXISTS', `${file} already exists.`, { cause })
      : new ShowrunnerError('WRITE_FAILED', `Cannot write ${file}: ${messageOf(cause)}`, { cause });
  } finally {
    await rm(draft, { force: true }).catch(() => {});
  }
}
