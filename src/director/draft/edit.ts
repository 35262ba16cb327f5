import type { Demo } from '../../demo/demo.js';
import { differOnPage } from '../../demo/header-values.js';
import { interpolate } from '../../demo/interpolate.js';
import { LIMITS } from '../../demo/limits.js';
import { printStep } from '../../demo/print.js';
import { targetsOf, usesRef } from '../../demo/step-targets.js';
import type { Step } from '../../demo/steps.js';
import { isNarration, mayWrite, onlyDraws } from '../../demo/traits.js';
import { ShowrunnerError } from '../../support/errors.js';
import { counted } from '../../support/wording.js';
import { baseUrlOf } from '../addresses.js';
import { joinCasts } from '../casts.js';
import { RunFailure } from '../run.js';
import type { Draft } from './draft.js';
import { portable, withoutRefs } from './perform.js';
import { describeFailure, type DraftEditor } from './editor.js';
import { setKeys, type KeyChanges } from './set-keys.js';

export interface EditCall {
  undo?: number;
  /** A step's number, from 1. One past the last appends, as does `insert` without it. */
  at?: number;
  remove?: number;
  insert?: Step[];
  set?: KeyChanges;
  section: 'setup' | 'steps';
}

function refuse(message: string): never {
  throw new ShowrunnerError('USAGE', `${message} The draft is unchanged.`);
}

/** The demo after `undo`, which comes first. Beside another edit of the setup, it means the steps on camera. */
function afterUndo(
  demo: Demo,
  { undo = 0, at, insert, section }: EditCall,
): { demo: Demo; undone: Step[] } {
  const from = (at ?? insert) !== undefined && demo.steps.length > 0 ? 'steps' : section;
  const list = demo[from];
  if (undo > list.length)
    refuse(`The draft has ${counted(list.length, 'step')}, so ${undo} cannot be undone.`);
  const kept = list.length - undo;
  return { demo: { ...demo, [from]: list.slice(0, kept) }, undone: list.slice(kept) };
}

/** The stretch of a list that an edit replaces. */
function spanOf(
  { undo, remove, insert, set = {}, at }: EditCall,
  length: number,
): { start: number; count: number } {
  const has = `The draft has ${counted(length, 'step')}`;
  if ((at ?? remove ?? insert) === undefined && (undo || Object.keys(set).length > 0))
    return { start: 0, count: 0 };
  if (insert && !remove) at ??= length + 1;
  if (at === undefined)
    return refuse('Give undo (a count), at (a step number) with remove or insert, or set.');
  if (!remove && !insert?.length) refuse('With at, give remove (a count), insert (steps) or both.');
  if (at - 1 + (remove ?? 0) > length)
    refuse(`${has}, numbered from 1, and this reaches past the last.`);
  if (length + (insert?.length ?? 0) > LIMITS.steps)
    refuse(`A demo can have ${LIMITS.steps} steps.`);
  return { start: at - 1, count: remove ?? 0 };
}

/** Refs belong to the page as it is now, so they are made durable before a replay replaces it. */
async function durableSteps(editor: DraftEditor, draft: Draft, steps: Step[]): Promise<Step[]> {
  const result: Step[] = [];
  for (const given of steps) {
    const step = portable(given, draft, baseUrlOf(editor.runtime.project, draft.demo));
    if (!usesRef(step)) result.push(step);
    else result.push(withoutRefs(step, await (await editor.current()).durable(step), draft));
  }
  return result;
}

/** Whether an edit changes nothing but narration, and how rings and zooms treat the targets that they had. */
function onlyRewords(removed: Step[], inserted: Step[]): boolean {
  const [old, fresh] = [removed, inserted].map((steps) => steps.filter((it) => !isNarration(it)));
  const aims = (steps: Step[]): string =>
    JSON.stringify(steps.map((step) => [step.kind, targetsOf(step), 'optional' in step]));
  return old!.every(onlyDraws) && aims(old!) === aims(fresh!);
}

/** Shows the subtitle that the edited draft ends on. */
async function renarrate(editor: DraftEditor, { demo }: Draft): Promise<void> {
  if (!editor.isStaged) return;
  const run = await editor.current();
  const last = demo.steps.findLast((step) => step.kind === 'subtitle');
  if (!run.stage.dialogOpen)
    await run.perform(last ?? { kind: 'subtitle', text: null }, { hurry: true });
}

/** Changes the draft, and brings page and data in line. An edit that does not replay changes nothing. */
export async function editDraft(
  editor: DraftEditor,
  call: EditCall,
): Promise<{ replayed: boolean }> {
  const before = editor.requireDraft();
  const { notes, runtime } = editor;
  const { demo: rest, undone } = afterUndo(before.demo, call);
  const list = rest[call.section];
  const { start, count } = spanOf(call, list.length);
  const reset = await setKeys(editor, before, call.set ?? {});
  const inserted = await durableSteps(editor, before, call.insert ?? []);
  const removed = [...list.slice(start, start + count), ...undone];
  const demo = {
    ...reset.demo,
    setup: rest.setup,
    steps: rest.steps,
    [call.section]: list.toSpliced(start, count, ...inserted),
  };
  const after: Draft = { ...reset, demo, unsaved: true };
  const reseed = after.seed !== before.seed || demo.now !== before.demo.now;
  // What `seed_run` added to the draft's seed has so far run after the steps, not before them.
  const isReordered = call.set?.seed !== undefined && runtime.project.startsClean;

  if (
    !reseed &&
    !isReordered &&
    !differOnPage(before.demo, demo) &&
    onlyRewords(removed, inserted)
  ) {
    // Throws if a new subtitle names something that the cast lacks.
    interpolate(inserted, {
      cast: joinCasts(before.seed, before.added).cast,
      env: process.env,
      secrets: runtime.secrets,
    });
    await renarrate(editor, after);
    await editor.keep(after);
    return { replayed: false };
  }
  try {
    await editor.stage(after, { reseed });
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    // A draft that did not replay before the edit either says so at its next use.
    await editor.stage(before).catch(() => {});
    editor.noteRepeats(before);
    const message = `The edited draft does not replay. ${describeFailure(error)}\nThe draft is as it was.`;
    throw new ShowrunnerError(error.code, message);
  }
  await editor.keep(after);
  if (runtime.project.startsClean) notes.push('The data was put back and the draft replayed.');
  else {
    const kept = removed.filter(mayWrite).map(printStep).join('; ');
    notes.push(
      `No sandbox, so the data was not put back: the app has kept whatever it stored for the earlier take${kept ? `, including ${kept}` : ''}.`,
    );
    editor.noteRepeats(after);
  }
  return { replayed: true };
}
