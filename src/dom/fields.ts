import { isEditor, nameOf } from './aria.js';
import { CODE_EDITOR, codeEditorOf, codeRootOf } from './code.js';
import { FIT, fitOf, fitsButForRemark, textOf } from './text.js';
import { elementsIn, isTag, lineOf } from './tree.js';
import { isVisible } from './visible.js';

const NOT_FOR_TEXT = ['button', 'checkbox', 'file', 'hidden', 'image', 'radio', 'reset', 'submit'];

/** The inputs that have a picker or a slider rather than keys, each with a value that it takes. */
export const PICKED_INPUTS: Record<string, string> = {
  date: '2026-03-31',
  time: '14:30',
  'datetime-local': '2026-03-31T14:30',
  month: '2026-03',
  week: '2026-W14',
  color: '#3366ff',
  range: 'a number within its min, max and step',
};

/** An input or a text area that holds text, be it from a picker. */
export function holdsText(element: Element): element is HTMLInputElement | HTMLTextAreaElement {
  return isTag(element, 'input')
    ? !NOT_FOR_TEXT.includes(element.type)
    : isTag(element, 'textarea');
}

/** The element itself, what its label is for, or the one such thing that it wraps. */
export function controlOf(element: Element, fits: (it: Element) => boolean): Element | undefined {
  const own = lineOf(element).find(fits) ?? element.closest('label')?.control;
  if (own && fits(own)) return own;
  const inside = elementsIn(element).filter(fits);
  const [only, another] = inside.length > 1 ? inside.filter(isVisible) : inside;
  return another ? undefined : only;
}

/** As `controlOf`, with a code editor and all its parts taken as one. */
function holderOf(element: Element, fits: (it: Element) => boolean): Element | undefined {
  return controlOf(element, (it) => (codeRootOf(it) ? it.matches(CODE_EDITOR) : fits(it)));
}

/** The field or editor that typing at `element` goes into. */
export function fieldOf(element: Element): HTMLElement | undefined {
  const field = holderOf(element, (it) => holdsText(it) || isEditor(it)) ?? firstBoxIn(element);
  return field as HTMLElement | undefined;
}

/** Of a code that has one box for each character. */
function firstBoxIn(group: Element): Element | undefined {
  const boxes = Array.from(group.querySelectorAll('input:not([type=hidden])'));
  const isCode = boxes.length > 2 && boxes.every((it) => it.matches('[maxlength="1"], [size="1"]'));
  return isCode ? boxes[0] : undefined;
}

/** The input that shows in the place of a hidden one, as a number's does while it is edited. */
export function successorOf(field: Element): Element | undefined {
  if (!holdsText(field) || isVisible(field)) return undefined;
  const [only, another] = Array.from(field.parentElement?.children ?? []).filter(
    (it) => holdsText(it) && it !== field,
  );
  const isNamesake = only && nameOf(field) !== '' && nameOf(only) === nameOf(field);
  return isNamesake && !another && isVisible(only) ? only : undefined;
}

/** What a field, select, editor or ARIA widget holds. */
export function valueOf(element: Element): string | undefined {
  const field = holderOf(element, (it) => it.matches('input, textarea, select') || isEditor(it));
  if (!field) return element.ariaValueNow ?? undefined;
  if (field.matches(CODE_EDITOR)) return codeEditorOf(field)?.glance();
  return isEditor(field) ? textOf(field) : (field as HTMLInputElement).value;
}

function announce(field: Element): void {
  field.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  field.dispatchEvent(new Event('change', { bubbles: true }));
}

/** Sets a value past the setter that React puts on the element, so that the app hears of it. */
export function setValue(field: HTMLInputElement | HTMLTextAreaElement, value: string): void {
  const view = field.ownerDocument.defaultView ?? window;
  const { prototype } = isTag(field, 'input') ? view.HTMLInputElement : view.HTMLTextAreaElement;
  Reflect.set(prototype, 'value', value, field);
  announce(field);
}

/** The options that `wanted` can mean: by whole label, else by value, else by part of the label. */
export function optionsFor(select: HTMLSelectElement, wanted: string): HTMLOptionElement[] {
  const ways: ((option: HTMLOptionElement) => boolean)[] = [
    (option) => fitOf(option.label, wanted) === FIT.exact,
    (option) => option.value === wanted,
    (option) => fitOf(option.label, wanted) === FIT.loose,
    (option) => fitsButForRemark(option.label, wanted),
    (option) => wanted !== '' && fitOf(option.label, wanted) === FIT.part,
  ];
  const options = Array.from(select.options);
  return ways.map((way) => options.filter(way)).find((found) => found.length > 0) ?? [];
}

export function chooseOptions(select: HTMLSelectElement, chosen: HTMLOptionElement[]): void {
  select.selectedIndex = -1;
  for (const option of chosen) option.selected = true;
  announce(select);
}

export function caretToEnd(field: HTMLElement): void {
  const selection = field.ownerDocument.getSelection();
  if (isEditor(field)) selection?.selectAllChildren(field);
  else (field as HTMLInputElement).select();
  // Unlike setSelectionRange, this also works in email and number inputs.
  selection?.modify('move', 'forward', 'documentboundary');
}

/** Sets a date, range or colour input. Changes nothing, and answers false, for a value it would not keep. */
export function pick(element: Element, text: string): boolean {
  const field = fieldOf(element) as HTMLInputElement;
  const trial = field.cloneNode() as HTMLInputElement;
  trial.value = text.trim();
  const same = trial.value.toLowerCase() === text.trim().toLowerCase().replace(' ', 't');
  if (!same && (field.type !== 'range' || Number(trial.value) !== Number(text))) return false;
  field.focus({ preventScroll: true });
  setValue(field, trial.value);
  return true;
}
