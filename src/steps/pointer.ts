import { conclude } from './settle/settle.js';
import { PACING, readingTime } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import { NotYet } from './engine/errors.js';
import { ifGone } from '../dom/protocol.js';
import { blocked, unfit } from './targets/explain.js';
import { look, resolved } from './targets/locate.js';
import { holding } from './keys.js';
import { reach, type Reach, type Reached } from './targets/reach.js';

interface Click extends Reach {
  modifiers?: string[];
  button?: 'left' | 'right';
  clickCount?: number;
  /** The click only leads up to the step's real work. */
  preparing?: boolean;
}

/** How long a checkbox may take to follow a click, once the page has settled. */
const TICK_MS = 2000;

/** The ripple starts before the app answers, or it would seem to click whatever comes next. */
export async function showClick(act: Act, button: 'left' | 'right' = 'left'): Promise<void> {
  await act.cue({ kind: 'click', button });
  await act.pass(PACING.press);
}

export function clickOn(act: Act, click: Click): Promise<Reached> {
  const { button = 'left', clickCount = 1, modifiers = [] } = click;
  return reach(act, { ...click, clicks: true }, async (reached) => {
    const { found, point } = reached;
    if (modifiers.length > 0) await act.cue({ kind: 'keys', keys: modifiers.join('+') });
    await showClick(act, button);
    await found.probe.expectPress(found.id);
    await act[click.preparing ? 'input' : 'commit']((input) =>
      holding(input, modifiers, () =>
        input.mouse.click(point.x, point.y, {
          button,
          clickCount,
          between: act.stage.audience.pageClock?.tick,
        }),
      ),
    );
    if (!(await found.probe.pressMissed().catch(ifGone(false)))) return reached;
    act.committed = false;
    throw new NotYet(() => blocked(click, 'keeps moving from under the pointer.'));
  });
}

export async function click(
  act: Act,
  step: StepOf<'click' | 'double_click' | 'right_click'>,
): Promise<void> {
  const button = step.kind === 'right_click' ? 'right' : 'left';
  await clickOn(act, { ...step, button, clickCount: step.kind === 'double_click' ? 2 : 1 });
  await conclude(act);
}

export async function hover(act: Act, step: StepOf<'hover'>): Promise<void> {
  const { found, point } = await reach(act, { ...step, evenDisabled: true }, async (reached) => {
    const { x, y } = reached.point;
    await act.commit((input) =>
      holding(
        input,
        step.modifiers ?? [],
        () => input.mouse.hover?.(x, y) ?? input.mouse.move(x, y),
      ),
    );
    return reached;
  });
  await conclude(act);
  if (!act.onCamera || act.driver.dialog) return;
  // Asked only now: an app that draws its own tooltip takes the title away as the pointer arrives.
  const title = await found.probe.tooltip(found.id, step.offset).catch(ifGone(''));
  if (!title) return;
  const text = act.stage.clip(title, 300);
  await act.cue({ kind: 'tooltip', text, point });
  await act.linger(readingTime(text));
}

export async function tick(act: Act, step: StepOf<'check' | 'uncheck'>): Promise<void> {
  const wanted = step.kind === 'check';
  const isDone = await act.until(async () => {
    const found = await look(act, step);
    const state = await found.probe.isChecked(found.id);
    if (state === undefined)
      throw unfit(step, 'is not a checkbox, radio button or switch. Use click.');
    if (state === wanted) await resolved(act, step, found);
    return state === wanted;
  });
  if (isDone) return;
  const { found } = await clickOn(act, step);
  await conclude(act);
  await act.until(
    async () => {
      // A ticked item may leave its list, which is no failure.
      if ((await found.probe.isChecked(found.id).catch(ifGone(wanted))) === wanted) return;
      if ((await found.probe.standing(found.id)) === 'stale') return;
      throw new NotYet(() =>
        unfit(step, `was clicked, but is still ${wanted ? 'not ' : ''}checked.`),
      );
    },
    Math.min(TICK_MS, act.patience),
  );
}
