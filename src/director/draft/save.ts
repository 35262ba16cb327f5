import { referencesIn } from '../../demo/interpolate.js';
import { printDemo } from '../../demo/print.js';
import { rewriteDemo } from '../../demo/rewrite.js';
import { approve, redactorAfter } from '../../heal/approve.js';
import { readLockToReplace } from '../../heal/lock-file.js';
import { demoCollection } from '../../project/demos.js';
import type { Project } from '../../project/project.js';
import { schemaAddress } from '../../project/schema-address.js';
import { reserveSeed } from '../../project/seeds.js';
import { placeInCollection, type Entry } from '../../project/collection.js';
import { ShowrunnerError } from '../../support/errors.js';
import { shownPath } from '../../support/paths.js';
import { writeAtomic } from '../../support/write-atomic.js';
import { rememberSeeded } from '../casts.js';
import { adviceOn } from './advice.js';
import { alignStart } from './add-steps.js';
import type { Draft } from './draft.js';
import type { DraftEditor } from './editor.js';
import { rerunError } from './seeds.js';

/** Saves a script under the demo's name, or the next free one: other demos may use a seed that is there. */
async function saveInlineSeed(project: Project, name: string, script: string): Promise<Entry> {
  for (let attempt = 1; ; attempt++) {
    try {
      const place = await reserveSeed(project, attempt === 1 ? name : `${name}_${attempt}`, script);
      await place.save();
      return place;
    } catch (error) {
      if (!(error instanceof ShowrunnerError) || error.code !== 'ALREADY_EXISTS') throw error;
    }
  }
}

/** The draft with its seed on disk, and named in the demo unless that would only break it. */
async function withSavedSeed(editor: DraftEditor, draft: Draft, name: string): Promise<Draft> {
  const { project } = editor.runtime;
  const { notes } = editor;
  if (!draft.seed) return draft;
  const seed = { ...draft.seed };
  if (seed.name === undefined) {
    const place = await saveInlineSeed(project, name, seed.source.text);
    seed.name = place.name;
    if (!project.sandbox) await rememberSeeded(project, place.name, seed);
    notes.push(`Its seed is saved as ${shownPath(project.dir, place.file)}.`);
  }
  const isLeftOut = seed.runsOnce && !draft.added && referencesIn(draft.demo).symbols.length === 0;
  const fix = 'Open the script with delete_ commands that remove its own rows';
  if (isLeftOut) {
    notes.push(
      `The seed cannot run twice, so the demo does not run it and relies on the rows that are there. ${fix}, then add "seed: ${seed.name}" to the demo.`,
    );
  } else if (!project.startsClean) {
    const error = await rerunError(editor, seed);
    if (error) notes.push(`Every replay runs the seed, and now it would fail: ${error} ${fix}.`);
  }
  return { ...draft, seed, demo: { ...draft.demo, seed: isLeftOut ? undefined : seed.name } };
}

/** Where a saved demo is not replayed, the draft's own run is the one to approve. */
async function lockDraft(editor: DraftEditor, place: Entry, { demo }: Draft): Promise<void> {
  const { collector, runtime } = editor;
  const lock = await readLockToReplace(runtime.project, place, demo);
  const redactor = redactorAfter(demo, collector, runtime.secrets);
  await approve({ ...place, demo }, { performed: demo, collector, lock, redactor });
}

/** Writes the draft to demos/, whole or not at all. */
export async function saveDraft(
  editor: DraftEditor,
  name: string,
  overwrite = false,
): Promise<Entry> {
  const { project } = editor.runtime;
  editor.requireDraft();
  const place = await placeInCollection(demoCollection(project), name);
  const file = shownPath(project.dir, place.file);
  if (place.exists && !overwrite) {
    throw new ShowrunnerError(
      'ALREADY_EXISTS',
      `${file} already exists. Choose another name, or pass overwrite: true.`,
    );
  }
  await alignStart(editor);
  const draft = await withSavedSeed(editor, editor.requireDraft(), place.name);
  const text = draft.origin
    ? rewriteDemo(draft.origin.source, draft.demo)
    : printDemo(draft.demo, { schema: await schemaAddress(project) });
  await writeAtomic(place.file, text, { overwrite });
  if (!project.startsClean) await lockDraft(editor, place, draft);
  await editor.keep({
    ...draft,
    origin: { name: place.name, source: { file, text } },
    unsaved: false,
  });
  editor.notes.push(...adviceOn(draft.demo));
  return place;
}
