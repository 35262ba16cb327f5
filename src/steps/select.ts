import { conclude } from './settle/settle.js';
import { PACING } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import { didYouMean } from '../support/suggest.js';
import type { Act } from './engine/act.js';
import { NotYet } from './engine/errors.js';
import type { Menu } from '../dom/menus.js';
import { blocked, unfit } from './targets/explain.js';
import { Found } from './targets/found.js';
import { AMBIGUITY_MS, look, resolved } from './targets/locate.js';
import { clickOn } from './pointer.js';
import { reach } from './targets/reach.js';

type Select = StepOf<'select'>;

const MOST_LISTED = 20;

/** The index of each wanted option. Options may still be on their way, so this throws NotYet. */
function indexesIn(act: Act, step: Select, menu: Menu, wanted: string[]): number[] {
  if (wanted.length !== 1 && !menu.multiple)
    throw unfit(step, `takes one option, not ${wanted.length}.`);
  const list = (labels: string[]): string =>
    labels
      .slice(0, MOST_LISTED)
      .map((label) => act.stage.quote(label, 50))
      .join(', ') + (labels.length > MOST_LISTED ? ` and ${labels.length - MOST_LISTED} more` : '');
  return wanted.map((text, at) => {
    const matches = menu.matches[at] ?? [];
    const [match, another] = matches;
    const option = act.stage.quote(text);
    if (!match) {
      throw new NotYet(() =>
        unfit(
          step,
          `has no option ${option}.${didYouMean(text, menu.options)} It has ${list(menu.options) || 'none'}.`,
        ),
      );
    }
    if (another) {
      const labels = list(matches.map(({ index }) => menu.options[index] ?? ''));
      throw new NotYet(
        () =>
          unfit(
            step,
            `has several options like ${option}: ${labels}. Give the whole label or the value.`,
          ),
        AMBIGUITY_MS,
      );
    }
    if (match.disabled) throw new NotYet(() => blocked(step, `has the option ${option} disabled.`));
    return match.index;
  });
}

/** A widget that only looks like a select is opened, and its option clicked. */
async function selectInWidget(act: Act, step: Select, wanted: string[]): Promise<void> {
  const frame = typeof step.target === 'string' ? undefined : step.target.frame;
  for (const [at, name] of wanted.entries()) {
    await clickOn(act, { ...step, preparing: true });
    await conclude(act);
    // The option is no target of the step's, so nothing may pin or repair it as one.
    await clickOn(act, {
      target: { role: 'option', name, frame },
      field: null,
      preparing: at < wanted.length - 1,
    });
    await conclude(act);
  }
}

export async function select(act: Act, step: Select): Promise<void> {
  const wanted = [step.option].flat();
  const { found, menu } = await act.until(async () => {
    const match = await look(act, step);
    return { found: match, menu: await match.probe.menu(match.id, wanted) };
  });
  if (!menu) return selectInWidget(act, step, wanted);

  const choose = async (
    target: Found,
    show?: (menu: Menu, chosen: number) => Promise<void>,
  ): Promise<void> => {
    const current = await target.probe.menu(target.id, wanted);
    if (!current) throw unfit(step, 'is no longer a select.');
    const indexes = indexesIn(act, step, current, wanted);
    await show?.(current, indexes[0] ?? 0);
    await act.commit(() => target.probe.choose(current.select, indexes));
  };
  if (menu.tucked) {
    await resolved(act, step, found);
    await act.until(async () => choose(await look(act, step)));
  } else {
    const surface = async (target: Found): Promise<Found> => {
      const current = await target.probe.menu(target.id, wanted);
      if (current) indexesIn(act, step, current, wanted);
      return new Found(target.place, current?.select ?? target.id);
    };
    // A real click would open the system's own list, which no camera sees.
    await reach(act, { ...step, surface }, ({ found: target, box }) =>
      choose(target, async ({ drops, options, current }, chosen) => {
        await act.cue({ kind: 'click', button: 'left' });
        if (!drops || !act.paced) return;
        const labels = options.map((label) => act.stage.clip(label, 200));
        await act.cue({
          kind: 'menu',
          box,
          options: labels,
          current,
          chosen,
          duration: PACING.menu,
        });
        await act.pass(PACING.menu);
      }),
    );
  }
  await conclude(act);
}
