import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import type { Demo, StepAddress } from '../demo/demo.js';
import { targetsOf, type TargetField } from '../demo/step-targets.js';
import type { Step } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import { isSafeguard } from '../demo/traits.js';
import { ensureStateDir, type Project } from '../project/project.js';
import type { Entry } from '../project/collection.js';
import { shownPath } from '../support/paths.js';
import { writeAtomic } from '../support/write-atomic.js';
import { digest, type Note } from './redact.js';

const VERSION = 1;

const texts = z.array(z.string());
const noteSchema: z.ZodType<Note> = z.object({
  sort: z.enum(['press', 'tick', 'field', 'text', 'box']),
  role: z.string(),
  type: z.string().optional(),
  name: z.string(),
  look: z.string(),
  hint: z.string().optional(),
  classes: texts,
  ids: texts,
  address: z.string().optional(),
  submits: z.boolean(),
  inDialog: z.boolean(),
  heading: z.string(),
  titles: texts,
  record: texts,
  listed: z.boolean(),
  leads: z.boolean(),
  nearby: z.string(),
  neighbours: z.tuple([z.string(), z.string()]),
  twins: z.number(),
  page: z.string(),
  known: texts,
  rivals: texts,
  soleIds: texts,
  keys: texts,
});

/** Notes are filed under their target, so they outlive edits to the steps around it, and not to it. */
const notebookSchema = z.object({
  version: z.literal(VERSION),
  /** One note for each use of the target, in order. */
  targets: z.record(z.string(), z.array(noteSchema.nullable())),
  /** Whether each blur matched anything. */
  blurs: z.record(z.string(), z.boolean()),
});

export type Notebook = Omit<z.infer<typeof notebookSchema>, 'version'>;

/** A target as one step uses it. */
export interface Use {
  at: StepAddress;
  step: Step;
  field: TargetField;
  target: Target;
}

export function usesOf(demo: Demo): Use[] {
  return (['setup', 'steps'] as const).flatMap((section) =>
    demo[section].flatMap((step, index) =>
      targetsOf(step).map((aim) => ({ at: { section, index }, step, ...aim })),
    ),
  );
}

const KEY_ORDER =
  'role name label placeholder text test_id demo_id css within has_text frame nth'.split(' ');

export function keyOf(target: Target): string {
  return digest(JSON.stringify(target, KEY_ORDER));
}

/** The uses that have notes, under each one's key. */
export function filed(demo: Demo): Map<string, Use[]> {
  const groups = new Map<string, Use[]>();
  for (const use of usesOf(demo).filter(({ step }) => !isSafeguard(step))) {
    const key = keyOf(use.target);
    groups.set(key, [...(groups.get(key) ?? []), use]);
  }
  return groups;
}

/** The note for each use of a target. Once uses come or go, only notes that all agree still apply. */
export function notesFor(notes: (Note | null)[] = [], uses: number): (Note | null)[] {
  if (notes.length === uses) return notes;
  const subject = (note: Note | null): string =>
    JSON.stringify([note?.page, note?.look, note?.titles, note?.record[0]]);
  const [first = null] = notes;
  return Array<Note | null>(uses).fill(
    notes.every((note) => subject(note) === subject(first)) ? first : null,
  );
}

export type NotedUse = Use & { note?: Note };

export function notedUses(demo: Demo, { targets }: Notebook): NotedUse[] {
  return [...filed(demo)].flatMap(([key, uses]) => {
    const notes = notesFor(targets[key], uses.length);
    return uses.map((use, index) => ({ ...use, note: notes[index] ?? undefined }));
  });
}

function fileOf(project: Project, { name, file }: Entry): string {
  const isInDemosDir = path.dirname(file) === project.demosDir;
  const elsewhere = isInDemosDir ? '' : `.${digest(shownPath(project.dir, file))}`;
  return path.join(project.stateDir, 'notes', `${name}${elsewhere}.json`);
}

/** Notes that are missing, damaged or of another version are no notes. */
export async function readNotes(project: Project, entry: Entry): Promise<Notebook> {
  try {
    const { targets, blurs } = notebookSchema.parse(
      JSON.parse(await readFile(fileOf(project, entry), 'utf8')),
    );
    return { targets, blurs };
  } catch {
    return { targets: {}, blurs: {} };
  }
}

export async function writeNotes(
  project: Project,
  entry: Entry,
  notebook: Notebook,
): Promise<void> {
  const file = fileOf(project, entry);
  const text = `${JSON.stringify({ version: VERSION, ...notebook })}\n`;
  if (text === (await readFile(file, 'utf8').catch(() => ''))) return;
  ensureStateDir(project);
  await writeAtomic(file, text);
}
