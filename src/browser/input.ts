import type { Page } from 'playwright';
import type { Input } from '../steps/engine/driver.js';
import { UnknownKey } from '../steps/engine/errors.js';
import { messageOf } from '../support/errors.js';
import type { Tabs } from './tabs.js';

/** Text on Playwright's US keyboard. */
const ON_KEYBOARD = /^[ -~\n]+$/;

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

/** The real mouse and keyboard of a tab. */
export function inputOf(tabs: Tabs, page: Page): Input {
  const { mouse, keyboard } = page;
  return {
    mouse,
    keyboard: {
      down: (key) => keyboard.down(key).catch(ifUnknown),
      up: (key) => keyboard.up(key),
      press: (key) => keyboard.press(key).catch(ifUnknown),
      insertText: (text) => keyboard.insertText(text),
      async type(texts, { untraced }) {
        const isPlain = (text: string): boolean => !untraced && ON_KEYBOARD.test(text);
        if (isPlain(texts.join(''))) return keyboard.type(texts.join(''));
        for (const text of texts) {
          await (isPlain(text) ? keyboard.type(text) : sendKey(tabs, page, text));
        }
      },
    },
  };
}
