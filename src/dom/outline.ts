import { intersection } from '../overlay/geometry.js';
import { CONTROL_ROLES, isEditor, nameOf, placeholderOf, roleOf } from './aria.js';
import { remembered } from './at-once.js';
import { captionsOf, guessedNameOf } from './captions.js';
import { CODE_EDITOR, codeInputOf } from './code.js';
import { valueOf } from './fields.js';
import { iconNameOf } from './icons.js';
import { isHandle, isPicture, isShape, ownCursorOf } from './shapes.js';
import { drawnChildrenOf, textOf, tidy } from './text.js';
import { childrenOf, isElement, isTag, labelElementsOf, styleOf } from './tree.js';
import { secretFields } from './typing.js';
import {
  boxOf,
  faceOf,
  hidesContent,
  isCarrier,
  isTransparent,
  isTucked,
  isVisible,
  standInOf,
  viewOf,
} from './visible.js';
import { fieldDetails, hintOf, isOutOfSight, linkOf, statesOf } from './details.js';
import type { OutlineNode } from './protocol.js';
import { idOf } from './registry.js';

type Item = OutlineNode | string;

/** Roles that tell an agent nothing that their content does not. */
const PLAIN_ROLES = new Set([
  'document',
  'rowgroup',
  'cell',
  'gridcell',
  'columnheader',
  'rowheader',
  'separator',
  'legend',
  'term',
  'definition',
]);
/** Being hidden from screen readers, as behind a modal or by mistake, changes nothing in these. */
const LANDMARKS = new Set([
  'main',
  'banner',
  'contentinfo',
  'navigation',
  'complementary',
  'dialog',
]);
const ONLY_WHEN_NAMED = new Set(['region', 'group', 'figure', 'img']);
/** What stands between links, or nothing at all. */
const SEPARATOR = /^[|/·•›»>.,:;()*–—-]?$/;
const SHORT_LIST = 12;
/** What is drawn in the place of a checkbox, which has its own line. */
const DRAWN_TICK = 'input:is([type=checkbox], [type=radio]) + *';

/** A select may call the choice that it shows a text box, though nothing can be typed there. */
const SHOWN_CHOICE = '[role=combobox] [role=textbox]:not(input, textarea, [contenteditable])';

const isNode = (item: Item): item is OutlineNode => typeof item !== 'string';
const isWording = (node: OutlineNode): boolean =>
  ['text', 'paragraph', 'img', 'heading'].includes(node.role) && !node.demoId && !node.states;

/** What is worth a line of its own inside something whose text is already told. */
function operable(items: Item[]): OutlineNode[] {
  return items.filter(isNode).flatMap((node) => (isWording(node) ? operable(node.children) : node));
}

/** Joins neighbouring strings; a node that holds nothing but text takes it as its own. */
function withContent(node: OutlineNode, items: Item[]): OutlineNode {
  let run = '';
  const flush = (): void => {
    if (!SEPARATOR.test(tidy(run)))
      node.children.push({ role: 'text', text: tidy(run), inView: node.inView, children: [] });
    run = '';
  };
  for (const item of items) {
    if (!isNode(item)) run += item;
    else {
      flush();
      node.children.push(item);
    }
  }
  flush();
  node.children = node.children.filter(
    (child, at, all) =>
      !(
        isWording(child) &&
        child.role !== 'heading' &&
        child.text &&
        (child.text === node.name ||
          (child.children.length === 0 && child.text === all[at + 1]?.name))
      ),
  );
  const [first, second] = node.children;
  const absorbs =
    first?.role === 'text' &&
    isWording(first) &&
    first.children.length === 0 &&
    (!second || first.id === undefined);
  return absorbs ? { ...node, text: first.text, children: node.children.slice(1) } : node;
}

function nodeFor(element: Element, role: string, name?: string): OutlineNode {
  const states = statesOf(element, role);
  return {
    id: idOf(element),
    role,
    name: name || undefined,
    demoId: element.getAttribute('data-demo-id') ?? undefined,
    states: states.length > 0 ? states : undefined,
    inView: intersection(boxOf(faceOf(element)), viewOf(element)) !== null,
    children: [],
  };
}

function contentOf(element: Element, visible: boolean): Item[] {
  return drawnChildrenOf(element).flatMap((child) => {
    if (isElement(child)) return visit(child);
    return visible && child.nodeType === Node.TEXT_NODE ? (child.nodeValue ?? '') : [];
  });
}

