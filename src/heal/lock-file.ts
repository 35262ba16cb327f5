import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Demo } from '../demo/demo.js';
import type { Entry } from '../project/collection.js';
import type { Project } from '../project/project.js';
import { LocatedError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { problemAt, type Source } from '../support/problems.js';
import { readSource } from '../support/read-text.js';
import { writeAtomic } from '../support/write-atomic.js';
import { SECTIONS, deal, emptyLock, idOf, subjectOf, type Lock, type LockEntry } from './lock.js';
import { readNotes } from './old-notes.js';
import type { Note, Redactor } from './redact.js';

const VERSION = 1;
const LARGEST = 20 * 2 ** 20;

const text = z.string().default('');
const texts = z.array(z.string()).default([]);
const flag = z.boolean().default(false);
/** Digests say nothing to a reader, so each list of them is one string. */
const digests = text.transform((all) => all.split(' ').filter(Boolean));

const elementSchema = z.object({
  role: z.string(),
  name: text,
  sort: z.enum(['press', 'tick', 'field', 'text', 'box']).default('press'),
  type: z.string().optional(),
  ids: texts,
  soleIds: texts,
  classes: texts,
  page: text,
  titles: texts,
  submits: flag,
  inDialog: flag,
  listed: flag,
  leads: flag,
  twins: z.number().default(0),
});

const marksSchema = z.object({
  look: text,
  hint: z.string().optional(),
  address: z.string().optional(),
  heading: text,
  nearby: text,
  before: text,
  after: text,
  record: digests,
  keys: digests,
  known: digests,
  rivals: digests,
});

const noteSchema = elementSchema
  .extend({ marks: marksSchema.prefault({}) })
  .transform(({ marks: { before, after, ...marks }, ...rest }): Note => {
    return { ...rest, ...marks, neighbours: [before, after] };
  });

const some = z.array(z.string()).min(1).optional();
const entrySchema = z.strictObject({
  step: z.string(),
  id: z.string(),
  to: z.string().optional(),
  opens: some,
  writes: some,
  changes: z.literal(true).optional(),
  throws: some,
  hides: z.boolean().optional(),
  elements: z.record(z.string(), noteSchema).default({}),
});
const fileSchema = z.strictObject({ version: z.literal(VERSION), steps: z.array(entrySchema) });

type Stored = z.output<typeof entrySchema>;

export function lockFileOf({ file }: Entry): string {
  return `${file.replace(/\.ya?ml$/i, '')}.lock.json`;
}

function parse(source: Source, name: string): Stored[] {
  const fail = (at: number, what: string, advice = 'Restore it from git, or'): never => {
    const message = `${what}. ${advice} write it anew with "showrunner check ${name} --update".`;
    throw new LocatedError('LOCK_INVALID', [problemAt(source, at, at + 1, message)]);
  };
  const conflict = source.text.search(/^(<{7}|={7}|>{7})/m);
  if (conflict >= 0) fail(conflict, 'this lock file has a merge conflict', 'Merge the demo, then');
  let data: { version?: unknown } | null = null;
  try {
    data = JSON.parse(source.text) as typeof data;
  } catch (error) {
    const at = /position (\d+)/.exec(String(error))?.[1] ?? 0;
    fail(Number(at), 'this lock file is damaged: it is not JSON');
  }
  const { version } = Object(data) as { version?: unknown };
  if (Number(version) > VERSION)
    fail(0, `this lock file has version ${String(version)}`, 'Upgrade Showrunner, or');
  const { data: file, error } = fileSchema.safeParse(data);
  const where = error?.issues[0]?.path.join('.');
  return file?.steps ?? fail(0, `this lock file is damaged${where ? `, at ${where}` : ''}`);
}

function entryOf({ step: _step, id: _id, elements, hides, ...effect }: Stored): LockEntry {
  return { elements, hides, effect };
}

/** A demo's lock; where it has no lock file, what the notes of an earlier version hold. */
export async function readLock(project: Project, entry: Entry, demo: Demo): Promise<Lock> {
  const file = lockFileOf(entry);
  if (!existsSync(file)) return readNotes(project, entry, demo);
  const shownAs = shownPath(project.dir, file);
  const stored = parse(await readSource(file, { maxBytes: LARGEST, shownAs }), entry.name);
  const [start, ...entries] = deal(
    [demo.startAt, ...demo.setup, ...demo.steps],
    idOf,
    (id) => stored.filter((it) => it.id === id).map(entryOf),
    ({ elements, ...rest }) => [rest, Object.values(elements).map(subjectOf)],
  );
  return { start, setup: entries.splice(0, demo.setup.length), steps: entries };
}

/** For a run that is about to replace it: a damaged lock is then no obstacle. */
export function readLockToReplace(...what: Parameters<typeof readLock>): Promise<Lock> {
  return readLock(...what).catch(emptyLock);
}

/** Without what is empty, in the order of `keys`. */
function brief(value: object, keys: string[]): Record<string, unknown> {
  const given = keys.map((key): [string, unknown] => [key, Reflect.get(value, key)]);
  return Object.fromEntries(given.filter(([, it]) => (Array.isArray(it) ? it.length > 0 : it)));
}

const line = (value: unknown): string => JSON.stringify(value, null, 1).replace(/\n */g, ' ');

function printNote(field: string, note: Note): string {
  const [before, after] = note.neighbours;
  const element = brief(
    { ...note, sort: note.sort === 'press' ? '' : note.sort },
    Object.keys(elementSchema.shape),
  );
  const marks = Object.entries(brief({ ...note, before, after }, Object.keys(marksSchema.shape)));
  const joined = Object.fromEntries(marks.map(([key, it]) => [key, [it].flat().join(' ')]));
  return `        "${field}": {
          ${line(element).slice(2, -2)},
          "marks": ${JSON.stringify(joined)}
        }`;
}

function printEntry(step: string, id: string, { effect, hides, elements }: LockEntry): string {
  const did = brief(effect ?? {}, ['to', 'opens', 'writes', 'changes', 'throws']);
  const notes = Object.entries(elements).flatMap(([field, it]) => (it ? printNote(field, it) : []));
  const lines = [
    `"step": ${JSON.stringify(step)}, "id": "${id}"`,
    ...Object.entries({ ...did, hides }).flatMap(([key, value]) =>
      value === undefined ? [] : `"${key}": ${line(value)}`,
    ),
    ...(notes.length > 0 ? [`"elements": {\n${notes.join(',\n')}\n      }`] : []),
  ];
  return `    {\n      ${lines.join(',\n      ')}\n    }`;
}

/** Answers whether the file changed. One that says the same stays as it is, however it is laid out. */
export async function writeLock(
  entry: Entry,
  demo: Demo,
  lock: Lock,
  redactor: Redactor,
): Promise<boolean> {
  const [setup = [], steps = []] = SECTIONS.map((section) =>
    demo[section].flatMap((step, index) => {
      const it = lock[section][index];
      return it ? printEntry(redactor.label(step), idOf(step), it) : [];
    }),
  );
  const start = lock.start ? [printEntry('start_at', idOf(demo.startAt), lock.start)] : [];
  const entries = [...setup, ...start, ...steps].join(',\n');
  const fresh = `{\n  "version": ${VERSION},\n  "steps": [\n${entries}\n  ]\n}\n`;
  const file = lockFileOf(entry);
  const old = await readSource(file, { maxBytes: LARGEST, shownAs: file })
    .then(({ text }): unknown => JSON.parse(text))
    .catch(() => undefined);
  if (isDeepStrictEqual(old, JSON.parse(fresh))) return false;
  await writeAtomic(file, fresh);
  return true;
}
