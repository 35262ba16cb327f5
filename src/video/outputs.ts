import { mkdir, mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import path from 'node:path';
import { ShowrunnerError, messageOf, systemCode } from '../support/errors.js';
import { isAlive } from '../support/is-alive.js';
import { replaceFile } from '../support/write-atomic.js';
import { FORMATS, type Format } from './formats.js';

const WORK_PREFIX = `.recording-${hostname().replace(/\W/g, '')}-`;

export interface OutputFiles {
  video: string;
  vtt: string;
  srt: string;
  poster: string;
  contactSheet: string;
}

export function formatOf(output: string): Format {
  const format = FORMATS.find((name) => path.extname(output).toLowerCase() === `.${name}`);
  if (format) return format;
  throw new ShowrunnerError(
    'USAGE',
    `Cannot tell the format of "${output}". End the name with .mp4, .webm or .gif.`,
  );
}

export function outputFiles(output: string): OutputFiles {
  const video = path.resolve(output);
  const stem = video.slice(0, -path.extname(video).length);
  const [poster, contactSheet] = [`${stem}.poster.jpg`, `${stem}.sheet.jpg`];
  return { vtt: `${stem}.vtt`, srt: `${stem}.srt`, poster, contactSheet, video };
}

/** A failure of the file system in the user's terms; any other error as it is. */
export function asWriteError(cause: unknown, video: string): unknown {
  if (!(cause instanceof Error) || !('syscall' in cause)) return cause;
  const reason = systemCode(cause) === 'ENOSPC' ? 'the disk is full' : messageOf(cause);
  const message = `Cannot write ${video}: ${reason}. Choose another place with -o.`;
  return new ShowrunnerError('WRITE_FAILED', message, { cause });
}

/** Makes a work folder beside the video, from where finished files are moved into place at once. */
export async function makeWorkFolder(files: OutputFiles): Promise<string> {
  const parent = path.dirname(files.video);
  await mkdir(parent, { recursive: true });
  for (const file of Object.values(files) as string[]) {
    if (!(await stat(file).catch(() => undefined))?.isDirectory()) continue;
    throw new ShowrunnerError('USAGE', `${file} is a folder. Choose another name with -o.`);
  }
  // A recording that was killed could not remove its own.
  for (const name of await readdir(parent)) {
    if (!name.startsWith(WORK_PREFIX) || isAlive(parseInt(name.slice(WORK_PREFIX.length))))
      continue;
    await removeWorkFolder(path.join(parent, name));
  }
  return mkdtemp(path.join(parent, `${WORK_PREFIX}${process.pid}-`));
}

/** The spare keeps its ending, so that it plays. */
function put(from: string, file: string): Promise<void> {
  return replaceFile(from, file, file.replace(/\.\w+$/, '.new$&'));
}

export function publishSheet(folder: string, files: OutputFiles): Promise<void> {
  return put(path.join(folder, 'contactSheet'), files.contactSheet);
}

/** Moves the files into place, the video last. In the work folder they bear the names of the keys. */
export async function publish(folder: string, files: OutputFiles, video: string): Promise<void> {
  const held: string[] = [];
  for (const key of ['vtt', 'srt', 'poster', 'contactSheet', 'video'] as const) {
    await put(path.join(folder, key === 'video' ? video : key), files[key]).catch(
      (error: unknown) => {
        // A caption file that is held must not cost the video.
        if (!(error instanceof ShowrunnerError)) throw error;
        held.push(error.message);
      },
    );
  }
  if (held.length > 0) throw new ShowrunnerError('WRITE_FAILED', held.join('\n'));
}

export async function removeWorkFolder(folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
}