function controlNode(element: Element, role: string): OutlineNode {
  const node = {
    ...nodeFor(element, role, nameOf(element) || guessedNameOf(element)),
    ...fieldDetails(element),
    url: linkOf(element),
  };
  if (!node.name && !node.demoId && !node.url) node.hint = hintOf(element);
  if (element.matches('input, select, textarea') || isEditor(element)) {
    const placeholder = placeholderOf(element);
    const tells = !node.value && placeholder && placeholder !== node.name;
    return tells ? { ...node, text: `(${placeholder})` } : node;
  }
  const level =
    role === 'heading' ? Number(element.ariaLevel ?? element.localName[1]) || 2 : undefined;
  // A custom select shows its choice as its content.
  const text = role === 'combobox' || !node.name ? textOf(element) : undefined;
  // The icon of a button is no second thing to click.
  const parts = operable(contentOf(element, true)).filter(
    (part) => role !== 'button' || part.role !== 'generic' || part.demoId,
  );
  return { ...node, level, text, children: parts };
}

/** One line, in place of its gutter, its tokens and its hidden fields. */
function codeNode(root: Element, input: Element): OutlineNode {
  const node = nodeFor(root, 'textbox', captionsOf(root)[0] ?? root.ariaLabel ?? undefined);
  const value = secretFields.has(root) ? '(hidden)' : valueOf(root);
  return { ...node, states: ['code', ...statesOf(input, 'textbox')], value };
}

/** A table's row on one line, with its controls below it; unless the table only lays the page out. */
function rowNode(element: Element): OutlineNode {
  const node = nodeFor(element, 'row');
  const cells = childrenOf(element)
    .filter(isElement)
    .map((cell) => ({ text: textOf(cell), items: visit(cell) }))
    .filter((cell) => cell.items.length > 0);
  const items = cells.flatMap((cell) => cell.items);
  if (element.querySelector('table, h1, h2, h3') || cells.some(({ text }) => text.length > 300)) {
    return withContent(node, items);
  }
  const words = (item: Item): string =>
    !isNode(item)
      ? item
      : isWording(item)
        ? ` ${item.name ?? ''} ${item.text ?? ''} ${item.children.map(words).join('')}`
        : ' ';
  const line = cells.map((cell) => tidy(cell.items.map(words).join(''))).join(' | ');
  return { ...node, text: line.replace(/^( \| )+|( \| )+$/g, ''), children: operable(items) };
}

const setsOutForm = remembered(
  (table: Element): boolean =>
    !table.matches('[role], :has(> caption, > thead, > * > tr > th)') &&
    table.querySelector('table, td > label[for]') !== null,
);

/** Whether this is a table, or a row of one, that only sets out a form. */
function isLayout(element: Element): boolean {
  const table = element.matches(':is(table, tr):not([role])') && element.closest('table');
  return !!table && setsOutForm(table);
}

/** How a person can use an element that has no role. */
function useOf(element: Element, style: CSSStyleDeclaration): string | undefined {
  const cursor = ownCursorOf(element) ?? '';
  if (cursor === 'pointer' || element.matches('[onclick]')) {
    const isTick = element.matches(DRAWN_TICK) && !element.matches('[onclick]') && !textOf(element);
    return element.matches('label') || isTick || !isVisible(element) ? undefined : 'clickable';
  }
  if (/grab|move|crosshair|all-scroll/.test(cursor) && !element.matches('[draggable=true]'))
    return 'draggable';
  const scrolls =
    /auto|scroll/.test(style.overflowY) && element.scrollHeight > element.clientHeight + 1;
  return scrolls && !element.matches('html, body') ? 'scrollable' : undefined;
}

const titleOf = (shape: Element): string =>
  tidy(shape.querySelector(':scope > title')?.textContent ?? '');

