import { graphemesOf, PACING } from '../../demo/pacing.js';
import type { StepOf } from '../../demo/steps.js';
import { ShowrunnerError } from '../../support/errors.js';
import { edit, isTextControl, moveCaret, selectAll } from '../input/editing.js';
import { fire, focusedElement } from '../input/events.js';
import { chordAction, typeGrapheme } from '../input/keyboard.js';
import { sleep } from '../page/clock.js';
import { onScreen } from '../page/on-screen.js';
import {
  chooseOptions,
  controlOf,
  fieldOf,
  optionsFor,
  PICKED_INPUTS,
  setValue,
  valueOf,
} from '../targets/fields.js';
import { findToActOn } from '../targets/find.js';
import { isTag } from '../targets/tree.js';
import { boxOf } from '../targets/visible.js';
import { failure, type Actor, type Aimed } from './actor.js';

type Entry = Aimed & { text: string };

/** An editor learns of a new selection from an event that comes later. */
const selectionNoticed = (): Promise<void> => sleep(40);

function isPicked(field: Element): field is HTMLInputElement {
  return isTag(field, 'input') && Object.hasOwn(PICKED_INPUTS, field.type);
}

/** Clicks into the field. A widget may hand the focus to a field of its own. */
async function enter(actor: Actor, step: Aimed): Promise<HTMLElement> {
  const element = await actor.reach(step);
  let field = fieldOf(element);
  if (field && isPicked(field)) {
    actor.overlay.cue({ kind: 'click', button: 'left' });
  } else {
    const before = focusedElement();
    actor.click();
    await selectionNoticed();
    const focused = focusedElement();
    if (!field?.isConnected || focused !== before)
      field = (focused === before ? undefined : fieldOf(focused)) ?? field;
  }
  if (!field) throw failure(step.target, 'is not a field or an editor');
  if ((field as HTMLInputElement).readOnly) throw failure(step.target, 'is read-only');
  field.focus({ preventScroll: true });
  return field;
}

function pick(actor: Actor, field: HTMLInputElement, { target, text }: Entry): void {
  const trial = field.cloneNode() as HTMLInputElement;
  trial.value = text;
  if (trial.value.toLowerCase() !== text.toLowerCase()) {
    throw failure(target, `does not take "${text}"; give ${PICKED_INPUTS[field.type]}`);
  }
  actor.direction.commit();
  setValue(field, text);
}

async function selectContent(field: HTMLElement): Promise<void> {
  // An editor that draws only the lines in view can select the rest only by its own shortcut.
  if (isTextControl(field)) selectAll(field);
  else chordAction('ControlOrMeta+a')?.();
  await selectionNoticed();
}

export async function fill(actor: Actor, step: Entry): Promise<void> {
  const field = await enter(actor, step);
  if (isPicked(field)) return pick(actor, field, step);
  await selectContent(field);
  actor.direction.commit();
  if (step.text) edit('insertText', step.text);
  else if (valueOf(field)) edit('deleteContentBackward');
  if (isTextControl(field)) fire(field, 'Event', 'change');
}

/** `typed` counts the characters that have gone in, so that typing can go on after a page load. */
export async function type(
  actor: Actor,
  step: Omit<StepOf<'type'>, 'kind'>,
  progress = { typed: 0 },
): Promise<void> {
  let field = await enter(actor, step);
  if (isPicked(field)) return pick(actor, field, step);
  const graphemes = graphemesOf(step.text);
  const before = valueOf(field);
  if (step.append || progress.typed > 0) {
    moveCaret(field, true, 'documentboundary');
    await selectionNoticed();
  } else if (before) {
    await selectContent(field);
    edit('deleteContentBackward');
  }
  actor.overlay.cue({ kind: 'typing', box: onScreen(boxOf(field), field) });
  for (const grapheme of graphemes.slice(progress.typed)) {
    await actor.pass(step.per_char_ms ?? PACING.perChar);
    // The focus may move on by design, as between the boxes of a code, but never to nowhere.
    if (!field.isConnected || !fieldOf(focusedElement()) || focusedElement().matches('body')) {
      if (!field.isConnected) field = fieldOf(await actor.find(step)) ?? field;
      if (!field.isConnected) throw failure(step.target, 'went away while it was typed in');
      field.focus({ preventScroll: true });
      moveCaret(field, true, 'documentboundary');
    }
    if (++progress.typed === graphemes.length) actor.direction.commit();
    typeGrapheme(grapheme);
  }
  actor.overlay.cue({ kind: 'typing', box: null });
}

export function press(actor: Actor, { keys }: StepOf<'press'>): void {
  const strike = chordAction(keys);
  if (!strike) throw new ShowrunnerError('STEP_FAILED', `"${keys}" is not a key or a chord.`);
  actor.overlay.cue({ kind: 'keys', keys });
  actor.direction.commit();
  strike();
}

export async function select(actor: Actor, step: StepOf<'select'>): Promise<void> {
  const { target } = step;
  const lookUp = (element: Element | undefined) => {
    const list = element && controlOf(element, (it) => isTag(it, 'select'));
    if (!list || !isTag(list, 'select')) return failure(target, 'is not a <select>');
    const chosen: HTMLOptionElement[] = [];
    for (const wanted of [step.option].flat()) {
      const [option, another] = optionsFor(list, wanted);
      if (!option || another)
        return failure(target, `has ${option ? 'more than one' : 'no'} option "${wanted}"`);
      if (option.matches(':disabled'))
        return failure(target, `has the option "${wanted}" disabled`);
      chosen.push(option);
    }
    return chosen.length > 1 && !list.multiple
      ? failure(target, 'takes one option only')
      : { list, chosen };
  };
  const current = (): Promise<{ list: HTMLSelectElement; chosen: HTMLOptionElement[] }> =>
    actor.until(() => lookUp(findToActOn(target)[0]), step.timeout);

  await actor.reach(step);
  const { list, chosen } = await current();
  list.focus({ preventScroll: true });
  actor.overlay.cue({ kind: 'click', button: 'left' });
  if (chosen[0] && !list.multiple && list.size <= 1) {
    actor.overlay.cue({
      kind: 'menu',
      box: onScreen(boxOf(list), list),
      options: Array.from(list.options, (option) => option.label),
      current: list.selectedIndex,
      chosen: chosen[0].index,
      duration: PACING.menu,
    });
    await actor.pass(PACING.menu);
  }
  const final = await current();
  actor.direction.commit();
  chooseOptions(final.list, final.chosen);
}
