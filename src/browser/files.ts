import { realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import type { Abilities } from '../steps/engine/driver.js';
import { StepError } from '../steps/engine/errors.js';
import { isInside } from '../support/paths.js';
import { locatorOf } from './frames.js';
import type { Tabs } from './tabs.js';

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

/** Uploads, from inside the project. */
export function filesOf(tabs: Tabs, projectDir: string): Abilities['files'] {
  return {
    locate: (name) => fileIn(projectDir, name),
    giveTo: (input, files, timeout) => locatorOf(input).setInputFiles(files, { timeout }),
    watchPicker() {
      tabs.chooser = undefined;
      return () => {
        const { chooser } = tabs;
        return (
          chooser && { multiple: chooser.isMultiple(), give: (files) => chooser.setFiles(files) }
        );
      };
    },
  };
}
