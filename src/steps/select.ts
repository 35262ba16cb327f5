import { onlyMatch, selectInWidget } from './select-widget.js';
import { conclude } from './settle/settle.js';
import { PACING } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import type { Menu } from '../dom/menus.js';
import { unfit } from './targets/explain.js';
import { Found } from './targets/found.js';
import { look, resolved } from './targets/locate.js';
import { reach } from './targets/reach.js';

type Select = StepOf<'select'>;

/** The index of each wanted option. Options may still be on their way, so this throws NotYet. */
function indexesIn(act: Act, step: Select, menu: Menu, wanted: string[]): number[] {
  if (wanted.length !== 1 && !menu.multiple)
    throw unfit(step, `takes one option, not ${wanted.length}.`);
  return wanted.map(
    (text, at) =>
      onlyMatch(act, step, text, { labels: menu.options, matches: menu.matches[at] ?? [] }).index,
  );
}

export async function select(act: Act, step: Select): Promise<void> {
  const wanted = [step.option].flat();
  const { found, menu } = await act.until(async () => {
    const match = await look(act, step);
    return { found: match, menu: await match.probe.menu(match.id, wanted) };
  });
  if (!menu) return selectInWidget(act, step, wanted);
  // A widget may fetch its options, and one of several choices would only add to those it has.
  if (menu.dressed && !(menu.multiple && menu.matches.every((it) => it.length > 0))) {
    const labels = menu.matches.map(([match, another]) => (another ? undefined : match?.label));
    return selectInWidget(
      act,
      step,
      wanted.map((text, at) => labels[at] ?? text),
    );
  }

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
  if (menu.tucked || menu.dressed) {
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
        if (!drops || !act.onCamera) return;
        await act.input(() => target.probe.giveFocus(target.id));
        const labels = options.map((label) => act.stage.clip(label, 200));
        await act.cue({
          kind: 'menu',
          box,
          options: labels,
          current,
          chosen,
          duration: act.paced ? PACING.menu : 0,
        });
        await act.pass(PACING.menu);
      }),
    );
  }
  await conclude(act);
}
