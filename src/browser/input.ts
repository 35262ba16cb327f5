import { setTimeout as sleep } from 'node:timers/promises';
import type { Page, Request } from 'playwright';
import type { Input } from '../steps/engine/driver.js';
import { UnknownKey } from '../steps/engine/errors.js';
import { messageOf } from '../support/errors.js';
import type { Tabs } from './tabs.js';

/** Text on Playwright's US keyboard. */
const ON_KEYBOARD = /^[ -~\n]+$/;

/** Well within what pages take for a double click. */
const LONGEST_GAP_MS = 100;

/** A key press past Playwright's keyboard, and so past its trace. */
async function sendKey(tabs: Tabs, page: Page, text: string): Promise<void> {
  const session = await tabs.sessionOf(page);
  // A key event holds one character, so anything longer arrives as from an emoji picker.
  const key = text.length === 1 && text >= ' ' ? text : 'Unidentified';
  await session.send(
    'Input.dispatchKeyEvent',
    key === text ? { type: 'keyDown', key, text } : { type: 'rawKeyDown', key },
  );
  if (key !== text) await session.send('Input.insertText', { text });
  await session.send('Input.dispatchKeyEvent', { type: 'keyUp', key });
}

function ifUnknown(error: unknown): never {
  const [, key] = /Unknown key: "(.*)"/.exec(messageOf(error)) ?? [];
  throw key === undefined ? error : new UnknownKey(key);
}

/** Waits until the page has drawn a frame and done what was queued behind it. */
async function nextFrame(page: Page): Promise<void> {
  const drawn = page.evaluate(
    'new Promise((done) => requestAnimationFrame(() => setTimeout(done)))',
  );
  await Promise.race([drawn.catch(() => {}), sleep(LONGEST_GAP_MS)]);
}

/** The real mouse and keyboard of a tab. */
export function inputOf(tabs: Tabs, page: Page): Input {
  const { mouse, keyboard } = page;
  return {
    mouse: {
      move: (x, y) => mouse.move(x, y),
      down: () => mouse.down(),
      up: () => mouse.up(),
      // Sent all at once, the second press races with whatever the first has the page redraw.
      async click(x, y, { button, clickCount: clicks, between = () => nextFrame(page) }) {
        let isLeaving = false;
        const watch = (request: Request): void =>
          void (isLeaving ||= request.isNavigationRequest() && !request.frame().parentFrame());
        if (clicks > 1) page.on('request', watch);
        try {
          await mouse.click(x, y, { button });
          for (let clickCount = 2; clickCount <= clicks; clickCount++) {
            await between();
            // It would land on whatever the next page has there.
            if (isLeaving) return;
            await Promise.all([
              mouse.down({ button, clickCount }),
              mouse.up({ button, clickCount }),
            ]);
          }
        } finally {
          page.off('request', watch);
        }
      },
    },
    keyboard: {
      down: (key) => keyboard.down(key).catch(ifUnknown),
      up: (key) => keyboard.up(key),
      press: (key) => keyboard.press(key).catch(ifUnknown),
      insertText: (text) => keyboard.insertText(text),
      async type(texts, { untraced, isPaced }) {
        const isPlain = (text: string): boolean => !untraced && ON_KEYBOARD.test(text);
        if (!isPaced && isPlain(texts.join(''))) return keyboard.type(texts.join(''));
        // The release need not wait its turn behind the frame that the press has the page draw.
        const stroke = (key: string): Promise<unknown> =>
          isPaced ? Promise.all([keyboard.down(key), keyboard.up(key)]) : keyboard.type(key);
        for (const text of texts) {
          await (isPlain(text) ? stroke(text) : sendKey(tabs, page, text));
        }
      },
    },
  };
}
