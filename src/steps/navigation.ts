import { conclude } from './settle/settle.js';
import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import { checkLanding, urlInBounds } from './engine/bounds.js';
import { DialogOpen, NotYet, StepError } from './engine/errors.js';

/** Loads a page, without waiting for it to settle. */
export async function open(act: Act, address: string): Promise<void> {
  const { options } = act.stage;
  const url = urlInBounds(address, options);
  await act.commit(async () => {
    await act.driver.open(url);
    checkLanding(url, act.driver.url, options);
  });
}

export async function goto(act: Act, { url }: StepOf<'goto'>): Promise<void> {
  await open(act, url).catch((error: unknown) => {
    if (!(error instanceof DialogOpen && act.committed)) throw error;
  });
  await conclude(act);
}

export async function tab(act: Act, { which }: StepOf<'tab'>): Promise<void> {
  const tabs = act.use('tabs');
  if (which === 'close') {
    if (tabs.list().length === 1)
      throw new StepError('STEP_FAILED', 'This is the only tab, so it cannot be closed.');
    await act.commit(() => tabs.close());
  } else {
    const index = await act.until(async () => {
      const urls = tabs.list();
      if (which === 'latest') return urls.length - 1;
      if (which < urls.length) return which;
      const open = urls.map((url, at) => `\n  ${at}: ${act.stage.clip(url, 120)}`).join('');
      throw new NotYet(
        () => new StepError('STEP_FAILED', `There is no tab ${which}. These are open:${open}`),
      );
    });
    await act.commit(() => tabs.show(index));
  }
  await conclude(act);
}
