import { withKeys } from '../../demo/header-values.js';
import { loadSeed } from '../../project/seeds.js';
import { generalize, hideSecrets } from '../../seed/generalize.js';
import { ShowrunnerError } from '../../support/errors.js';
import type { Draft, DraftSeed } from './draft.js';
import type { DraftEditor } from './editor.js';
import { originsOf } from './perform.js';
import { inlineSource } from './seeds.js';

/** Header keys in file syntax. `seed` may also be a script. `null` removes a key. */
export type KeyChanges = Record<string, unknown>;

/** The seed that a name or a script stands for. The one that `seed_run` ran keeps its cast. */
export async function seedFor(editor: DraftEditor, wanted: string): Promise<DraftSeed | undefined> {
  const { loose, runtime } = editor;
  if (wanted === '') return undefined;
  const name = wanted.includes('{') ? undefined : wanted;
  const source = name === undefined ? inlineSource(wanted) : await loadSeed(runtime.project, name);
  if (loose?.source.text.trim() === source.text.trim()) {
    return Object.assign(loose, { name: name ?? loose.name, runsOnce: false });
  }
  return { name, source, cast: {}, tables: {} };
}

/** The draft with its header changed. Nothing is run or kept. */
export async function setKeys(
  editor: DraftEditor,
  draft: Draft,
  changes: KeyChanges,
): Promise<Draft> {
  if ('steps' in changes || 'setup' in changes) {
    const advice = 'Change steps with at, remove and insert; add off_camera for the setup.';
    throw new ShowrunnerError('USAGE', `set takes the keys above the steps. ${advice}`);
  }
  const { seed: wanted, ...others } = changes;
  const demo = withKeys(draft.demo, hideSecrets(others, process.env));
  const result = { ...draft, demo };
  if (wanted !== undefined) {
    const { seed = '' } = withKeys(demo, { seed: wanted === '' ? null : wanted });
    result.seed = await seedFor(editor, seed);
    demo.seed = result.seed?.name;
  }
  if (changes.start_at) demo.startAt = generalize(demo.startAt, originsOf(result), 'url');
  if (demo.startAt !== draft.demo.startAt && !('keep_page' in changes)) delete demo.keepPage;
  return result;
}
