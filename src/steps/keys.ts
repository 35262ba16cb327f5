import { PACING } from '../demo/pacing.js';
import type { Input } from './engine/driver.js';
import { conclude } from './settle/settle.js';
import type { StepOf } from '../demo/steps.js';
import { didYouMean } from '../support/suggest.js';
import type { Act } from './engine/act.js';
import { StepError, UnknownKey } from './engine/errors.js';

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

const PORTABLE_NOTE =
  'Most shortcuts take Cmd on macOS and Ctrl elsewhere. ControlOrMeta is right on both.';

/** The keys of a chord by Playwright's names. In `Control+K` the app must see "k", as from a keyboard. */
export function keysOf(chord: string): string[] {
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
  input: Input,
  keys: string[],
  work: () => Promise<void>,
): Promise<void> {
  const [key, ...rest] = keys;
  if (key === undefined) return work();
  await input.keyboard.down(key);
  try {
    await holding(input, rest, work);
  } finally {
    await input.keyboard.up(key);
  }
}

export async function press(act: Act, step: StepOf<'press'>): Promise<void> {
  const keys = keysOf(step.keys);
  const last = keys.pop() ?? '';
  if (step.show !== false) {
    await act.cue({ kind: 'keys', keys: act.stage.options.secrets.redact(step.keys) });
    await act.pass(PACING.press);
  }
  if (act.manner.authoring && keys.filter((key) => /^(Control|Meta)$/.test(key)).length === 1)
    act.notes.push(PORTABLE_NOTE);
  try {
    await act.commit((input) => holding(input, keys, () => input.keyboard.press(last)));
  } catch (error) {
    if (!(error instanceof UnknownKey)) throw error;
    const { key } = error;
    const advice =
      didYouMean(key, NAMED_KEYS) ||
      ' Write a key such as Enter or ControlOrMeta+K; for text, use type.';
    throw new StepError('STEP_FAILED', `There is no key ${JSON.stringify(key)}.${advice}`);
  }
  await conclude(act);
}
