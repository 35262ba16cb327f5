import { labelsOf, placeholderOf } from '../aria.js';
import { testIdOf } from '../find.js';
import { tidy } from '../text.js';
import { childrenOf, isElement, isTag, lineOf, styleOf } from '../tree.js';
import { PRIVACY } from '../privacy/contract.js';
import { holdsToken } from '../stable-names.js';
import type { Sort } from './portrait.js';

// A check reads hundreds of elements for each step, so nothing here computes an accessible name.

const roles = (list: string): string => list.replace(/\w+/g, '[role=$&]');

const BUTTON = `button, input:is([type=button], [type=submit], [type=reset], [type=image]), ${roles('button, menuitem')}`;
const SORTS: [Sort, string][] = [
  [
    'tick',
    `[type=checkbox], [type=radio], ${roles('checkbox, radio, switch, menuitemcheckbox, menuitemradio')}`,
  ],
  ['field', roles('textbox, searchbox, combobox, slider, spinbutton')],
  ['press', `${BUTTON}, a[href], summary, ${roles('link, tab, option, treeitem')}`],
  [
    'field',
    'input:not([type=hidden]), textarea, select, [contenteditable]:not([contenteditable=false])',
  ],
];
export const CONTROL = SORTS.map(([, selector]) => selector).join();
export const HEADING = 'h1, h2, h3, h4, h5, h6, legend, caption, [role=heading]';

const MOST_FACTS = 24;

/** What holds code, a picture or what someone has entered. */
const WORDLESS =
  'script, style, template, noscript, svg, select, textarea, [contenteditable], [hidden]';

const memos: Map<Node, unknown>[] = [];

/** Rows share their ancestors, so without this a long table would cost the square of its length. */
export function memo<Key extends Node, Value>(read: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Node, Value>();
  memos.push(known);
  return (key) => {
    if (!known.has(key)) known.set(key, read(key));
    return known.get(key)!;
  };
}

/** Reads the page as it is now, and holds on to none of it. */
export function afresh<Result>(read: () => Result): Result {
  try {
    return read();
  } finally {
    for (const known of memos) known.clear();
  }
}

export function sortOf(element: Element): Sort {
  if (element.matches(CONTROL)) return SORTS.find(([, selector]) => element.matches(selector))![0];
  const isText =
    element.matches(HEADING) || childrenOf(element).some((node) => node.nodeValue?.trim());
  return isText ? 'text' : 'box';
}

function isBlurred(element: Element): boolean {
  return PRIVACY in window && lineOf(element).some((part) => styleOf(part).filter.includes('blur'));
}

/** The first runs of text in an element, but for those that a `blur` hides. */
export function textsIn(
  element: Element,
  most: number,
  skipped = WORDLESS,
  texts: string[] = [],
): string[] {
  for (const node of childrenOf(element)) {
    if (texts.length >= most) break;
    if (isElement(node)) {
      if (!node.matches(skipped)) textsIn(node, most, skipped, texts);
    } else if (node.nodeType === Node.TEXT_NODE && node.nodeValue?.trim() && !isBlurred(element)) {
      texts.push(tidy(node.nodeValue));
    }
  }
  return texts;
}

/** Counts, places in a list, amounts, times and dates: these differ from one run to the next. */
const PASSING = [
  /^\P{L}{0,3}$/u,
  /^\P{L}*[\p{Sc}%.,]\P{L}*$/u,
  /\bago\b|^just now$|\d:\d\d/i,
  /\d+[/.-]\d+[/.-]\d|^\p{L}{3,9}\.? \d\d?, \d{4}$|^\d\d? \p{L}{3,9} \d{4}$/u,
];

function isSteady(text: string): boolean {
  return !PASSING.some((pattern) => pattern.test(text)) && !holdsToken(text);
}

/** The texts that say which record a row or card shows, its title first. */
export const factsIn: (element: Element) => string[] = memo((element: Element) => {
  const skipped = `${WORDLESS}, time, ${BUTTON}`;
  const title = element.querySelector(`${HEADING}, th`);
  const texts = textsIn(element, MOST_FACTS, skipped, title ? textsIn(title, 1, skipped) : []);
  return [...new Set(texts.filter(isSteady))];
});

/** An input's own `labels` searches the whole document. */
const labelsIn = memo((root: Document | ShadowRoot) => {
  const labels = Array.from(root.querySelectorAll<HTMLLabelElement>('label[for]')).reverse();
  return new Map(labels.map((label) => [label.htmlFor, label]));
});

function labelOf(field: Element): string {
  const root = field.getRootNode() as Document | ShadowRoot;
  const label = labelsIn(root).get(field.getAttribute('id') ?? '') ?? field.closest('label');
  return label ? textsIn(label, 6).join(' ') : '';
}

export function wordingOf(element: Element, sort: Sort): string {
  const attribute = (name: string, of: Element | null = element): string =>
    tidy(of?.getAttribute(name) ?? '');
  if (isBlurred(element)) return '';
  if (sort === 'box') return attribute('aria-label') || (factsIn(element)[0] ?? '');
  const label =
    (element.hasAttribute('aria-labelledby') ? labelsOf(element)[0] : attribute('aria-label')) ||
    (sort === 'field' || sort === 'tick' ? labelOf(element) : '');
  if (sort === 'field') return label || placeholderOf(element) || attribute('title');
  return (
    label ||
    textsIn(element, 6).join(' ') ||
    (sort === 'press' && isTag(element, 'input') ? attribute('value') : '') ||
    attribute('title') ||
    attribute('alt', element.querySelector('img')) ||
    attribute('alt')
  );
}

export function hintOf(element: Element, sort: Sort): string | undefined {
  if (sort === 'field') return placeholderOf(element) || undefined;
  if (sort !== 'press') return undefined;
  const text = textsIn(element, 2).join('');
  if (/[\p{L}\p{N}]/u.test(text)) return undefined;
  const picture = element.querySelector('svg, img, i, [class*=icon]');
  const parts = [
    text,
    ...['data-icon', 'class', 'src'].map((name) => picture?.getAttribute(name)),
    picture?.querySelector('use')?.href.baseVal,
    picture?.querySelector('path')?.getAttribute('d'),
  ];
  return parts.filter(Boolean).join(' ').slice(0, 200) || undefined;
}

export function idsOf(element: Element): string[] {
  const ids = [element.getAttribute('data-demo-id'), testIdOf(element), element.getAttribute('id')];
  return ids.filter((id): id is string => Boolean(id) && !holdsToken(id ?? ''));
}

/** The attributes in which plain HTML and the common libraries say what a click does. */
const ACTIONS =
  `formaction onclick popovertarget data-action data-bs-target hx-get hx-post hx-put hx-patch hx-delete
  phx-click wire:click @click x-on:click ng-click`.split(/\s+/);

export function addressOf(element: Element): string | undefined {
  const [href, name] = [element.getAttribute('href'), element.getAttribute('name')];
  if (href !== null && !/^(#?!?$|javascript:)/.test(href)) return href;
  // These have their value from the app, and it tells them from the others of their name.
  const isChoice = element.matches('button, [type=submit], [type=checkbox], [type=radio]');
  if (name) return isChoice ? `${name}=${element.getAttribute('value') ?? ''}` : name;
  const action = ACTIONS.map((attribute) => element.getAttribute(attribute)).find(Boolean);
  // A handler that looks at its element can serve any.
  return action && !/\b(this|event|el)\b/.test(action) ? action : undefined;
}
