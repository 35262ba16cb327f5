import { computeAccessibleName, getRole } from 'dom-accessibility-api';
import { textOf, tidy } from './text.js';
import { closestTo, isTag, lineOf, parentOf } from './tree.js';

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

/** What labels the element: `aria-labelledby`, `aria-label` and each `<label>`. */
export function labelsOf(element: Element): string[] {
  const root = element.getRootNode() as Document | ShadowRoot;
  const read = (label: Element): string =>
    textOf(label, { without: element }) || textOf(label, { without: element, take: 'all' });
  const referred = (element.getAttribute('aria-labelledby')?.split(/\s+/) ?? [])
    .flatMap((id) => root.getElementById(id) ?? [])
    .map(read);
  return [
    tidy(referred.join(' ')),
    tidy(element.getAttribute('aria-label') ?? ''),
    ...Array.from((element as HTMLInputElement).labels ?? [], read),
  ].filter(Boolean);
}

/** The accessible name. */
export function nameOf(element: Element): string {
  const name = tidy(computeAccessibleName(element));
  if (name) return name;
  if (element.matches('input, textarea, select') || isEditor(element)) {
    return labelsOf(element)[0] ?? placeholderOf(element);
  }
  // The library reads neither shadow roots nor what a modal has marked `aria-hidden`.
  return isControl(element) || roleOf(element) === 'heading'
    ? tidy(computeAccessibleName(element, { hidden: element.ariaHidden === 'true' })) ||
        (labelsOf(element)[0] ?? (roleOf(element) === 'combobox' ? '' : textOf(element)))
    : '';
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
  return isTag(box, 'input') ? box.checked : (box.ariaChecked ?? box.ariaPressed) === 'true';
}

/** Whether the page has set the element aside, as it does with everything behind a modal. */
export function isSetAside(element: Element): boolean {
  const line = lineOf(element);
  if (line.some((ancestor) => ancestor.matches('[inert], [aria-hidden=true]'))) return true;
  const modal = 'dialog:modal';
  return (
    element.ownerDocument.querySelector(modal) !== null && !line.some((it) => it.matches(modal))
  );
}
