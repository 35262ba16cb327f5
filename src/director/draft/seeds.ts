import { loadSeed, reserveSeed } from '../../project/seeds.js';
import type { SeedResult } from '../../seed/run.js';
import { ShowrunnerError } from '../../support/errors.js';
import { shownPath } from '../../support/paths.js';
import type { Source } from '../../support/problems.js';
import { knownSecrets } from '../../support/secrets.js';
import { seedProject } from '../seeding.js';
import type { DraftSeed } from './draft.js';
import type { DraftEditor } from './editor.js';

export interface SeedCall {
  name?: string;
  script?: string;
  now?: string;
  dryRun?: boolean;
  saveAs?: string;
  overwrite?: boolean;
  onProgress?: (fraction: number) => void;
}

/** An agent's script, which may be saved later: a password that is a known secret gets its variable's name. */
export function inlineSource(script: string): Source {
  const secrets = knownSecrets(process.env);
  const text = script.replace(
    /\b(bcrypt|argon2|pbkdf2)\(\s*"([^"]*)"\s*\)/g,
    (call, scheme, password) => {
      const [name] = secrets.find(([, value]) => value === password) ?? [];
      return name === undefined ? call : `${scheme}(env.${name})`;
    },
  );
  return { file: 'script', text };
}

/** A demo has one seed, so a script that adds to an earlier one joins it, and one that redoes it replaces it. */
function combine(earlier: DraftSeed | undefined, later: DraftSeed): DraftSeed {
  if (!earlier) return later;
  const symbols = Object.keys(earlier.cast);
  const redoes =
    later.source.text.includes(earlier.source.text.trim()) ||
    (symbols.length > 0 && symbols.every((symbol) => symbol in later.cast));
  if (redoes || later.name !== undefined) return later;
  return {
    source: inlineSource(`${earlier.source.text.trimEnd()}\n\n${later.source.text}`),
    cast: { ...earlier.cast, ...later.cast },
    tables: { ...earlier.tables, ...later.tables },
    now: earlier.now ?? later.now,
  };
}

/** Brings back a sandbox's data that was given up, so that a seed or a query meets what it expects. */
export async function restoreData(editor: DraftEditor): Promise<void> {
  const { lease, runtime, draft, loose, signal } = editor;
  if (!runtime.project.sandbox || lease.isHolding) return;
  if (draft?.unsaved) await editor.current();
  else if (loose && !draft) {
    await lease.hold(signal);
    const { cast } = await seedProject(runtime, { source: loose.source, now: loose.now, signal });
    editor.fresh = Object.assign(loose, { cast });
  }
}

/** Runs a seed for an agent, and remembers it for the draft that will rely on it. */
export async function runDraftSeed(editor: DraftEditor, call: SeedCall): Promise<SeedResult> {
  const { runtime, lease, notes, signal } = editor;
  const { project } = runtime;
  const { script, now, dryRun, saveAs } = call;
  if ((call.name === undefined) === (script === undefined)) {
    throw new ShowrunnerError(
      'USAGE',
      'Give either name (a saved seed) or script, not both or neither.',
    );
  }
  const source =
    script === undefined ? await loadSeed(project, call.name ?? '') : inlineSource(script);
  const place =
    saveAs === undefined
      ? undefined
      : await reserveSeed(project, saveAs, source.text, call.overwrite);

  await restoreData(editor);
  const startsClean = project.sandbox && !lease.isHolding;
  if (!dryRun) await lease.hold(signal);
  const name = place?.name ?? call.name;
  const lastsAs = project.sandbox ? undefined : name;
  // A dry run beside an open draft tries the script as a `seed` step would run it.
  const run = dryRun && editor.isStaged ? await editor.current() : undefined;
  const result = await seedProject(runtime, {
    source,
    lastsAs,
    now: now ?? (run && new Date(run.stage.clock.now())),
    earlier: run?.cast,
    dryRun,
    signal,
    onProgress: call.onProgress,
  });
  await place?.save();
  if (place) notes.push(`Saved as ${shownPath(project.dir, place.file)}.`);
  if (dryRun) return result;

  const seed = {
    name,
    source,
    cast: result.cast,
    tables: result.tables,
    now,
  };
  const { draft } = editor;
  // Once a draft has taken the earlier scripts, the next one begins anew.
  editor.loose = combine(draft || startsClean ? editor.fresh : editor.loose, seed);
  if (!draft || !project.sandbox || startsClean || editor.fresh) editor.fresh = editor.loose;
  if (draft?.unsaved) {
    const joined = combine(draft.seed, seed);
    await editor.keep({ ...draft, seed: joined, demo: { ...draft.demo, seed: joined.name } });
    editor.recast(joined);
    notes.push("This is now part of the open draft's seed, which runs before its first step.");
  }
  if (project.sandbox) {
    notes.push(
      'Sandbox: these rows last until the demo is saved or the server stops. The demo runs the seed again.',
    );
  }
  return result;
}

/** Why a seed would fail on the data as it is now, if it would. */
export async function rerunError(
  editor: DraftEditor,
  seed: DraftSeed,
): Promise<string | undefined> {
  const { source, now } = seed;
  try {
    await seedProject(editor.runtime, { source, now, dryRun: true, signal: editor.signal });
    return undefined;
  } catch (error) {
    if (!(error instanceof ShowrunnerError) || error.code !== 'SEED_FAILED') throw error;
    return error.message.split('\n')[0];
  }
}
