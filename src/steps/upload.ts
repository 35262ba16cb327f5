import { realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import type { StepOf } from '../demo/steps.js';
import { isInside } from '../support/paths.js';
import type { Act } from './engine/act.js';
import { NotYet, StepError } from './engine/errors.js';
import { blocked, unfit } from './targets/explain.js';
import { Found } from './targets/found.js';
import { look, resolved } from './targets/locate.js';
import { clickOn, showClick } from './pointer.js';
import { reach } from './engine/reach.js';

const CHOOSER_MS = 3000;

/** Links are followed first, so that none leads out of the project. */
async function fileIn(projectDir: string, name: string): Promise<string> {
  const root = await realpath(projectDir);
  const named = path.resolve(root, name);
  const file = await realpath(named).catch(() => undefined);
  if (!isInside(root, file ?? named)) {
    throw new StepError(
      'OUT_OF_BOUNDS',
      `${name} is outside the project. Copy it into the project to upload it.`,
    );
  }
  if (!file || !(await stat(file)).isFile()) {
    throw new StepError(
      'STEP_FAILED',
      `There is no file ${name} to upload. Paths start at the project's folder.`,
    );
  }
  return file;
}

export async function upload(act: Act, step: StepOf<'upload'>): Promise<void> {
  const { tabs, options } = act.stage;
  const files = await Promise.all(
    [step.files].flat().map((name) => fileIn(options.projectDir, name)),
  );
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
    const { locator } = new Found(found.place, input.id, found.target);
    await act.commit(() => locator.setInputFiles(files, { timeout: act.patience }));
  } else {
    tabs.chooser = undefined;
    await clickOn(act, { ...step, preparing: true });
    const chooser = await act.until(async () => {
      if (tabs.chooser) return tabs.chooser;
      throw new NotYet(
        () => unfit(step, 'is no file input, and clicking it opened no file picker.'),
        CHOOSER_MS,
      );
    });
    checkCount(chooser.isMultiple());
    await act.commit(() => chooser.setFiles(files));
  }
  await act.conclude();
}
