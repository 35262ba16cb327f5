import { isChecked, isEditor } from './aria.js';
import { valueOf } from './fields.js';
import { testIdOf } from './find.js';
import { tidy } from './text.js';
import { focusedIn, isTag, lineOf, styleOf } from './tree.js';
import type { OutlineNode } from './protocol.js';
import { isStableClass, isStableName } from './stable-names.js';
import { secretFields } from './typing.js';
import { boxOf, viewOf } from './visible.js';

const FORMATS = {
  heading: 'h1, h2, h3, h4, h5, h6',
  bold: 'b, strong',
  italic: 'i:not(:empty), em',
  link: 'a',
  list: 'ul, ol',
  quote: 'blockquote',
  code: 'code, pre',
  table: 'table',
  image: 'img[src]:not([src^="data:image/gif"], [role=none])',
};

/** What a rich-text editor's plain value does not tell. */
function formattingOf(editor: Element): string[] {
  const formats = Object.entries(FORMATS).flatMap(([name, css]) =>
    editor.querySelector(css) ? name : [],
  );
  return formats.length > 0 ? [`has ${formats.join(', ')}`] : [];
}

/** The words that are selected in a rich-text editor, to which its toolbar applies. */
function selectionIn(element: Element): string | undefined {
  const selection = isEditor(element) ? element.ownerDocument.getSelection() : null;
  return (
    (selection && element.contains(selection.anchorNode) && tidy(String(selection))) || undefined
  );
}

/** Most elements match none of the selectors for states, which one test of them all shows sooner. */
const STATEFUL = `summary, [aria-pressed], [aria-selected], [aria-current], :disabled, [aria-disabled],
  [readonly], [aria-invalid], :user-invalid, [draggable]`;

export function statesOf(element: Element, role: string): string[] {
  const hasAny = element.matches(STATEFUL);
  const is = (selector: string): boolean => hasAny && element.matches(selector);
  const expanded = is('summary') ? String(is('[open] > *')) : element.ariaExpanded;
  const states = {
    checked: /checkbox|radio|switch/.test(role) && isChecked(element),
    pressed: is('[aria-pressed=true]'),
    selected: is('[aria-selected=true]'),
    current: is('[aria-current]:not([aria-current=false])'),
    expanded: expanded === 'true',
    collapsed: expanded === 'false',
    disabled: is(':disabled, [aria-disabled=true]'),
    readonly: is('[readonly]'),
    invalid: is('[aria-invalid=true], :user-invalid'),
    draggable: is('[draggable=true]'),
    focused: /box$/.test(role) && element === focusedIn(document),
  };
  const type =
    isTag(element, 'input') && /date|time|month|week|color|file|password/.test(element.type)
      ? [element.type]
      : [];
  return [
    ...type,
    ...(isEditor(element) ? formattingOf(element) : []),
    ...Object.entries(states).flatMap(([state, holds]) => (holds ? state : [])),
  ];
}

export function fieldDetails(element: Element): Partial<OutlineNode> {
  if (isTag(element, 'select')) {
    const labels = (options: Iterable<HTMLOptionElement>): string[] =>
      Array.from(options, (it) => tidy(it.label)).filter(Boolean);
    return { value: labels(element.selectedOptions).join(', '), options: labels(element.options) };
  }
  if (isTag(element, 'input') && element.type === 'file') {
    return { value: Array.from(element.files ?? [], (file) => file.name).join(', ') };
  }
  const holdsValue =
    isEditor(element) ||
    element.matches(
      'textarea, [aria-valuenow], input:not([type=checkbox], [type=radio], [type=button], [type=submit], [type=reset], [type=image])',
    );
  const value = holdsValue ? valueOf(element) : undefined;
  if (!value) return {};
  if (secretFields.has(element) || element.matches('[type=password]')) return { value: '(hidden)' };
  return { value, selection: selectionIn(element) };
}

export function linkOf(element: Element): string | undefined {
  if (!isTag(element, 'a') || !/^(https?|mailto):/.test(element.protocol)) return undefined;
  const written = element.getAttribute('href') ?? '';
  if (written.startsWith('#')) return written.length > 1 ? written : undefined;
  return element.origin === location.origin
    ? element.href.slice(element.origin.length)
    : element.href;
}

/** What the markup calls a control that has no name, such as an icon: `class=icon-trash`. */
export function hintOf(element: Element): string | undefined {
  const testId = testIdOf(element);
  if (testId) return `test-id=${testId}`;
  const attribute = ['id', 'name'].find((name) => isStableName(element.getAttribute(name) ?? ''));
  if (attribute) return `${attribute}=${element.getAttribute(attribute)}`;
  const names = (element.matches('g') ? [element] : [element, element.firstElementChild])
    .flatMap((part) => Array.from(part?.classList ?? []))
    .filter(isStableClass);
  const twin = element.nextElementSibling ?? element.previousElementSibling;
  const name = names.findLast((it) => !twin?.classList.contains(it)) ?? names.at(-1);
  return name && `class=${name}`;
}

/** Whether an element is there for screen readers only, or parked where no scrolling leads, as a closed drawer is. */
export function isOutOfSight(element: Element): boolean {
  // Each property that is read costs a snapshot a call for every element.
  const style = styleOf(element);
  const { position } = style;
  const isLifted = position === 'absolute' || position === 'fixed';
  if (!isLifted && style.transform === 'none' && style.translate === 'none') return false;
  const { overflow, clip, clipPath } = style;
  const [{ x, y, width, height }, view] = [boxOf(element), viewOf(element)];
  if (width * height === 0) return false;
  const isSpeck = width <= 2 && height <= 2 && overflow !== 'visible';
  // A checkbox or a search box of this kind is still how its widget is worked.
  if (isSpeck || clip.startsWith('rect(0') || clipPath === 'inset(50%)')
    return !isTag(element, 'input');
  const isBeside = x + width <= 0 || x >= view.width;
  if (position === 'fixed') return isBeside || y + height <= 0 || y >= view.height;
  return (
    isBeside &&
    !lineOf(element).some(
      (pane) =>
        pane.scrollWidth > pane.clientWidth &&
        (x < 0 ? pane.scrollLeft !== 0 || styleOf(pane).direction === 'rtl' : true) &&
        (pane.matches('html')
          ? !/hidden|clip/.test(styleOf(pane).overflowX + styleOf(document.body).overflowX)
          : /auto|scroll/.test(styleOf(pane).overflowX)),
    )
  );
}
