import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { messageOf } from '../../support/errors.js';
import { isInside, shownPath } from '../../support/paths.js';
import { readSource } from '../../support/read-text.js';
import { SEED_LIMITS } from '../language/limits.js';
import type { Script } from '../language/parse.js';
import type { Planning } from '../runner/planning.js';

export interface Folders {
  /** The script's, where the names of files start from. */
  script: string;
  project: string;
}

/** Other files of a project, such as .env, hold secrets that a script is not to read. */
const TABLE_FILE = /\.(csv|tsv|tab|psv|txt)$/i;

async function locate(name: string, folders: Folders): Promise<string> {
  const real = (file: string): Promise<string> => realpath(file).catch(() => path.resolve(file));
  const [script, project] = await Promise.all([real(folders.script), real(folders.project)]);
  const file = await real(path.resolve(script, name));
  if (!isInside(project, file) && !isInside(script, file)) {
    throw new Error(`${name} leads out of the project. Put the file beside the script.`);
  }
  if (!TABLE_FILE.test(file)) {
    throw new Error(`${name} is not a .csv, .tsv or .txt file. Save the sheet as CSV.`);
  }
  return file;
}

/** Reads the files of a script's `csv("…")`. One that cannot be read is an error at its name. */
export async function loadFiles(
  { files, diagnostics }: Script,
  folders: Folders,
): Promise<Planning['files']> {
  const loaded: Planning['files'] = new Map();
  for (const name of files) {
    if (loaded.has(name.text)) continue;
    try {
      const file = await locate(name.text, folders);
      const shownAs = shownPath(folders.project, file);
      const source = await readSource(file, { maxBytes: SEED_LIMITS.fileBytes, shownAs });
      const { readRows } = await import('./csv.js');
      const warn = (message: string): void => diagnostics.warn(name, message);
      loaded.set(name.text, (symbol, wanted) => readRows(source, symbol, wanted, warn));
    } catch (error) {
      diagnostics.error(name, messageOf(error));
    }
  }
  return loaded;
}
