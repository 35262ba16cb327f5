import { SEED_LIMITS } from '../seed/language/limits.js';
import { ShowrunnerError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import type { Source } from '../support/problems.js';
import { readSource } from '../support/read-text.js';
import { writeAtomic } from '../support/write-atomic.js';
import type { Project } from './project.js';
import {
  findInCollection,
  listCollection,
  placeInCollection,
  type Entry,
  type LookUp,
  type Collection,
} from './collection.js';

export function seedCollection(project: Project): Collection {
  return { noun: 'seed', folder: project.seedsDir, shownAs: 'demos/seeds', endings: ['.dgen'] };
}

export function listSeeds(project: Project): Promise<Entry[]> {
  return listCollection(seedCollection(project));
}

export function readSeed(project: Project, { file }: Entry): Promise<Source> {
  return readSource(file, {
    maxBytes: SEED_LIMITS.fileBytes,
    shownAs: shownPath(project.dir, file),
  });
}

export function findSeed(project: Project, name: string, lookUp: LookUp = {}): Promise<Entry> {
  return findInCollection(seedCollection(project), name, { ...lookUp, projectDir: project.dir });
}

export async function loadSeed(project: Project, name: string): Promise<Source> {
  return readSeed(project, await findSeed(project, name));
}

/** Checks that a script can be saved under a name, and answers with the function that saves it. */
export async function reserveSeed(
  project: Project,
  name: string,
  script: string,
  overwrite = false,
): Promise<Entry & { save(): Promise<void> }> {
  const place = await placeInCollection(seedCollection(project), name);
  const text = script.endsWith('\n') ? script : `${script}\n`;
  const same = place.exists && (await readSeed(project, place)).text.trimEnd() === text.trimEnd();
  if (place.exists && !same && !overwrite) {
    throw new ShowrunnerError(
      'ALREADY_EXISTS',
      `${shownPath(project.dir, place.file)} already holds another script. Choose another name, or pass overwrite: true.`,
    );
  }
  const save = async (): Promise<void> => {
    if (!same) await writeAtomic(place.file, text, { overwrite });
  };
  return { ...place, save };
}
