import { fire, focusedElement, modifiersOf, type Modifiers } from './events.js';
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

function keyNamed(name: string, shift: boolean): string | undefined {
  const plain = name.replace(/^(Key|Digit)(?=.$)/, '');
  if (plain !== name) return shift ? plain : plain.toLowerCase();
  if (Object.hasOwn(NAMED, name) || [...name].length === 1) return name;
  return Object.keys(PUNCTUATION).find((key) => PUNCTUATION[key]![0] === name);
}

function strike(key: string, modifiers: Modifiers): void {
  const named = Object.hasOwn(NAMED, key);
  const upper = key.toUpperCase();
  const [code, keyCode] = named
    ? [key, NAMED[key]!]
    : /^[A-Z\d]$/.test(upper)
      ? [(/\d/.test(key) ? 'Digit' : 'Key') + upper, upper.charCodeAt(0)]
      : (PUNCTUATION[key] ?? ['', 0]);
  const init = { key, code, keyCode, which: keyCode, ...modifiers };
  const plain = !modifiers.ctrlKey && !modifiers.metaKey && !modifiers.altKey;
  let proceeds = fire(focusedElement(), 'KeyboardEvent', 'keydown', init);
  if (proceeds && plain && (!named || key === 'Enter')) {
    const charCode = named ? keyCode : key.codePointAt(0);
    const press = { ...init, charCode, keyCode: charCode, which: charCode };
    proceeds = fire(focusedElement(), 'KeyboardEvent', 'keypress', press);
  }
  if (proceeds) defaultAction(key, modifiers, !named && plain);
  fire(focusedElement(), 'KeyboardEvent', 'keyup', init);
}

/** Types one whole character into whatever has the focus. */
export function typeGrapheme(grapheme: string): void {
  const key = /^[\r\n]+$/.test(grapheme) ? 'Enter' : grapheme;
  strike(key, modifiersOf(/^[A-Z]$/.test(key) ? ['Shift'] : []));
}

/** The action of a key or chord such as `Control+K`, or undefined when it names no key. */
export function chordAction(chord: string): (() => void) | undefined {
  const names = chord.split(/(?<=[^+])\+/);
  const last = names.pop()!;
  const modifiers = modifiersOf(names);
  const key = keyNamed(last, modifiers.shiftKey);
  const known = names.every((name) => /^(Alt|Control|Meta|Shift)/.test(name));
  if (key === undefined || !known) return undefined;
  // `Control+K` names a key, and a keyboard sends a capital for it only with Shift.
  const letter = modifiers.shiftKey ? key.toUpperCase() : key.toLowerCase();
  return () => strike(names.length > 0 && /^[a-z]$/i.test(key) ? letter : key, modifiers);
}
