import { PACING } from '../../demo/pacing.js';
import type { StepOf } from '../../demo/steps.js';
import { centreOf } from '../../overlay/geometry.js';
import { modifiersOf } from '../input/events.js';
import { onScreen } from '../../dom/on-screen.js';
import { isChecked } from '../../dom/aria.js';
import { controlOf } from '../../dom/fields.js';
import { findToActOn } from '../../dom/find.js';
import { pointAt } from '../../dom/hit.js';
import { planScroll } from '../../dom/scroll.js';
import { boxOf } from '../../dom/visible.js';
import { failure, type Actor } from './actor.js';

export async function point(
  actor: Actor,
  step: StepOf<'click' | 'double_click' | 'right_click' | 'hover'>,
): Promise<void> {
  await actor.reach(step, { enabled: step.kind !== 'hover' });
  actor.direction.commit();
  if (step.kind === 'hover') return;
  actor.mouse.modifiers = modifiersOf(step.modifiers);
  actor.click(step.kind === 'right_click' ? 'right' : 'left', step.kind === 'double_click' ? 2 : 1);
  actor.mouse.modifiers = modifiersOf();
}

function stateOf(element: Element): boolean | undefined {
  const control = controlOf(element, (it) => isChecked(it) !== undefined);
  return control && isChecked(control);
}

export async function tick(actor: Actor, step: StepOf<'check' | 'uncheck'>): Promise<void> {
  const wanted = step.kind === 'check';
  const state = stateOf(await actor.find(step));
  if (state === undefined) throw failure(step.target, 'is not a checkbox, radio button or switch');
  if (state === wanted) return;
  const element = await actor.reach(step);
  actor.direction.commit();
  actor.click();
  await actor.until(() => {
    // A box that has gone, as a finished task's does, has taken the click.
    const now = element.isConnected ? element : findToActOn(step.target)[0];
    return now && stateOf(now) === !wanted ? failure(step.target, `did not ${step.kind}`) : true;
  }, step.timeout);
}

/** Far enough for any library to take the press for a drag, before it can take it for a long press. */
const NUDGES = [3, 6, 10];

export async function drag(actor: Actor, step: StepOf<'drag'>): Promise<void> {
  const { mouse, overlay } = actor;
  // A drop zone may appear only once the drag is under way.
  const matches = findToActOn(step.to);
  const early = matches.length === 1 ? matches[0] : undefined;
  if (early) overlay.cue({ kind: 'aim', box: onScreen(boxOf(early), early) });
  await actor.reach({ target: step.from, timeout: step.timeout });
  const start = actor.cursor;
  overlay.cue({ kind: 'grip', down: true });
  mouse.down();
  for (const nudge of NUDGES) mouse.move({ x: start.x + nudge, y: start.y + nudge / 2 });
  mouse.startDrag();

  const element = early?.isConnected
    ? early
    : await actor.find({ target: step.to, timeout: step.timeout });
  await actor.scroll(planScroll(element));
  const spot = step.offset ? pointAt(element, step.offset) : centreOf(boxOf(element));
  const end = onScreen(spot, element);
  await actor.travel(end, true);
  await actor.pass(PACING.beforeAction, () => mouse.move(end));
  actor.direction.commit();
  overlay.cue({ kind: 'grip', down: false });
  mouse.up(end);
}
