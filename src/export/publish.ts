import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ShowrunnerError, messageOf, systemCode } from '../support/errors.js';
import { onShutdown } from '../support/shutdown.js';
import { SIGNATURE, type Files, type Published } from './formats.js';

const PICTURE = /[a-z\d-]+-([\da-f]{8})\.(?:png|webp|svg)/g;

const hashOf = (data: Buffer): string =>
  createHash('sha256').update(data).digest('hex').slice(0, 8);
const contentOf = (file: string): Promise<Buffer | undefined> =>
  readFile(file).catch(() => undefined);

/**
 * Adds a picture under a name that holds its hash. So it never replaces one that the old index
 * still shows, no cache serves a stale one, and a later export can tell that the file is ours.
 */
export function addPicture(files: Files, stem: string, extension: string, data: Buffer): string {
  const name = `${stem}-${hashOf(data)}.${extension}`;
  files.set(name, data);
  return name;
}

/** Refuses, before anything runs, a place where an export would fail or do harm. */
export async function checkPlace(dir: string, index: string | undefined): Promise<void> {
  const isFile = await stat(dir).then(
    (found) => !found.isDirectory(),
    (error: unknown) => systemCode(error) === 'ENOTDIR',
  );
  if (isFile) throw new ShowrunnerError('USAGE', `${dir} is not a folder. Choose one with -o.`);
  const old = index && (await contentOf(path.join(dir, index)));
  if (!old || old.length === 0 || old.includes(SIGNATURE)) return;
  throw new ShowrunnerError(
    'ALREADY_EXISTS',
    `${path.join(dir, index)} was not written by an export, so it is left alone. Move it, or choose another folder with -o.`,
  );
}

/** The pictures that the index in `dir` shows and that are still as an export wrote them. */
async function ownPictures(dir: string, index: string): Promise<string[]> {
  const own: string[] = [];
  for (const [name, hash] of String(await contentOf(path.join(dir, index))).matchAll(PICTURE)) {
    const data = await contentOf(path.join(dir, name));
    if (data && hashOf(data) === hash) own.push(name);
  }
  return own;
}

/** Writes what has changed beside its place, and only then moves it all there, the index last. */
export async function publish(dir: string, files: Files, index?: string): Promise<Published> {
  await checkPlace(dir, index);
  const stale = index ? (await ownPictures(dir, index)).filter((name) => !files.has(name)) : [];
  const names = [...files.keys()].sort((a, b) => Number(a === index) - Number(b === index));
  const drafts = new Map<string, string>();
  const remove = async (all: Iterable<string>): Promise<void> =>
    void (await Promise.allSettled([...all].map((file) => rm(file, { force: true }))));
  const withdraw = onShutdown(() => remove(drafts.values()));
  let file = dir;
  try {
    await mkdir(dir, { recursive: true });
    for (const name of names) {
      const data = Buffer.from(files.get(name)!);
      file = path.join(dir, name);
      if ((await stat(file).catch(() => undefined))?.isDirectory())
        throw new Error('it is a folder');
      if ((await contentOf(file))?.equals(data)) continue;
      drafts.set(file, path.join(dir, `.${randomUUID()}.tmp`));
      await writeFile(drafts.get(file)!, data);
    }
    for (const [place, draft] of drafts) await rename(draft, (file = place));
  } catch (cause) {
    await remove(drafts.values());
    const reason = systemCode(cause) === 'ENOSPC' ? 'the disk is full' : messageOf(cause);
    const message = `Cannot write ${file}: ${reason}. Choose another folder with -o.`;
    throw new ShowrunnerError('WRITE_FAILED', message, { cause });
  } finally {
    withdraw();
  }
  await remove(stale.map((name) => path.join(dir, name)));
  return { files: names.map((name) => path.join(dir, name)), changed: [...drafts.keys()] };
}
