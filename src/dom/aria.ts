import { getRole } from 'dom-accessibility-api';
import { remembered } from './at-once.js';
import { textOf, tidy } from './text.js';
import {
  childrenOf,
  closestTo,
  isElement,
  isTag,
  labelElementsOf,
  lineOf,
  parentOf,
  styleOf,
} from './tree.js';

/** The roles of things that a person operates. */
export const CONTROL_ROLES: ReadonlySet<string> = new Set(
  `button link checkbox radio switch textbox searchbox combobox slider spinbutton tab option
   menuitem menuitemcheckbox menuitemradio treeitem`.split(/\s+/),
);

/** The editable element itself, rather than a paragraph inside it. */
export function isEditor(element: Element): boolean {
  const editable = (of?: Element): boolean =>
    (of as HTMLElement | undefined)?.isContentEditable === true;
  return editable(element) && !editable(parentOf(element));
}

/** The ARIA role, with the library's gaps filled as browsers fill them. */
export function roleOf(element: Element): string | undefined {
  const role = getRole(element) ?? undefined;
  if (role === 'presentation' || role === 'none' || role === 'generic') return undefined;
  if (element.hasAttribute('role')) return role === 'image' ? 'img' : role;
  if (isTag(element, 'input') && !role && element.type !== 'hidden') {
    return element.type === 'file' ? 'button' : 'textbox';
  }
  if (element.hasAttribute('contenteditable') && isEditor(element)) return 'textbox';
  if (isTag(element, 'p')) return 'paragraph';
  if (isTag(element, 'th') && element.scope === 'row') return 'rowheader';
  if (element.localName === 'search') return 'search';
  if (role === 'banner' || role === 'contentinfo') {
    return element.closest('article, aside, main, nav, section, dialog') ? undefined : role;
  }
  return role;
}

export function isControl(element: Element): boolean {
  return isTag(element, 'select') || CONTROL_ROLES.has(roleOf(element) ?? '');
}

export function placeholderOf(element: Element): string {
  const names = ['placeholder', 'aria-placeholder', 'data-placeholder'];
  return tidy(names.map((name) => element.getAttribute(name)).find(Boolean) ?? '');
}

/** The roles that take their name from their content. */
const NAMED_BY_CONTENT =
  /^(button|link|heading|tab|option|checkbox|radio|switch|menuitem\w*|treeitem|row|\w*cell|\w+header|tooltip)$/;
const CAPTIONS: Record<string, string> = {
  fieldset: 'legend',
  table: 'caption',
  figure: 'figcaption',
  svg: 'title',
};

/** The name that HTML gives an image, an input that is a button, or something with a caption. */
function nativeNameOf(element: Element): string {
  if (isTag(element, 'input') && /^(button|submit|reset)$/.test(element.type)) {
    return element.value || { submit: 'Submit', reset: 'Reset' }[element.type] || '';
  }
  const caption = CAPTIONS[element.localName];
  const text = caption && element.querySelector(`:scope > ${caption}`)?.textContent;
  return text || (element.getAttribute('alt') ?? '');
}

/** What a screen reader makes of an element's content, leaving out the control that it labels. */
function spokenIn(element: Element, without: Element, evenHidden = false): string {
  const parts = childrenOf(element).map((child) => {
    if (!isElement(child)) return child.nodeType === Node.TEXT_NODE ? child.nodeValue : '';
    if (child === without || child.matches('[aria-hidden=true], script, style, select, textarea'))
      return '';
    const { display, visibility } = styleOf(child);
    if (!evenHidden && (display === 'none' || visibility === 'hidden')) return '';
    const text =
      child.ariaLabel?.trim() ||
      nativeNameOf(child) ||
      spokenIn(child, without, evenHidden) ||
      (child.getAttribute('title') ?? '');
    return display === 'inline' && child.localName !== 'br' ? text : ` ${text} `;
  });
  return parts.join('');
}

function referredBy(element: Element): Element[] {
  const root = element.getRootNode() as Document | ShadowRoot;
  const ids = element.getAttribute('aria-labelledby')?.split(/\s+/) ?? [];
  return ids.flatMap((id) => root.getElementById(id) ?? []);
}

/** What its labels show: without the name of a help icon, or the choice that a select adds to its name. */
export function shownLabelsOf(element: Element): string[] {
  return [...referredBy(element), ...labelElementsOf(element)]
    .filter((label) => label !== element)
    .map((label) => textOf(label));
}

/** What labels the element: `aria-labelledby`, `aria-label` and each `<label>`. */
export function labelsOf(element: Element): string[] {
  const read = (label: Element): string =>
    tidy(label.ariaLabel || spokenIn(label, element, !label.checkVisibility()));
  return [
    tidy(referredBy(element).map(read).join(' ')),
    tidy(element.ariaLabel ?? ''),
    ...labelElementsOf(element).map(read),
  ].filter(Boolean);
}

/** The accessible name. The libraries that compute it take quadratic time on a page full of fields. */
export function nameOf(element: Element): string {
  const byContent = NAMED_BY_CONTENT.test(roleOf(element) ?? '');
  return (
    labelsOf(element)[0] ??
    (tidy(nativeNameOf(element)) ||
      (byContent && tidy(spokenIn(element, element))) ||
      tidy(element.getAttribute('title') ?? '') ||
      placeholderOf(element) ||
      (byContent ? textOf(element) : ''))
  );
}

export function isDisabled(element: Element): boolean {
  const control = lineOf(element).find(isControl) ?? element.closest('label')?.control ?? element;
  return (
    control.matches(':disabled') || closestTo(control, '[aria-disabled]')?.ariaDisabled === 'true'
  );
}

const TICKABLE = 'input[type=checkbox], input[type=radio], [aria-checked], [aria-pressed]';

/** Whether a checkbox, radio button or switch is on, given itself, its label or its wrapper. */
export function isChecked(element: Element): boolean | undefined {
  const inside = (element.shadowRoot ?? element).querySelectorAll(TICKABLE);
  const box =
    closestTo(element, TICKABLE) ??
    element.closest('label')?.control ??
    (inside.length === 1 ? inside[0] : undefined);
  if (!box?.matches(TICKABLE)) return undefined;
  // A switch that cancels the click keeps its state in ARIA alone.
  const isNative = isTag(box, 'input') && !box.matches('[role=switch][aria-checked]');
  return isNative ? box.checked : (box.ariaChecked ?? box.ariaPressed) === 'true';
}

const hasModal = remembered((page: Document) => page.querySelector('dialog:modal') !== null);

/** Whether the page has set the element aside, as it does with everything behind a modal. */
export function isSetAside(element: Element): boolean {
  const line = lineOf(element);
  if (line.some((ancestor) => ancestor.matches('[inert], [aria-hidden=true]'))) return true;
  return hasModal(element.ownerDocument) && !line.some((it) => it.matches('dialog:modal'));
}
