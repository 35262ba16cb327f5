import type { BrowserContext, Locator } from 'playwright';
import type { Target } from '../demo/target.js';
import { pageScript } from '../support/paths.js';
import { PRIVACY, type Privacy } from '../dom/privacy/contract.js';

type Globals = Record<string, Privacy>;

const equipped = new WeakSet<BrowserContext>();

/**
 * Makes every match unreadable in the page's own pixels, in every tab and frame, now and from the
 * first paint of each later page. There need be no match yet.
 */
export async function blurTarget(context: BrowserContext, target: Target): Promise<void> {
  const script = pageScript('privacy');
  const call = `window.${PRIVACY}.blur(${JSON.stringify(target)});`;
  await context.addInitScript(equipped.has(context) ? call : script + call);
  equipped.add(context);
  // A frame that has yet to load never answers, and gets the init script when it does load.
  const frames = context.pages().flatMap((page) => page.frames().filter((frame) => frame.url()));
  await Promise.all(
    frames.map((frame) =>
      frame.evaluate(script + call).catch((error: unknown) => {
        if (!frame.isDetached() && !/context was destroyed/.test(String(error))) throw error;
      }),
    ),
  );
}

/** Shows dots for what is typed into a field, as a password field does. The app gets the real text. */
export async function maskField(locator: Locator): Promise<void> {
  const field = await locator.elementHandle();
  await (await field.ownerFrame())?.evaluate(pageScript('privacy'));
  await field.evaluate((it, key) => (window as unknown as Globals)[key]!.mask(it), PRIVACY);
  await field.dispose();
}
