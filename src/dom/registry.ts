import { remembered } from './at-once.js';
import { lineOf } from './tree.js';
import { Gone, type ElementId } from './protocol.js';

const ROW =
  'tr, li, [role=row], [role=listitem], [role=option], [data-index], [data-key], [data-id]';

/** Whether an element is one of a list's, by its markup or by having at least `least` of its kind around it. */
export function isRow(element: Element, least: number): boolean {
  if (element.matches(ROW)) return true;
  const isAlike = (other: Element | null): boolean =>
    other?.localName === element.localName &&
    other.classList[0] === element.classList[0] &&
    other.firstElementChild?.localName === element.firstElementChild?.localName;
  return (
    element.firstElementChild !== null &&
    element.parentElement?.children[least - 1] !== undefined &&
    (isAlike(element.previousElementSibling) || isAlike(element.nextElementSibling))
  );
}

/** Random, so that an id from an earlier document means nothing in this one. */
export const DOCUMENT_ID: number = (crypto.getRandomValues(new Uint32Array(1))[0] ?? 0) * 2 ** 21;

let last = DOCUMENT_ID;
const ids = new WeakMap<Element, ElementId>();
const entries = new Map<
  ElementId,
  { element: WeakRef<Element>; row?: WeakRef<Element>; record?: string }
>();

/** The sections of a page may look alike too, but no record holds a table of others. */
const isListed = remembered(
  (element: Element) =>
    isRow(element, 4) && (element.matches(ROW) || !element.querySelector('[role=grid], thead')),
);

/** Lists reuse their elements for other records, so an element is only the same while its row is. */
const recordIn = remembered((row: Element): string => {
  const words = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
  const texts: string[] = [];
  while (words.nextNode()) {
    const text = words.currentNode.nodeValue?.trim() ?? '';
    const operated = words.currentNode.parentElement?.closest(
      'button, select, textarea, [contenteditable]',
    );
    if (!text || (operated && row.contains(operated))) continue;
    texts.push(text);
    // A leading number is often just the place in the list.
    if (/\p{L}/u.test(text)) break;
  }
  // A count alone, such as the "1 / 2" between two arrows, is no record.
  if (!row.matches(ROW) && /^\d+ ?\/ ?\d+$/.test(texts.join(''))) texts.length = 0;
  const keys = ['id', 'data-index', 'data-key', 'data-id'].map((name) => row.getAttribute(name));
  return [...keys, ...texts].join('\n');
});

export function idOf(element: Element): ElementId {
  const known = ids.get(element);
  if (known !== undefined && isUnchanged(known)) return known;
  const row = lineOf(element).slice(0, 8).find(isListed);
  ids.set(element, ++last);
  entries.set(last, {
    element: new WeakRef(element),
    row: row && new WeakRef(row),
    record: row && recordIn(row),
  });
  return last;
}

export function recall(id: ElementId): Element | undefined {
  const element = entries.get(id)?.element.deref();
  return element?.isConnected ? element : undefined;
}

export function elementOf(id: ElementId): Element {
  const element = recall(id);
  if (!element) throw new Gone();
  return element;
}

/** Whether the element is still on the page, and still stands for what it did when it got the id. */
export function isUnchanged(id: ElementId): boolean {
  const { row, record } = entries.get(id) ?? {};
  const holder = row?.deref();
  return recall(id) !== undefined && (holder && recordIn(holder)) === record;
}
