import { PACING } from '../../demo/pacing.js';
import type { StepOf } from '../../demo/steps.js';
import type { ShowrunnerError } from '../../support/errors.js';
import { onScreen } from '../../dom/on-screen.js';
import { chooseOptions, controlOf, optionsFor } from '../../dom/fields.js';
import { findToActOn } from '../../dom/find.js';
import { isTag } from '../../dom/tree.js';
import { boxOf, isTucked } from '../../dom/visible.js';
import { blocked, failure, missing, type Actor } from './actor.js';

type Select = StepOf<'select'>;

function selectIn(element: Element | undefined): HTMLSelectElement | undefined {
  return (
    element && (controlOf(element, (it) => isTag(it, 'select')) as HTMLSelectElement | undefined)
  );
}

function choiceFor({
  target,
  option,
}: Select): { list: HTMLSelectElement; chosen: HTMLOptionElement[] } | ShowrunnerError {
  const list = selectIn(findToActOn(target)[0]);
  if (!list) return missing(target);
  const chosen: HTMLOptionElement[] = [];
  for (const wanted of [option].flat()) {
    const [match, another] = optionsFor(list, wanted);
    if (!match || another)
      return failure(target, `has ${match ? 'more than one' : 'no'} option "${wanted}"`);
    if (match.matches(':disabled')) return blocked(target, `has the option "${wanted}" disabled`);
    chosen.push(match);
  }
  return chosen.length > 1 && !list.multiple
    ? failure(target, 'takes one option only')
    : { list, chosen };
}

/** A widget that only looks like a select is opened, and its option clicked. */
async function selectInWidget(actor: Actor, step: Select): Promise<void> {
  const frame = typeof step.target === 'string' ? undefined : step.target.frame;
  const names = [step.option].flat();
  for (const [index, name] of names.entries()) {
    await actor.reach(step);
    actor.click();
    await actor.pass(PACING.afterAction);
    await actor.reach({ target: { role: 'option', name, frame }, timeout: step.timeout });
    if (index === names.length - 1) actor.direction.commit();
    actor.click();
  }
}

export async function select(actor: Actor, step: Select): Promise<void> {
  const native = selectIn(await actor.find(step));
  if (!native) return selectInWidget(actor, step);
  const choice = () => actor.until(() => choiceFor(step), step.timeout);
  // A widget may have taken the select's place on screen, and then there is nothing to point at.
  if (!isTucked(native)) {
    await actor.reach(step);
    const { list, chosen } = await choice();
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
  }
  const { list, chosen } = await choice();
  list.focus({ preventScroll: true });
  actor.direction.commit();
  chooseOptions(list, chosen);
}
