import { LIMITS } from '../demo/limits.js';
import { parseDemo, type ParsedDemo } from '../demo/parse.js';
import { shownPath } from '../support/paths.js';
import type { Source } from '../support/problems.js';
import { readSource } from '../support/read-text.js';
import type { Project } from './project.js';
import {
  findInCollection,
  listCollection,
  type Entry,
  type LookUp,
  type Collection,
} from './collection.js';

export interface DemoFile extends Entry, ParsedDemo {
  source: Source;
}

export function demoCollection(project: Project): Collection {
  return { noun: 'demo', folder: project.demosDir, shownAs: 'demos', endings: ['.yaml', '.yml'] };
}

export function listDemos(project: Project): Promise<Entry[]> {
  return listCollection(demoCollection(project));
}

export function findDemo(project: Project, name: string, lookUp: LookUp = {}): Promise<Entry> {
  return findInCollection(demoCollection(project), name, { ...lookUp, projectDir: project.dir });
}

export async function readDemo(project: Project, entry: Entry): Promise<DemoFile> {
  const shownAs = shownPath(project.dir, entry.file);
  const source = await readSource(entry.file, { maxBytes: LIMITS.fileBytes, shownAs });
  return { ...entry, source, ...parseDemo(source) };
}

export async function loadDemo(project: Project, name: string, lookUp?: LookUp): Promise<DemoFile> {
  return readDemo(project, await findDemo(project, name, lookUp));
}
