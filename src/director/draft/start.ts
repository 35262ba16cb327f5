import { demoWith } from '../../demo/header-values.js';
import { usesRef } from '../../demo/step-targets.js';
import type { Step } from '../../demo/steps.js';
import { loadDemo } from '../../project/demos.js';
import { ShowrunnerError } from '../../support/errors.js';
import { RunFailure, type Run } from '../run.js';
import type { Draft, DraftSeed } from './draft.js';
import { generalize } from '../../seed/generalize.js';
import { describeFailure, type DraftEditor } from './editor.js';
import { originsOf } from './perform.js';
import { rerunError } from './seeds.js';
import { seedFor, setKeys, type KeyChanges } from './set-keys.js';

/** With `from`, each of the others replaces what the saved demo has. */
export interface StartCall {
  from?: string;
  keys: KeyChanges;
  setup?: Step[];
}

/** What `seed_run` has run, for a draft that names no seed. */
async function standingSeed(editor: DraftEditor): Promise<DraftSeed | undefined> {
  const { loose, runtime } = editor;
  if (loose && !runtime.project.startsClean)
    loose.runsOnce ??= (await rerunError(editor, loose)) !== undefined;
  return loose;
}

/** Opens a draft, new or from a saved demo. If that fails, the earlier draft is still the draft. */
export async function startDraft(editor: DraftEditor, call: StartCall): Promise<Run> {
  const { from, keys, setup } = call;
  if (setup?.some(usesRef)) {
    const advice = 'Start without it, then use browser_steps with off_camera: true.';
    throw new ShowrunnerError(
      'USAGE',
      `setup runs on a new page, so it cannot take a ref. ${advice}`,
    );
  }
  const saved = from === undefined ? undefined : await loadDemo(editor.runtime.project, from);
  const isPlain = editor.runtime.project.config.video.look === 'plain';
  const header = isPlain ? {} : { video: { look: 'film' } };
  const base = saved?.demo ?? demoWith(header, { setup: [], steps: [] });
  const isStanding = keys.seed === undefined && !saved;
  const seed = await (isStanding
    ? standingSeed(editor)
    : seedFor(editor, keys.seed === undefined ? (base.seed ?? '') : ''));
  const opened: Draft = {
    demo: { ...base, seed: seed?.name },
    seed,
    origin: saved && { name: saved.name, source: saved.source },
    unsaved: !saved || [setup, ...Object.values(keys)].some((change) => change !== undefined),
  };
  const draft = await setKeys(editor, opened, keys);
  if (!saved) draft.demo.now ??= draft.seed?.now;
  if (setup) draft.demo.setup = generalize(setup, originsOf(draft));
  if (setup && !('keep_page' in keys)) delete draft.demo.keepPage;

  const run = await editor.stage(draft, { reseed: !isStanding }).catch((error: unknown) => {
    if (!(error instanceof RunFailure)) throw error;
    const mend = saved ? ' Try demo_play with check and heal, or edit the file.' : '';
    throw new ShowrunnerError(
      error.code,
      `${describeFailure(error)}\nNo draft was started.${mend}`,
    );
  });
  const earlier = editor.draft;
  if (earlier?.unsaved && earlier.demo.steps.length > 0) await editor.setAside(earlier);
  await editor.keep(draft);
  editor.notes.push(...run.notes);
  if (saved) editor.noteRepeats(draft);
  return run;
}
