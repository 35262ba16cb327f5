import { graphemesOf, PACING } from '../../demo/pacing.js';
import type { StepOf } from '../../demo/steps.js';
import { ShowrunnerError } from '../../support/errors.js';
import { edit, isTextControl, selectAll } from '../input/editing.js';
import { fire, focusedElement } from '../input/events.js';
import { chordAction, typeGrapheme } from '../input/keyboard.js';
import { sleep } from '../../dom/clock.js';
import { onScreen } from '../../dom/on-screen.js';
import { contentOf, hasArrived, type Content } from '../../dom/arrival.js';
import { caretToEnd, fieldOf, pick, PICKED_INPUTS } from '../../dom/fields.js';
import { findToActOn } from '../../dom/find.js';
import { isTag } from '../../dom/tree.js';
import { boxOf } from '../../dom/visible.js';
import { blocked, failure, type Actor, type Aimed } from './actor.js';

type Entry = Aimed & { text: string };

/** An editor learns of a new selection from an event that comes later. */
const selectionNoticed = (): Promise<void> => sleep(40);
/** How long an app may take to draw what was typed. */
const ARRIVAL_MS = 500;

function exampleFor(field: Element): string | undefined {
  return isTag(field, 'input') ? PICKED_INPUTS[field.type] : undefined;
}

function focusedField(): HTMLElement | undefined {
  const focused = focusedElement();
  return fieldOf(focused) === focused ? focused : undefined;
}

/** Clicks into the field. A click on a search box may open the real one, in a dialog. */
async function enter(actor: Actor, step: Aimed): Promise<HTMLElement> {
  let field = fieldOf(await actor.reach(step));
  const focusedBefore = focusedField();
  if (field && exampleFor(field)) {
    actor.overlay.cue({ kind: 'click', button: 'left' });
    return field;
  }
  if (field) actor.click();
  await selectionNoticed();
  if (focusedField() !== focusedBefore) field = focusedField() ?? field;
  if (field && !field.isConnected) field = fieldOf(await actor.find(step));
  if (!field) throw failure(step.target, 'is not a field or an editor');
  if (field.matches('[readonly], [aria-readonly=true]')) throw blocked(step.target, 'is read-only');
  field.focus({ preventScroll: true });
  return field;
}

function setPicked(actor: Actor, field: HTMLElement, { target, text }: Entry): void {
  actor.direction.commit();
  if (!pick(field, text))
    throw failure(target, `does not take "${text}"; give ${exampleFor(field)}`);
}

async function selectContent(field: HTMLElement): Promise<void> {
  // An editor that draws only the lines in view can select the rest only by its own shortcut.
  if (isTextControl(field)) selectAll(field);
  else chordAction('ControlOrMeta+a')?.();
  await selectionNoticed();
}

/** A field that has gone, as a chat's or a wizard's may, has taken the text. */
function confirmArrival(
  actor: Actor,
  field: Element,
  step: Entry,
  before: Content,
  append = false,
): Promise<void> {
  return actor.until(() => {
    const match = field.isConnected ? field : findToActOn(step.target)[0];
    const current = match && fieldOf(match);
    // Editors turn "1. " into a list, and so lose the number.
    const typed = isTextControl(field) ? step.text : step.text.replace(/^\d+\. /gm, '');
    if (!current || hasArrived(typed, before, contentOf(current), append)) return undefined;
    return failure(step.target, 'did not take the whole text');
  }, ARRIVAL_MS);
}

export async function fill(actor: Actor, step: Entry): Promise<void> {
  const field = await enter(actor, step);
  if (exampleFor(field)) return setPicked(actor, field, step);
  const before = contentOf(field);
  await selectContent(field);
  actor.direction.commit();
  if (step.text) edit('insertText', step.text);
  else if (before.value) edit('deleteContentBackward');
  if (isTextControl(field)) fire(field, 'Event', 'change');
  await confirmArrival(actor, field, step, before);
}

/** `progress` counts the characters that have gone in, so that typing can go on after a page load. */
export async function type(
  actor: Actor,
  step: Omit<StepOf<'type'>, 'kind'>,
  progress = { typed: 0 },
): Promise<void> {
  let field = await enter(actor, step);
  if (exampleFor(field)) return setPicked(actor, field, step);
  const before = contentOf(field);
  const rest = graphemesOf(step.text).slice(progress.typed);
  const append = step.append === true || progress.typed > 0;
  if (append) caretToEnd(field);
  else if (before.value) await selectContent(field);
  if (!append && before.value) edit('deleteContentBackward');
  await selectionNoticed();

  actor.overlay.cue({ kind: 'typing', box: onScreen(boxOf(field), field) });
  for (const [index, grapheme] of rest.entries()) {
    await actor.pass(step.per_char_ms ?? PACING.perChar);
    // The focus may move on by design, as between the boxes of a code, but never to nowhere.
    if (!focusedField()) {
      if (!field.isConnected) field = fieldOf(await actor.find(step)) ?? field;
      field.focus({ preventScroll: true });
      caretToEnd(field);
    }
    progress.typed++;
    if (index === rest.length - 1) actor.direction.commit();
    typeGrapheme(grapheme);
  }
  actor.overlay.cue({ kind: 'typing', box: null });
  // Enter may well have sent the text and emptied the field.
  if (step.text.includes('\n') && isTag(field, 'input')) return;
  await confirmArrival(actor, field, { ...step, text: rest.join('') }, before, append);
}

export function press(actor: Actor, { keys }: StepOf<'press'>): void {
  const strike = chordAction(keys);
  if (!strike) throw new ShowrunnerError('STEP_FAILED', `"${keys}" is not a key or a chord.`);
  actor.overlay.cue({ kind: 'keys', keys });
  actor.direction.commit();
  strike();
}
