import type { Page } from 'playwright';
import type { StepOf } from '../demo/steps.js';
import { messageOf } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import type { Act } from './engine/act.js';
import { StepError } from './engine/errors.js';

const NAMED_KEYS = `Enter Escape Tab Space Backspace Delete Insert Home End PageUp PageDown ArrowUp
  ArrowDown ArrowLeft ArrowRight Shift Control Alt Meta ControlOrMeta ContextMenu`.split(/\s+/);

const ALIASES: Record<string, string> = {
  ctrl: 'Control',
  cmd: 'Meta',
  command: 'Meta',
  mod: 'ControlOrMeta',
  option: 'Alt',
  esc: 'Escape',
  return: 'Enter',
  del: 'Delete',
  up: 'ArrowUp',
  down: 'ArrowDown',
  left: 'ArrowLeft',
  right: 'ArrowRight',
};

/** The keys of a chord by Playwright's names. In `Control+K` the app must see "k", as from a keyboard. */
function keysOf(chord: string): string[] {
  const written = chord.length === 1 ? [chord] : chord.trim().split(/(?<=[^+\s])\s*\+\s*/);
  const keys = written.map((key) => {
    const lower = key.toLowerCase();
    if (Object.hasOwn(ALIASES, lower)) return ALIASES[lower] ?? key;
    return NAMED_KEYS.find((name) => name.toLowerCase() === lower) ?? key.replace(/^f(?=\d)/, 'F');
  });
  if (keys.length === 1) return keys;
  const shifted = keys.includes('Shift');
  return keys.map((key) =>
    key.length > 1 ? key : shifted ? key.toUpperCase() : key.toLowerCase(),
  );
}

export async function holding(
  page: Page,
  keys: string[],
  work: () => Promise<void>,
): Promise<void> {
  const [key, ...rest] = keys;
  if (key === undefined) return work();
  await page.keyboard.down(key);
  try {
    await holding(page, rest, work);
  } finally {
    await page.keyboard.up(key);
  }
}

/** Text on Playwright's US keyboard. */
const ON_KEYBOARD = /^[ -~\n]+$/;

/** Gives each text a key press of its own, past Playwright's keyboard and so past its trace. */
export async function sendKeys(act: Act, page: Page, texts: string[]): Promise<void> {
  const session = await act.stage.tabs.sessionOf(page);
  for (const text of texts) {
    // A key event holds one character, so anything longer arrives as from an emoji picker.
    const key = text.length === 1 && text >= ' ' ? text : 'Unidentified';
    await session.send(
      'Input.dispatchKeyEvent',
      key === text ? { type: 'keyDown', key, text } : { type: 'rawKeyDown', key },
    );
    if (key !== text) await session.send('Input.insertText', { text });
    await session.send('Input.dispatchKeyEvent', { type: 'keyUp', key });
  }
}

/** Types graphemes with key events for each, also for those that no US key makes. */
export async function typeKeys(act: Act, page: Page, graphemes: string[]): Promise<void> {
  const text = graphemes.join('');
  if (ON_KEYBOARD.test(text)) return page.keyboard.type(text);
  for (const key of graphemes) {
    await (ON_KEYBOARD.test(key) ? page.keyboard.type(key) : sendKeys(act, page, [key]));
  }
}

export async function press(act: Act, step: StepOf<'press'>): Promise<void> {
  const keys = keysOf(step.keys);
  const last = keys.pop() ?? '';
  await act.cue({ kind: 'keys', keys: act.stage.options.secrets.redact(step.keys) });
  try {
    await act.commit((page) => holding(page, keys, () => page.keyboard.press(last)));
  } catch (error) {
    const [, key] = /Unknown key: "(.*)"/.exec(messageOf(error)) ?? [];
    if (key === undefined) throw error;
    const advice =
      didYouMean(key, NAMED_KEYS) || ' Write a key such as Enter or Control+K; for text, use type.';
    throw new StepError('STEP_FAILED', `There is no key ${JSON.stringify(key)}.${advice}`);
  }
  await act.conclude();
}
