import { elementsIn, lineOf } from '../../dom/tree.js';
import { isVisible } from '../../dom/visible.js';
import { edit, isTextControl, moveCaret, selectAll, takesText, type Edit } from './editing.js';
import { fire, focusedElement, windowOf, type Modifiers } from './events.js';

const SHORTCUTS: Record<string, Edit> = {
  b: 'formatBold',
  i: 'formatItalic',
  u: 'formatUnderline',
  y: 'historyRedo',
  z: 'historyUndo',
};
const PRESSABLE =
  'button, summary, input:is([type=button], [type=submit], [type=reset], [type=image])';

/** What the browser does for a key that no handler took. It does none of this for a script's keys. */
export function defaultAction(key: string, modifiers: Modifiers, printable: boolean): void {
  const focused = focusedElement();
  const command = modifiers.ctrlKey || modifiers.metaKey;
  const letter = key.toLowerCase();
  if (printable && takesText(focused)) edit('insertText', key);
  else if (key === ' ' && focused.matches(`${PRESSABLE}, [type=checkbox], [type=radio]`))
    focused.click();
  else if (key === 'Enter') enter(focused, modifiers);
  else if (key === 'Tab') tab(focused, modifiers.shiftKey ? -1 : 1);
  else if (key === 'Escape') escape(focused);
  else if (key === 'Backspace') edit('deleteContentBackward');
  else if (key === 'Delete') edit('deleteContentForward');
  else if (/^(Arrow|Page|Home$|End$)/.test(key)) navigate(focused, key, modifiers);
  else if (command && letter === 'a') selectAll(focused);
  else if (command && letter === 'z' && modifiers.shiftKey) edit('historyRedo');
  else if (command && Object.hasOwn(SHORTCUTS, letter)) edit(SHORTCUTS[letter]!);
}

function enter(focused: HTMLElement, { shiftKey, ctrlKey, metaKey }: Modifiers): void {
  if (focused.matches(`${PRESSABLE}, a[href]`)) return focused.click();
  if (focused.localName !== 'input') {
    if (ctrlKey || metaKey) return;
    return edit(shiftKey || isTextControl(focused) ? 'insertLineBreak' : 'insertParagraph');
  }
  const { form, value, defaultValue } = focused as HTMLInputElement;
  if (isTextControl(focused) && value !== defaultValue) fire(focused, 'Event', 'change');
  if (!form) return;
  // Implicit submission: the form's first submit button, or no button and only one field.
  const controls = [...(form.getRootNode() as ParentNode).querySelectorAll('button, input')];
  const own = (controls as HTMLInputElement[]).filter((control) => control.form === form);
  const button = own.find(({ type }) => type === 'submit' || type === 'image');
  if (button) button.click();
  else if (own.filter(isTextControl).length <= 1)
    HTMLFormElement.prototype.requestSubmit.call(form);
}

function isTabStop(element: HTMLElement): boolean {
  const focusable =
    (element.tabIndex >= 0 && !element.matches('a:not([href]), :disabled')) ||
    (element.isContentEditable && !element.parentElement?.isContentEditable);
  return focusable && !element.closest('[inert]') && isVisible(element);
}

function tab(focused: HTMLElement, direction: number): void {
  const page = focused.ownerDocument;
  const order = (stop: HTMLElement): number => (stop.tabIndex > 0 ? stop.tabIndex : 2 ** 15);
  const within = elementsIn(page.querySelector(':modal') ?? page) as HTMLElement[];
  const stops = within.filter(isTabStop).sort((a, b) => order(a) - order(b));
  const at = stops.indexOf(focused);
  const next = stops.at(at < 0 ? Math.min(0, direction) : (at + direction) % stops.length);
  next?.focus();
  if (next?.localName === 'input' && isTextControl(next)) selectAll(next);
}

function escape(focused: HTMLElement): void {
  const open = ':is(dialog:modal, :popover-open:not([popover=manual]))';
  const top =
    [...focused.ownerDocument.querySelectorAll<HTMLElement>(open)].findLast((one) => one.popover) ??
    (lineOf(focused).find((one) => one.matches(open)) as HTMLElement | undefined) ??
    focused.ownerDocument.querySelector<HTMLElement>(open);
  if (top?.popover) top.hidePopover();
  else if (top && fire(top, 'Event', 'cancel', { bubbles: false }))
    (top as HTMLDialogElement).close();
  else if (focused.matches('[type=search]')) {
    selectAll(focused);
    edit('deleteContentBackward');
  }
}

function navigate(focused: HTMLElement, key: string, modifiers: Modifiers): void {
  const forward = /Down|Right|End/.test(key);
  const vertical = /Up|Down/.test(key);
  const command = modifiers.ctrlKey || modifiers.metaKey;
  if (key.startsWith('Arrow') && stepControl(focused, forward, vertical)) return;
  if (takesText(focused)) {
    const edge = command ? 'documentboundary' : 'lineboundary';
    const sideways = command || modifiers.altKey ? 'word' : 'character';
    const stride = vertical ? 'line' : key.startsWith('Arrow') ? sideways : edge;
    return moveCaret(focused, forward, stride, modifiers.shiftKey);
  }
  const view = windowOf(focused);
  const distance = key.startsWith('Arrow') ? 40 : vertical ? view.innerHeight * 0.875 : 1e7;
  view.scrollBy({ [/Left|Right/.test(key) ? 'left' : 'top']: forward ? distance : -distance });
}

/** Arrow keys in a select, a slider, a number field or a radio group. */
function stepControl(focused: HTMLElement, forward: boolean, vertical: boolean): boolean {
  const input = focused as HTMLInputElement;
  if (focused.localName === 'select') {
    const select = focused as HTMLSelectElement;
    const option = select.options[select.selectedIndex + (forward ? 1 : -1)];
    if (option) option.selected = true;
  } else if (input.type === 'range' || (input.type === 'number' && vertical)) {
    input.stepUp(forward === vertical ? -1 : 1);
  } else if (input.type === 'radio') {
    const radios = (input.getRootNode() as ParentNode).querySelectorAll('input');
    const group = [...radios].filter(
      ({ name, form }) => name === input.name && form === input.form,
    );
    const next = group.at((group.indexOf(input) + (forward ? 1 : -1)) % group.length);
    next?.focus();
    next?.click();
    return true;
  } else {
    return false;
  }
  for (const type of ['input', 'change']) fire(focused, 'Event', type);
  return true;
}
