import { holdsText } from '../../dom/fields.js';
import { fire, focusedElement, windowOf } from './events.js';

export function isTextControl(element: Element): element is HTMLInputElement | HTMLTextAreaElement {
  return holdsText(element) && !/^(color|range)$/.test(element.type);
}

export function takesText(element: Element): boolean {
  return isTextControl(element) ? !element.readOnly : (element as HTMLElement).isContentEditable;
}

const COMMANDS = {
  insertText: 'insertText',
  insertParagraph: 'insertParagraph',
  insertLineBreak: 'insertLineBreak',
  deleteContentBackward: 'delete',
  deleteContentForward: 'forwardDelete',
  formatBold: 'bold',
  formatItalic: 'italic',
  formatUnderline: 'underline',
  historyUndo: 'undo',
  historyRedo: 'redo',
} as const;

export type Edit = keyof typeof COMMANDS;

/**
 * Edits at the caret. Editors that keep their own model act on `beforeinput`; for all others
 * `execCommand` makes the browser's own edit, which React and masked inputs cannot tell from a key.
 */
export function edit(inputType: Edit, data?: string): void {
  const field = focusedElement();
  if (!takesText(field) || !fire(field, 'InputEvent', 'beforeinput', { inputType, data })) return;
  field.ownerDocument.execCommand(COMMANDS[inputType], false, data);
}

export function selectAll(field: HTMLElement): void {
  if (isTextControl(field)) field.select();
  else if (field.isContentEditable) windowOf(field).getSelection()?.selectAllChildren(field);
  else field.ownerDocument.execCommand('selectAll');
}

export type Stride = 'character' | 'word' | 'line' | 'lineboundary' | 'documentboundary';

/** Unlike `setSelectionRange`, this also works in email and number fields and in editors. */
export function moveCaret(field: HTMLElement, forward: boolean, by: Stride, extend = false): void {
  const selection = windowOf(field).getSelection();
  selection?.modify(extend ? 'extend' : 'move', forward ? 'forward' : 'backward', by);
}