function visit(element: Element): Item[] {
  if (
    element.matches('head, script, style, template, noscript, datalist, defs, symbol, title, desc')
  )
    return [];
  const style = styleOf(element);
  const role = isLayout(element) || element.matches(SHOWN_CHOICE) ? undefined : roleOf(element);
  // A hidden checkbox shows through its label, and `upload` reaches a hidden file input.
  if (isTag(element, 'input')) {
    return role &&
      !isCarrier(element) &&
      ((isVisible(element) && !isOutOfSight(faceOf(element))) || element.type === 'file')
      ? [controlNode(element, role)]
      : [];
  }
  if (isTag(element, 'select') && standInOf(element)) {
    const isSpare = !nameOf(element) && standInOf(element)?.matches('[role=combobox]');
    return isSpare ? [] : [controlNode(element, 'combobox')];
  }
  if (hidesContent(element) || isOutOfSight(element)) return [];
  // Editors keep such a one for the clipboard.
  if (
    style.opacity === '0' &&
    (isEditor(element) || isTag(element, 'textarea')) &&
    isTucked(element)
  )
    return [];
  if (style.visibility !== 'visible') return contentOf(element, false);
  const input = element.matches(CODE_EDITOR) && codeInputOf(element);
  if (input) return [codeNode(element, input)];
  if (element.matches('iframe, frame, canvas, video')) {
    const kind = element.localName.replace(/^frame/, 'iframe');
    return isVisible(element) ? [nodeFor(element, kind, nameOf(element))] : [];
  }
  if (role && (CONTROL_ROLES.has(role) || role === 'heading' || isTag(element, 'select'))) {
    return isVisible(element) ? [controlNode(element, role)] : [];
  }
  if (role === 'row') {
    const row = rowNode(element);
    return row.text || row.children.length > 0 || row.demoId || row.states ? [row] : [];
  }
  const isWhole = element.localName === 'svg' ? isPicture(element) : isHandle(element);
  const content = isWhole ? [] : contentOf(element, true);
  // Of what is transparent, hovering may reveal the controls.
  const items = style.opacity === '0' && isTransparent(element) ? operable(content) : content;

  const name =
    role && !PLAIN_ROLES.has(role) && role !== 'tooltip'
      ? nameOf(element) || (role === 'radiogroup' ? guessedNameOf(element) : '')
      : tidy(element.ariaLabel ?? '');
  const use = useOf(element, style);
  const shape = isShape(element);
  const marked = use !== undefined || shape || element.matches('[data-demo-id], [draggable=true]');
  const control = isTag(element, 'label') && element.control;
  if (!marked && control && labelElementsOf(control).length > 0 && isVisible(control)) {
    return [' ', ...operable(items)];
  }
  const hasText = items.some((item) => !isNode(item) && !SEPARATOR.test(item.trim()));
  const nodes = items.filter(isNode);
  const bare =
    !role ||
    (element.ariaHidden === 'true' && !LANDMARKS.has(role)) ||
    PLAIN_ROLES.has(role) ||
    (!name && (ONLY_WHEN_NAMED.has(role) || (role === 'list' && nodes.length <= SHORT_LIST))) ||
    (!name && !hasText && nodes.length <= (role === 'listitem' || role === 'paragraph' ? 1 : 0));
  if (bare && !marked) {
    const inline = ['inline', 'contents'].includes(style.display) && element.localName !== 'br';
    if (inline) return items;
    if (!hasText) return [' ', ...nodes];
  }
  const node = nodeFor(
    element,
    bare ? (shape ? 'shape' : hasText && !marked ? 'text' : 'generic') : role,
    name || (use && element.getAttribute('title')) || (shape && titleOf(element)) || '',
  );
  if (use) node.states = [...(node.states ?? []), use];
  if (role === 'progressbar')
    node.value = element.ariaValueNow ?? element.getAttribute('value') ?? undefined;
  const whole = withContent(node, items);
  const [only, another] = whole.children;
  const isMereWrapper =
    whole.role === 'generic' && use === 'clickable' && !whole.name && !whole.text && !whole.demoId;
  if (isMereWrapper && only && !another && /box$|radio|switch|slider/.test(only.role))
    return [only];
  if (
    (shape || (use && use !== 'scrollable')) &&
    !whole.name &&
    !whole.text &&
    whole.children.length === 0
  ) {
    whole.name = (!shape && iconNameOf(element)) || undefined;
    if (!whole.name) whole.hint = hintOf(element);
  }
  return whole.role === 'text' && !whole.text ? [' ', ...whole.children] : [whole];
}

/** What a person can see and use in these elements, without the wrappers that only lay them out. */
export function outlineOf(elements: Element[]): OutlineNode[] {
  const { text, children } = withContent(
    { role: 'page', inView: true, children: [] },
    elements.flatMap(visit),
  );
  return text ? [{ role: 'text', text, inView: true, children: [] }, ...children] : children;
}
