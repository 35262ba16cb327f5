import { UnknownKey } from '../../steps/engine/errors.js';
import { COMMAND_KEY, fire, focusedElement, type Modifiers } from './events.js';
import { defaultAction } from './key-actions.js';

/** The keys with names, and the `keyCode` that older code still reads. */
const NAMED: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Shift: 16,
  Control: 17,
  Alt: 18,
  Escape: 27,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  Meta: 91,
  ContextMenu: 93,
  ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, 112 + index])),
};

const PUNCTUATION: Record<string, [code: string, keyCode: number]> = {
  ' ': ['Space', 32],
  ';': ['Semicolon', 186],
  '=': ['Equal', 187],
  ',': ['Comma', 188],
  '-': ['Minus', 189],
  '.': ['Period', 190],
  '/': ['Slash', 191],
  '`': ['Backquote', 192],
  '[': ['BracketLeft', 219],
  '\\': ['Backslash', 220],
  ']': ['BracketRight', 221],
  "'": ['Quote', 222],
};

/** The `key` of the events for a key that has this name in a step. */
export function keyNamed(name: string, shift: boolean): string {
  if (name === 'ControlOrMeta') return COMMAND_KEY;
  const plain = name.replace(/^(Key|Digit)(?=.$)/, '');
  if (plain !== name) return shift ? plain : plain.toLowerCase();
  const either = name.replace(/^(Alt|Control|Meta|Shift)(Left|Right)$/, '$1');
  if (Object.hasOwn(NAMED, either) || [...name].length === 1) return either;
  const key = Object.keys(PUNCTUATION).find((it) => PUNCTUATION[it]![0] === name);
  if (key === undefined) throw new UnknownKey(name);
  return key;
}

/** Answers whether the key's default action should follow. */
export function sendKey(type: string, key: string, more: object): boolean {
  const upper = key.toUpperCase();
  const [code, keyCode] = Object.hasOwn(NAMED, key)
    ? [key, NAMED[key]!]
    : /^[A-Z\d]$/.test(upper)
      ? [(/\d/.test(key) ? 'Digit' : 'Key') + upper, upper.charCodeAt(0)]
      : (PUNCTUATION[key] ?? ['', 0]);
  return fire(focusedElement(), 'KeyboardEvent', type, {
    key,
    code,
    keyCode,
    which: keyCode,
    ...more,
  });
}

/** Presses and releases a key, or types one whole character, in whatever has the focus. */
export function strike(key: string, modifiers: Modifiers): void {
  const named = Object.hasOwn(NAMED, key);
  const plain = !modifiers.ctrlKey && !modifiers.metaKey && !modifiers.altKey;
  let proceeds = sendKey('keydown', key, modifiers);
  if (proceeds && plain && (!named || key === 'Enter')) {
    const charCode = named ? NAMED[key] : key.codePointAt(0);
    proceeds = sendKey('keypress', key, {
      ...modifiers,
      charCode,
      keyCode: charCode,
      which: charCode,
    });
  }
  if (proceeds) defaultAction(key, modifiers, !named && plain);
  sendKey('keyup', key, modifiers);
}
