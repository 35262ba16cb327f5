import { DEFAULT_VIEWPORT, type Demo, type Viewport } from '../../demo/demo.js';
import { usesRef } from '../../demo/step-targets.js';
import type { Step } from '../../demo/steps.js';
import { loadDemo } from '../../project/demos.js';
import { loadSeed } from '../../project/seeds.js';
import { ShowrunnerError } from '../../support/errors.js';
import { RunFailure, type Run } from '../run.js';
import type { Draft, DraftSeed } from './draft.js';
import { generalize, hideSecrets } from '../../seed/generalize.js';
import { describeFailure, type DraftEditor } from './editor.js';
import { inlineSource, rerunError } from './seeds.js';

/** With `from`, each of the others replaces what the saved demo has. */
export interface StartCall {
  from?: string;
  title?: string;
  startAt?: string;
  /** A saved seed's name, a script, or "" for none. */
  seed?: string;
  now?: string;
  viewport?: Viewport;
  setup?: Step[];
}

async function chooseSeed(
  editor: DraftEditor,
  wanted: string | undefined,
): Promise<DraftSeed | undefined> {
  const { loose, runtime } = editor;
  if (wanted === undefined) {
    if (loose && !runtime.project.sandbox)
      loose.runsOnce ??= (await rerunError(editor, loose)) !== undefined;
    return loose;
  }
  if (wanted === '') return undefined;
  const name = wanted.includes('{') ? undefined : wanted;
  const source = name === undefined ? inlineSource(wanted) : await loadSeed(runtime.project, name);
  if (loose?.source.text.trim() === source.text.trim()) {
    return Object.assign(loose, { name: name ?? loose.name, runsOnce: false });
  }
  return { name, source, cast: {}, tables: {} };
}

/** Opens a draft, new or from a saved demo. If that fails, the earlier draft is still the draft. */
export async function startDraft(editor: DraftEditor, call: StartCall): Promise<Run> {
  const { from, ...changes } = call;
  if (call.setup?.some(usesRef)) {
    const advice = 'Start without it, then use browser_steps with off_camera: true.';
    throw new ShowrunnerError(
      'USAGE',
      `setup runs on a new page, so it cannot take a ref. ${advice}`,
    );
  }
  const saved = from === undefined ? undefined : await loadDemo(editor.runtime.project, from);
  const base: Demo = saved?.demo ?? {
    startAt: '/',
    viewport: DEFAULT_VIEWPORT,
    setup: [],
    steps: [],
  };
  const seed = await chooseSeed(editor, call.seed ?? (saved && (base.seed ?? '')));
  const origins = { seed: seed?.runsOnce ? undefined : seed, env: process.env };
  const draft: Draft = {
    demo: {
      ...base,
      title: hideSecrets(call.title, process.env) ?? base.title,
      startAt: call.startAt === undefined ? base.startAt : generalize(call.startAt, origins, 'url'),
      seed: seed?.name,
      now: call.now ?? (saved ? base.now : seed?.now),
      viewport: call.viewport ?? base.viewport,
      setup: call.setup ? generalize(call.setup, origins) : base.setup,
    },
    seed,
    origin: saved && { name: saved.name, source: saved.source },
    unsaved: !saved || Object.values(changes).some((change) => change !== undefined),
  };

  const isStanding = seed === editor.loose && call.seed === undefined && !saved;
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
