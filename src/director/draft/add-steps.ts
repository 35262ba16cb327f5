import type { Demo } from '../../demo/demo.js';
import { escapeText } from '../../demo/interpolate.js';
import type { Step } from '../../demo/steps.js';
import { isNarration, traitsOf } from '../../demo/traits.js';
import { generalize } from '../../seed/generalize.js';
import { shortAddress } from '../addresses.js';
import { RunFailure, type Run } from '../run.js';
import type { Draft } from './draft.js';
import { describeFailure, type DraftEditor } from './editor.js';
import { originsOf, performSteps, type Performed } from './perform.js';
import { putPageBack } from './put-back.js';

const SIGN_IN_PATH = /(?:\b|_)(?:log|sign)[-_]?in\b/i;

const hasBegun = ({ demo }: Draft): boolean => !demo.steps.every(isNarration);
/** It neither needs a page nor changes the one that is there. */
const needsNoPage = ({ kind }: Step): boolean => kind === 'blur' || kind === 'request';

function addressOfPage(run: Run, draft: Draft): string {
  const address = escapeText(shortAddress(run.stage.page.url(), run.baseUrl));
  return generalize(address, originsOf(draft), 'url');
}

function startUrl(run: Run, { demo }: Draft): URL {
  return new URL(run.addressOf(demo.startAt), run.baseUrl);
}

function change(editor: DraftEditor, keys: Partial<Demo>): Promise<void> {
  const draft = editor.requireDraft();
  return editor.keep({ ...draft, demo: { ...draft.demo, ...keys } });
}

/** Whether the page asks who is there. */
async function isSignIn({ stage }: Run): Promise<boolean> {
  if (stage.dialogOpen) return false;
  if (SIGN_IN_PATH.test(new URL(stage.page.url()).pathname)) return true;
  const fields = stage.page.locator('input[type=password], input[autocomplete=one-time-code]');
  return (await fields.filter({ visible: true }).count()) > 0;
}

/** Does setup steps. If the last one completed a sign-in, `signedInAt` is the page of the form. */
async function performSetup(
  editor: DraftEditor,
  run: Run,
  steps: Step[],
): Promise<Performed & { signedInAt?: string }> {
  const first = await performSteps(editor, run, steps.slice(0, -1), 'setup');
  if (first.failure) return first;
  const url = run.stage.page.url();
  const wasSignIn = traitsOf(steps.at(-1)!).submits && (await isSignIn(run));
  const last = await performSteps(editor, run, steps.slice(-1), 'setup');
  const signedIn = wasSignIn && !last.failure && !run.stage.dialogOpen && !(await isSignIn(run));
  return { ...last, done: [...first.done, ...last.done], signedInAt: signedIn ? url : undefined };
}

/**
 * Does steps and adds them to the draft's setup. The demo then starts on the page as they left it;
 * only a sign-in is followed by `start_at`.
 */
export async function performOffCamera(editor: DraftEditor, steps: Step[]): Promise<Performed> {
  const run = await editor.current();
  const before = editor.requireDraft();
  const { setup, keepPage } = before.demo;
  const wasAtStart = run.stage.page.url() === startUrl(run, before).href;
  // A replay's setup begins on a blank page, and goes on from wherever its last step led.
  const continues = keepPage && !setup.every(needsNoPage) && !hasBegun(before);
  if (!continues && steps[0]?.kind !== 'goto' && !steps.every(needsNoPage))
    await change(editor, { setup: [...setup, { kind: 'goto', url: addressOfPage(run, before) }] });
  const { writes } = run.stage.footprint;
  const { signedInAt, ...performed } = await performSetup(editor, run, steps);
  // Every replay repeats the setup, so what it writes is no reason to hold one back.
  run.stage.footprint.writes = writes;

  if (performed.done.length === 0) await editor.keep(before);
  else if (hasBegun(before)) {
    const stayed = wasAtStart && run.stage.page.url() === startUrl(run, before).href;
    return replayWithSetup(editor, before, performed, stayed && !signedInAt);
  } else if (signedInAt) await openAfterSignIn(editor, run, signedInAt);
  else if (!performed.done.every(({ step }) => needsNoPage(step)))
    await change(editor, { keepPage: true });
  else if (!keepPage && performed.done.some(({ step }) => step.kind === 'request')) {
    const url = before.demo.startAt;
    await run.perform({ kind: 'goto', url }, { offCamera: true });
    editor.notes.push(`Then start_at (${url}) was opened, as a replay will.`);
  }
  if (performed.disturbance) await putPageBack(editor, { afterWrites: writes > 0 });
  return performed;
}

