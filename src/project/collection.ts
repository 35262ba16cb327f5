import { realpathSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { ShowrunnerError, systemCode } from '../support/errors.js';
import { isInside } from '../support/paths.js';
import { didYouMean } from '../support/suggest.js';

/** A folder of named files: the project's demos, or its seeds. */
export interface Collection {
  noun: 'demo' | 'seed';
  folder: string;
  /** The folder as messages name it. */
  shownAs: string;
  /** The first is what new files get. */
  endings: [string, ...string[]];
}

export interface Entry {
  name: string;
  file: string;
}

export interface LookUp {
  /** Also take a file's path. For people's commands; agents and pages stay in the folder. */
  paths?: boolean;
}

const isFile = (file: string): boolean =>
  statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;

function nameOf(collection: Collection, file: string): string {
  const ending = path.extname(file);
  // macOS hands back accents as separate marks.
  return path
    .basename(file, collection.endings.includes(ending.toLowerCase()) ? ending : '')
    .normalize();
}

export async function listCollection(collection: Collection): Promise<Entry[]> {
  const names = await readdir(collection.folder).catch((error: unknown) => {
    if (systemCode(error) === 'ENOENT') return [];
    throw error;
  });
  return names
    .filter(
      (name) =>
        !name.startsWith('.') && collection.endings.includes(path.extname(name).toLowerCase()),
    )
    .sort()
    .map((name) => ({ name: nameOf(collection, name), file: path.join(collection.folder, name) }))
    .filter(
      ({ file }) => isFile(file) && isInside(realpathSync(collection.folder), realpathSync(file)),
    );
}

export async function findInCollection(
  collection: Collection,
  wanted: string,
  { paths, projectDir }: LookUp & { projectDir: string },
): Promise<Entry> {
  if (paths && (path.extname(wanted) !== '' || /[/\\]/.test(wanted))) {
    const file = [path.resolve(wanted), path.resolve(projectDir, wanted)].find(isFile);
    if (file) return { name: nameOf(collection, file), file };
  }
  const entries = await listCollection(collection);
  const matches = entries.filter(
    ({ name, file }) =>
      name === wanted.normalize() ||
      [collection.folder, projectDir].some((base) => path.resolve(base, wanted) === file),
  );
  const [match, twin] = matches;
  if (match && twin) {
    const files = matches.map(({ file }) => path.basename(file)).join(' and ');
    throw new ShowrunnerError(
      'USAGE',
      `${collection.shownAs}/ has both ${files}. Remove or rename one.`,
    );
  }
  if (match) return match;
  const names = entries.map((entry) => entry.name);
  const hint =
    didYouMean(nameOf(collection, wanted), names) ||
    (names.length > 0 ? ` There are: ${names.slice(0, 30).join(', ')}.` : ' It has none yet.');
  throw new ShowrunnerError(
    'NOT_FOUND',
    `No ${collection.noun} "${wanted}" in ${collection.shownAs}/.${hint}`,
  );
}

/** Where a name is saved: its existing file, or a new one. Refuses a name that is not a plain one. */
export async function placeInCollection(
  collection: Collection,
  wanted: string,
): Promise<Entry & { exists: boolean }> {
  const name = nameOf(collection, wanted);
  const isPlain = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]{0,99}$/u.test(wanted) && !/[. ]$/.test(name);
  if (!isPlain || /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(name)) {
    throw new ShowrunnerError(
      'USAGE',
      `${JSON.stringify(wanted)} cannot name a ${collection.noun}. Use letters, digits, "_" and "-", as in publish_post; it is saved in ${collection.shownAs}/.`,
    );
  }
  const existing = (await listCollection(collection)).find((entry) => entry.name === name);
  const file = existing?.file ?? path.join(collection.folder, name + collection.endings[0]);
  return { name, file, exists: isFile(file) };
}
