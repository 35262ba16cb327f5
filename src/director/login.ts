import { openContext } from '../browser/context.js';
import { hasDisplay } from '../browser/find.js';
import { openPage } from '../browser/open-page.js';
import { keepOutOfGit, placeOfState } from '../project/signed-in.js';
import { ShowrunnerError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { writeAtomic } from '../support/write-atomic.js';
import { baseUrlOf } from './addresses.js';
import type { Runtime } from './runtime.js';
import { visitorOf } from './visitor.js';

/**
 * Opens the app in a window, and saves the browser's state when `untilDone` resolves or the person
 * closes the window. Answers with the file.
 */
export async function login(
  runtime: Runtime,
  address: string,
  untilDone: () => Promise<unknown>,
): Promise<string> {
  const { project } = runtime;
  const baseUrl = baseUrlOf(project, { startAt: address });
  if (!hasDisplay()) {
    throw new ShowrunnerError(
      'BROWSER_UNAVAILABLE',
      `There is no display to show a window on. Sign in on a machine that has one, and copy ${shownPath(project.dir, placeOfState(project))} from there.`,
    );
  }
  const file = placeOfState(project);
  const list = await keepOutOfGit(project, file);
  if (list)
    runtime.notice(`Added ${shownPath(project.dir, file)} to ${shownPath(project.dir, list)}.`);
  await runtime.app(baseUrl);
  const context = await openContext(await runtime.browser(false), {
    ...visitorOf(project, {}),
    storageState: undefined,
    baseUrl,
    projectDir: project.dir,
    viewport: null,
  });
  const windowsClosed = new Promise<void>((resolve) => {
    context.on('close', () => resolve());
    context.on('page', (page) => page.on('close', () => context.pages().length > 0 || resolve()));
  });
  await openPage(await context.newPage(), new URL(address, baseUrl).href);
  await Promise.race([untilDone(), windowsClosed]);

  // Firebase and its like keep their session in IndexedDB.
  const state = await context.storageState({ indexedDB: true }).catch((cause: unknown) => {
    const message =
      'The browser quit before its state was read, so nothing was saved. Try again, and press Enter here when you are in.';
    throw new ShowrunnerError('BROWSER_CLOSED', message, { cause });
  });
  if (state.cookies.length + state.origins.length === 0) {
    throw new ShowrunnerError(
      'STEP_FAILED',
      'The app has set no cookie and stored nothing, so nothing was saved. Finish signing in first. If it keeps its session in sessionStorage, sign in with setup steps instead.',
    );
  }
  await writeAtomic(file, `${JSON.stringify(state, null, 2)}\n`, { mode: 0o600 });
  return shownPath(project.dir, file);
}
