import { childrenOf, isElement, isTag, styleOf } from './tree.js';
import { hidesContent, isTransparent } from './visible.js';

/** Single spaces, composed accents, and none of the characters that icon fonts and layout add. */
export function tidy(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.replace(/ {2,}/g, ' ').trim();
  return text
    .replace(/[\u00ad\u200b\u200e\u200f\ufeff\ue000-\uf8ff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .normalize();
}

function fold(text: string): string {
  return text.toLowerCase().replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replace(/…/g, '...');
}

/** Another case counts only from the start of a word, so "Saved" is not in "Unsaved". */
export function contains(text: string, part: string): boolean {
  const [whole, wanted] = [tidy(text), tidy(part)];
  if (whole.includes(wanted)) return true;
  const [folded, piece] = [fold(whole), fold(wanted)];
  for (let at = folded.indexOf(piece); at >= 0; at = folded.indexOf(piece, at + 1)) {
    if (!/^\p{L}{2}/u.test(folded.slice(at - 1, at + 1))) return true;
  }
  return false;
}

/** How well a text matches; only the best matches on a page count. */
export const FIT = { none: 0, part: 1, loose: 2, exact: 3 } as const;

/** Without the colon or star that forms put after a label. */
export function bareLabel(text: string): string {
  return text.replace(/[ :*：]+$/, '') || text;
}

export function fitOf(text: string, wanted: string): number {
  const [found, given] = [tidy(text), tidy(wanted)];
  if (found === given) return FIT.exact;
  if (bareLabel(fold(found)) === bareLabel(fold(given))) return FIT.loose;
  return contains(found, given) ? FIT.part : FIT.none;
}

/** Whether an option is the wanted one but for a remark in brackets, as "Euro (EUR)" is. */
export function fitsButForRemark(label: string, wanted: string): boolean {
  return fitOf(tidy(label).replace(/ [([].*[)\]]$/, ''), wanted) > FIT.part;
}

export interface Reading {
  /** Texts that are known already, for reading many elements of a page that stands still. */
  known?: Map<Element, string>;
  /** Which text to take: by default what is visible. */
  take?: 'all' | 'shown';
}

/** The children that draw text. A closed `<details>` and an `<svg>` do not draw their bare text nodes. */
export function drawnChildrenOf(element: Element): Node[] {
  const children = childrenOf(element);
  const isMute = isTag(element, 'details') ? !element.open : element.localName === 'svg';
  return isMute ? children.filter(isElement) : children;
}

function read(element: Element, reading: Reading): string {
  if (element.matches('head, script, style, template, noscript, textarea, iframe')) return '';
  const style = styleOf(element);
  const all = reading.take === 'all';
  if (!all && hidesContent(element)) return '';
  if (reading.take === 'shown' && style.opacity === '0' && isTransparent(element)) return '';
  const visible = all || style.visibility === 'visible';
  let text = '';
  if (isTag(element, 'input')) {
    if (visible && ['button', 'submit', 'reset'].includes(element.type)) text = element.value;
  } else if (isTag(element, 'select') && !element.multiple && element.size <= 1) {
    if (visible) text = element.selectedOptions[0]?.label ?? '';
  } else {
    for (const child of all ? childrenOf(element) : drawnChildrenOf(element)) {
      if (isElement(child)) text += textIn(child, reading);
      else if (visible && child.nodeType === Node.TEXT_NODE) text += child.nodeValue;
    }
  }
  const runsOn = ['inline', 'contents'].includes(style.display) && element.localName !== 'br';
  return runsOn ? text : ` ${text} `;
}

function textIn(element: Element, reading: Reading): string {
  const text = reading.known?.get(element) ?? read(element, reading);
  reading.known?.set(element, text);
  return text;
}

/** The text that an element shows. What has been typed into its fields is not part of it. */
export function textOf(element: Element, reading: Reading = {}): string {
  return tidy(textIn(element, reading));
}

/** The text directly in an element, without that of its children. */
export function ownTextOf(element: Element): string {
  const texts = childrenOf(element).filter((node) => node.nodeType === Node.TEXT_NODE);
  return tidy(texts.map((node) => node.nodeValue).join(''));
}
