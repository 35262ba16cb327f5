import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import type { Demo } from '../demo/demo.js';
import type { Entry } from '../project/collection.js';
import type { Project } from '../project/project.js';
import { shownPath } from '../support/paths.js';
import { deal, emptyLock, keyOf, notedUses, subjectOf, usesOf, type Lock } from './lock.js';
import { MARK_LENGTH, digest, type Note } from './redact.js';

/** Before lock files, a passing check left notes in `.showrunner/`. They are read, never written. */

const texts = z.array(z.string());
const mark = z.string().transform((long) => long.slice(0, MARK_LENGTH));
const marks = z.array(mark);
const noteSchema: z.ZodType<Note> = z.object({
  sort: z.enum(['press', 'tick', 'field', 'text', 'box']),
  role: z.string(),
  type: z.string().optional(),
  name: z.string(),
  look: mark,
  hint: mark.optional(),
  classes: texts,
  ids: texts,
  address: mark.optional(),
  submits: z.boolean(),
  inDialog: z.boolean(),
  heading: mark,
  titles: texts,
  record: marks,
  listed: z.boolean(),
  leads: z.boolean(),
  nearby: mark,
  neighbours: z.tuple([mark, mark]),
  twins: z.number(),
  page: z.string(),
  known: marks,
  rivals: marks,
  soleIds: texts,
  keys: marks,
});

const notebookSchema = z.object({
  version: z.literal(1),
  /** One note for each use of the target, in order. */
  targets: z.record(z.string(), z.array(noteSchema.nullable())),
  /** Whether each blur matched anything. */
  blurs: z.record(z.string(), z.boolean()),
});

function fileOf(project: Project, { name, file }: Entry): string {
  const isInDemosDir = path.dirname(file) === project.demosDir;
  const elsewhere = isInDemosDir ? '' : `.${digest(shownPath(project.dir, file))}`;
  return path.join(project.stateDir, 'notes', `${name}${elsewhere}.json`);
}

/** The notes as a lock that knows of no effects. Those that are missing or damaged are no notes. */
export async function readNotes(project: Project, entry: Entry, demo: Demo): Promise<Lock> {
  const lock = emptyLock();
  const notebook = await readFile(fileOf(project, entry), 'utf8')
    .then((text) => notebookSchema.parse(JSON.parse(text)))
    .catch(() => undefined);
  if (!notebook) return lock;
  const uses = notedUses(demo, lock);
  const notes = deal(
    uses,
    ({ target }) => keyOf(target),
    (key) => notebook.targets[key] ?? [],
    subjectOf,
  );
  for (const [index, { at, field }] of uses.entries()) {
    const note = notes[index];
    if (note) (lock[at.section][at.index] ??= { elements: {} }).elements[field] = note;
  }
  for (const { at, step, target } of usesOf(demo)) {
    if (step.kind === 'blur')
      lock[at.section][at.index] = { elements: {}, hides: notebook.blurs[keyOf(target)] };
  }
  return lock;
}
