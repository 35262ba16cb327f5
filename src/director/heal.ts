import { inline } from '../demo/yaml/write.js';
import type { DemoFile } from '../project/demos.js';
import { LocatedError, ShowrunnerError } from '../support/errors.js';
import type { Problem } from '../support/problems.js';
import { DemoFailure } from './replay.js';
import type { Runtime } from './runtime.js';
import { Healer, type Repair } from '../heal/healer.js';
import { NoteCollector } from '../heal/note-collector.js';
import { keyOf, readNotes, type Notebook } from '../heal/notes.js';
import { patchFor } from '../heal/patch.js';
import { idleBlurs, warningsAfter, type Pass } from '../heal/warnings.js';
import type { Hooks } from '../heal/hooks.js';

/** Runs a demo from its seed to its last step. */
export type Replay = (file: DemoFile, hooks: Hooks) => Promise<void>;

async function conclude(runtime: Runtime, pass: Pass, repairs: Repair[] = []): Promise<void> {
  for (const { file, line, column, message } of warningsAfter(pass, repairs)) {
    runtime.notice(`${file}:${line}:${column}: warning: ${message}`);
  }
  await pass.collector.store(runtime, pass.file, pass.performed);
}

async function passOf(
  { secrets }: Runtime,
  file: DemoFile,
  notebook: Notebook,
  replay: Replay,
): Promise<Pass> {
  const collector = new NoteCollector();
  await replay(file, collector.hooks);
  return { file, performed: file.demo, collector, notebook, secrets };
}

/** Replays a demo and, if it passes, notes its elements for a later repair. */
export async function replayAndNote(
  runtime: Runtime,
  file: DemoFile,
  replay: Replay,
): Promise<void> {
  await conclude(
    runtime,
    await passOf(runtime, file, await readNotes(runtime.project, file), replay),
  );
}

function unwritten(file: DemoFile, repairs: Repair[]): string {
  const lines = repairs.map(
    ({ at, target, mended }) =>
      `\n  line ${file.problem(at, '').line}: ${inline(target)} -> ${inline(mended)}`,
  );
  return `Nothing was changed. The run had ${lines.length > 1 ? 'these repairs' : 'this repair'} in place:${lines.join('')}`;
}

/** A repair would turn a red build green, and the next video would show what the blur was to hide. */
function brokenBlur(pass: Pass): Problem | undefined {
  const blur = idleBlurs(pass).find(({ target }) => pass.notebook.blurs[keyOf(target)] !== false);
  const message =
    'not healed: this blur matches nothing, and the page has changed, so what it hid may be in plain view. Correct its target by hand.';
  return blur && pass.file.problem(blur.at, message);
}

/**
 * Replays a demo, and mends the broken targets whose elements are certain. The file changes only
 * once the whole demo has passed with them. Answers with the diff, if there is one.
 */
export async function heal(
  runtime: Runtime,
  file: DemoFile,
  replay: Replay,
): Promise<string | undefined> {
  const { project, secrets } = runtime;
  const notebook = await readNotes(project, file);
  let repairs: Repair[] = [];
  const run = async (healer: Healer): Promise<Healer> => {
    repairs = healer.repairs;
    await replay(file, healer.hooks);
    return healer;
  };
  try {
    const first = new Healer(file.demo, notebook, secrets);
    const { performed, collector } = await run(first).catch((error: unknown) => {
      if (!(error instanceof DemoFailure) || first.strays.length === 0) throw error;
      if (!project.sandbox) {
        runtime.notice(
          `No sandbox: ${file.name} runs a second time to try a repair, so the app gets its writes twice.`,
        );
      }
      return run(new Healer(file.demo, notebook, secrets, [...first.repairs, ...first.strays]));
    });
    let pass: Pass = { file, performed, collector, notebook, secrets };
    if (repairs.length === 0) return void (await conclude(runtime, pass));
    const blur = brokenBlur(pass);
    if (blur) throw new LocatedError('TARGET_MISSING', [blur]);
    const patch = patchFor(file, repairs);
    // Where a run costs the app nothing, the new text is also proved as any later check will run it.
    if (project.sandbox) pass = await passOf(runtime, patch.file, notebook, replay);
    await patch.apply();
    await conclude(runtime, { ...pass, file: patch.file }, repairs);
    return patch.diff;
  } catch (error) {
    if (error instanceof ShowrunnerError && repairs.length > 0)
      error.message += `\n${secrets.redact(unwritten(file, repairs))}`;
    throw error;
  }
}
