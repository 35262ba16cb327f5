import { conclude } from './settle/settle.js';
import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import { NotYet } from './engine/errors.js';
import { blocked, unfit } from './targets/explain.js';
import { Found } from './targets/found.js';
import { look, resolved } from './targets/locate.js';
import { clickOn, showClick } from './pointer.js';
import { reach } from './targets/reach.js';

const CHOOSER_MS = 3000;

export async function upload(act: Act, step: StepOf<'upload'>): Promise<void> {
  const { locate, giveTo, watchPicker } = act.use('files');
  const files = await Promise.all([step.files].flat().map(locate));
  const checkCount = (multiple: boolean): void => {
    if (files.length > 1 && !multiple) throw unfit(step, `takes one file, not ${files.length}.`);
  };
  const { found, input, visible } = await act.until(async () => {
    const match = await look(act, step, { orHidden: true });
    const [itsInput, shows] = [
      await match.probe.fileInput(match.id),
      await match.probe.isVisible(match.id),
    ];
    if (itsInput?.disabled) throw new NotYet(() => blocked(step, 'is disabled.'));
    return {
      found: match,
      input: itsInput,
      visible: shows && !(await match.probe.isTucked(match.id)),
    };
  });

  if (input) {
    checkCount(input.multiple);
    if (visible) await reach(act, step, () => showClick(act));
    else await resolved(act, step, found);
    const field = new Found(found.place, input.id, found.target);
    await act.commit(() => giveTo(field, files, act.patience));
  } else {
    const picker = watchPicker();
    await clickOn(act, { ...step, preparing: true });
    const chooser = await act.until(async () => {
      const opened = picker();
      if (opened) return opened;
      throw new NotYet(
        () => unfit(step, 'is no file input, and clicking it opened no file picker.'),
        CHOOSER_MS,
      );
    });
    checkCount(chooser.multiple);
    await act.commit(() => chooser.give(files));
  }
  await conclude(act);
}
