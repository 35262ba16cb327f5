import type { Step } from '../../demo/steps.js';
import { onlyDraws } from '../../demo/traits.js';
import { ShowrunnerError } from '../../support/errors.js';
import type { Run } from '../run.js';
import type { DraftEditor } from './editor.js';

/** What a failed step left behind. */
export interface Disturbance {
  /** The steps before it sent something to the app, which a replay would send again. */
  afterWrites: boolean;
}

/** Call before a step. If that fails, the answer tells whether it changed the page. */
export async function watchStep(
  { stage }: Run,
  step: Step,
): Promise<() => Promise<Disturbance | undefined>> {
  const look = (): Promise<string | undefined> => stage.likeness().catch(() => undefined);
  const { inputs, writes } = stage.footprint;
  const before = onlyDraws(step) ? undefined : await look();
  return async () => {
    // A page may also change by itself, which no replay would undo.
    if (stage.footprint.inputs === inputs || before === undefined) return undefined;
    return (await look()) === before ? undefined : { afterWrites: writes > 0 };
  };
}

/** Brings the page back to the draft's last step, or says why not. */
export async function putPageBack(
  editor: DraftEditor,
  { afterWrites }: Disturbance,
): Promise<void> {
  const { notes, runtime } = editor;
  const changed = 'The failed step had changed the page';
  if (afterWrites && !runtime.project.startsClean) {
    notes.push(
      `${changed}, and it could not be put back: without a sandbox, a replay would store the earlier steps' data twice. The page is no longer what a replay will see. To replay all the same, use demo_edit to undo a step.`,
    );
    return;
  }
  try {
    await editor.stage(editor.requireDraft());
    notes.push(`${changed}, so the draft was replayed to put it back; earlier refs are void.`);
  } catch (error) {
    if (!(error instanceof ShowrunnerError)) throw error;
    notes.push(`${changed}, and it could not be put back by a replay: ${error.message}`);
  }
}
