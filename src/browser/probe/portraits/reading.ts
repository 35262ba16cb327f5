import { labelsOf, placeholderOf } from '../../../overlay/targets/aria.js';
import { testIdOf } from '../../../overlay/targets/find.js';
import { tidy } from '../../../overlay/targets/text.js';
import { childrenOf, isElement, isTag, lineOf, styleOf } from '../../../overlay/targets/tree.js';
import { PRIVACY } from '../../privacy/contract.js';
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

/** What holds code, a picture or what someone has entered. */
const WORDLESS =
  'script, style, template, noscript, svg, select, textarea, [contenteditable], [hidden]';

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

/** Dates, counts, places in a list and tokens differ from one run to the next. */
function isSteady(text: string): boolean {
  const passing =
    /^\P{L}{0,3}$|\bago\b|^just now$|\d:\d\d|\d+[/.-]\d+[/.-]\d|^\p{L}{3,9}\.? \d\d?, \d{4}$|^\d\d? \p{L}{3,9} \d{4}$/iu;
  return !passing.test(text) && !holdsToken(text);
}

/** The texts that say which record a row or card shows, its title first. */
export function factsIn(element: Element, most: number): string[] {
  const skipped = `${WORDLESS}, time, ${BUTTON}`;
  const title = element.querySelector(`${HEADING}, th`);
  const texts = textsIn(element, most, skipped, title ? textsIn(title, 1, skipped) : []);
  return [...new Set(texts.filter(isSteady))];
}

export function wordingOf(element: Element, sort: Sort): string {
  const attribute = (name: string, of: Element | null = element): string =>
    tidy(of?.getAttribute(name) ?? '');
  if (isBlurred(element)) return '';
  if (sort === 'box') return attribute('aria-label') || (factsIn(element, 4)[0] ?? '');
  const isLabelled = sort === 'field' || sort === 'tick' || element.hasAttribute('aria-labelledby');
  const label = isLabelled ? labelsOf(element)[0] : attribute('aria-label');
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

export function addressOf(element: Element): string | undefined {
  const [href, name] = [element.getAttribute('href'), element.getAttribute('name')];
  if (href !== null) return /^(#?!?$|javascript:)/.test(href) ? undefined : href;
  // These have their value from the app, and it tells them from the others of their name.
  const isChoice = element.matches('button, [type=submit], [type=checkbox], [type=radio]');
  return name ? (isChoice ? `${name}=${element.getAttribute('value') ?? ''}` : name) : undefined;
}