async function openAfterSignIn(editor: DraftEditor, run: Run, formUrl: string): Promise<void> {
  const start = startUrl(run, editor.requireDraft());
  if (start.href === formUrl || SIGN_IN_PATH.test(start.pathname)) await startHere(editor, run);
  const url = editor.requireDraft().demo.startAt;
  await change(editor, { keepPage: undefined });
  await run.perform({ kind: 'goto', url }, { offCamera: true });
  if (!(await isSignIn(run))) {
    editor.notes.push(`Then start_at (${url}) was opened, as a replay will.`);
    return;
  }
  // The app keeps its session in the page alone, or has refused the sign-in.
  await change(editor, { keepPage: true });
  await editor.closePage();
  await editor.current();
}

/**
 * Setup runs before steps that have already happened, so only a replay shows that it fits. What
 * was done on the first page (`stayed`) is kept in view, if the later steps can bear that.
 */
async function replayWithSetup(
  editor: DraftEditor,
  before: Draft,
  performed: Performed,
  stayed: boolean,
): Promise<Performed> {
  const draft = editor.requireDraft();
  const { setup, keepPage } = before.demo;
  const added = draft.demo.setup.slice(setup.length);
  const own = performed.done.map(({ step }) => step);
  const lastVisit = setup.findLastIndex((step) => step.kind === 'goto');
  const ways: Partial<Demo>[] = [
    keepPage && !own.every(needsNoPage) ? { setup: setup.toSpliced(lastVisit, 0, ...added) } : {},
  ];
  if (stayed && !own.every(needsNoPage))
    ways.unshift(keepPage ? { setup: [...setup, ...own] } : { keepPage: true });

  let failure = '';
  for (const way of ways) {
    const demo = { ...draft.demo, ...way };
    try {
      await editor.stage({ ...draft, demo });
    } catch (error) {
      await editor.keep(before);
      if (!(error instanceof RunFailure)) throw error;
      failure = `With these in its setup the draft does not replay, so they were not added. ${describeFailure(error)}`;
      continue;
    }
    await editor.keep({ ...draft, demo });
    const lost = way === ways.at(-1) ? ' Only what the app stored of them lasts.' : '';
    editor.notes.push(
      `Setup runs before the first step, so the draft was replayed; earlier refs are void.${own.every(needsNoPage) ? '' : lost}`,
    );
    editor.noteRepeats(draft);
    const done = own.map((step) => ({ step, number: demo.setup.indexOf(step) + 1 }));
    return { ...performed, done };
  }
  return { done: [], failure };
}

async function startHere(editor: DraftEditor, run: Run): Promise<void> {
  const draft = editor.requireDraft();
  if (run.stage.page.url() === startUrl(run, draft).href) return;
  // Without a base URL, start_at is all that says where the app is.
  const address = addressOfPage(run, draft);
  const keepsOrigin = !editor.runtime.project.baseUrl && address.startsWith('/');
  const startAt = keepsOrigin ? run.baseUrl + address : address;
  await change(editor, { startAt });
  editor.notes.push(`start_at is now ${startAt}, where the off-camera steps led.`);
}

/** Before the camera rolls: where off-camera steps have left the page, the demo starts. */
export async function alignStart(editor: DraftEditor): Promise<void> {
  const draft = editor.requireDraft();
  if (draft.demo.keepPage && editor.isStaged && !hasBegun(draft))
    await startHere(editor, await editor.current());
}

/** Does steps for the audience. */
export async function performOnCamera(editor: DraftEditor, steps: Step[]): Promise<Performed> {
  const run = await editor.current();
  const draft = editor.requireDraft();
  if (run.stage.dialogOpen && draft.demo.keepPage && !hasBegun(draft)) {
    const failure = 'A demo cannot start under a dialog. Answer it with off_camera: true.';
    return { done: [], failure };
  }
  await alignStart(editor);
  const performed = await performSteps(editor, run, steps, 'steps');
  if (performed.disturbance) await putPageBack(editor, performed.disturbance);
  return performed;
}
