import type { Browser, BrowserContext, BrowserContextOptions } from 'playwright';
import { z } from 'zod';
import { ShowrunnerError, messageOf } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { readSource } from '../support/read-text.js';
import { accessOptions, sendHeaders, type Access } from './access.js';
import { registerEngine } from './frames.js';
import type { StageOptions } from './stage-options.js';
import { grantPermissions, visitorOptions, type Visitor } from './visitor.js';

const LARGEST_STATE = 50 * 2 ** 20;

const storageStateSchema = z
  .looseObject({
    cookies: z.array(z.unknown()).optional(),
    origins: z.array(z.unknown()).optional(),
  })
  .refine((state) => state.cookies ?? state.origins);

/** The file holds session cookies, so no error may quote it. */
async function readStorageState(
  file: string,
  projectDir: string,
): Promise<BrowserContextOptions['storageState']> {
  const shownAs = shownPath(projectDir, file);
  const advice = 'Save one with: showrunner login';
  const { text } = await readSource(file, { maxBytes: LARGEST_STATE, shownAs }).catch(
    (cause: unknown) => {
      throw new ShowrunnerError('CONFIG_INVALID', `storageState: ${messageOf(cause)} ${advice}`, {
        cause,
      });
    },
  );
  try {
    return storageStateSchema.parse(JSON.parse(text)) as BrowserContextOptions['storageState'];
  } catch {
    throw new ShowrunnerError(
      'CONFIG_INVALID',
      `${shownAs} is not a Playwright storage state. ${advice}`,
    );
  }
}

type ContextOptions = Visitor &
  Access &
  Pick<StageOptions, 'baseUrl' | 'allowedOrigins' | 'storageState' | 'projectDir'> &
  Pick<BrowserContextOptions, 'viewport'> & { audience?: StageOptions['audience'] };

async function newContext(browser: Browser, options: ContextOptions): Promise<BrowserContext> {
  const { viewport, storageState: file, audience } = options;
  const storageState = file ? await readStorageState(file, options.projectDir) : undefined;
  await registerEngine();
  try {
    return await browser.newContext({
      viewport,
      storageState,
      ...visitorOptions(options),
      ...accessOptions(options, options.baseUrl),
      ...audience?.contextOptions,
    });
  } catch (cause) {
    if (!browser.isConnected())
      throw new ShowrunnerError('BROWSER_CLOSED', 'The browser was closed.', { cause });
    const [reason] = messageOf(cause)
      .replace(/^browser\.newContext: /, '')
      .split('\n');
    throw new ShowrunnerError(
      'CONFIG_INVALID',
      `The browser refuses the storageState, timezone or locale: ${reason}`,
      { cause },
    );
  }
}

/** A fresh context, with no cookies but those of the storage state. */
export async function openContext(
  browser: Browser,
  options: ContextOptions,
): Promise<BrowserContext> {
  const { baseUrl, allowedOrigins = [] } = options;
  const context = await newContext(browser, options);
  try {
    await Promise.all([
      grantPermissions(context, options, [baseUrl, ...allowedOrigins]),
      sendHeaders(browser, context, options, baseUrl),
    ]);
    return context;
  } catch (error) {
    await context.close().catch(() => {});
    throw error;
  }
}
