import { escapeText } from '../../demo/interpolate.js';
import type { Step } from '../../demo/steps.js';
import { isNarration, traitsOf } from '../../demo/traits.js';
import { shortAddress } from '../addresses.js';
import { RunFailure, type Run } from '../run.js';
import type { Draft } from './draft.js';
import { generalize } from '../../seed/generalize.js';
import { originsOf, performSteps, type Performed } from './perform.js';
import { describeFailure, type DraftEditor } from './editor.js';

const hasBegun = ({ demo }: Draft): boolean => !demo.steps.every(isNarration);

function addressOfPage(run: Run, draft: Draft): string {
  const address = escapeText(shortAddress(run.stage.page.url(), run.baseUrl));
  return generalize(address, originsOf(draft), 'url');
}

/** Whether the page still asks who is there, so that more of the sign-in is to come. */
async function asksForPassword(run: Run): Promise<boolean> {
  const fields = run.stage.page.locator('input[type=password], input[autocomplete=one-time-code]');
  return (await fields.filter({ visible: true }).count()) > 0;
}

/**
 * Does steps and adds them to the draft's setup. A replay does them first and then opens
 * `start_at`, so the page or `start_at` is brought in line with that.
 */
export async function performOffCamera(editor: DraftEditor, steps: Step[]): Promise<Performed> {
  const run = await editor.current();
  const before = editor.requireDraft();
  const { opening } = editor;
  // A replay's setup begins on a blank page, and goes on from wherever its last step led.
  const continues = before.demo.setup.length > 0 && opening?.leftOffCamera && !hasBegun(before);
  if (!continues && steps[0]?.kind !== 'goto' && steps.some((step) => step.kind !== 'blur')) {
    const goto: Step = { kind: 'goto', url: addressOfPage(run, before) };
    await editor.keep({
      ...before,
      demo: { ...before.demo, setup: [...before.demo.setup, goto] },
    });
    const asked = new URL(run.addressOf(before.demo.startAt), run.baseUrl).href;
    if (opening)
      opening.isSignInPage = asked === run.stage.page.url() && (await asksForPassword(run));
  }
  const performed = await performSteps(editor, run, steps, 'setup');
  const last = performed.done.at(-1)?.step;
  if (!last) {
    await editor.keep(before);
    return performed;
  }
  if (hasBegun(before)) return replayWithSetup(editor, before, performed);

  if (opening) opening.leftOffCamera = true;
  const submitted = !performed.failure && traitsOf(last).submits;
  if (
    opening &&
    submitted &&
    !opening.isSignInPage &&
    !run.stage.dialogOpen &&
    !(await asksForPassword(run))
  ) {
    const url = before.demo.startAt;
    if (new URL(run.addressOf(url), run.baseUrl).href !== run.stage.page.url()) {
      await run.perform({ kind: 'goto', url }, { offCamera: true });
      editor.notes.push(`Then start_at (${url}) was opened, as a replay will.`);
    }
    opening.url = run.stage.page.url();
  }
  return performed;
}

/** Setup runs before steps that have already happened, so only a replay shows that it fits. */
async function replayWithSetup(
  editor: DraftEditor,
  before: Draft,
  performed: Performed,
): Promise<Performed> {
  const draft = editor.requireDraft();
  try {
    await editor.stage(draft);
    editor.notes.push(
      'Setup runs before the first step, so the draft was replayed; earlier refs are void.',
    );
    editor.noteRepeats(draft);
    return performed;
  } catch (error) {
    await editor.keep(before);
    if (!(error instanceof RunFailure)) throw error;
    const failure = `With these in its setup the draft does not replay, so they were not added. ${describeFailure(error)}`;
    return { done: [], failure };
  }
}

/** Before the camera rolls: where off-camera steps have left the page, the demo starts. */
export async function alignStart(editor: DraftEditor): Promise<void> {
  const { opening } = editor;
  if (!opening?.leftOffCamera || !editor.isStaged || hasBegun(editor.requireDraft())) return;
  const run = await editor.current();
  const draft = editor.requireDraft();
  const url = run.stage.page.url();
  if (url === opening.url) return;
  opening.url = url;
  // Without a base URL, start_at is all that says where the app is.
  const address = addressOfPage(run, draft);
  const keepsOrigin = !editor.runtime.project.baseUrl && address.startsWith('/');
  const startAt = keepsOrigin ? run.baseUrl + address : address;
  await editor.keep({ ...draft, demo: { ...draft.demo, startAt } });
  editor.notes.push(`start_at is now ${startAt}, where the off-camera steps led.`);
}

/** Does steps for the audience. */
export async function performOnCamera(editor: DraftEditor, steps: Step[]): Promise<Performed> {
  const run = await editor.current();
  await alignStart(editor);
  return performSteps(editor, run, steps, 'steps');
}
