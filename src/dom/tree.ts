/**
 * The tree as it is drawn: open shadow roots entered, slots filled, the overlay left out.
 * Elements may come from another frame, where `instanceof` fails, so tags are compared by name.
 */

import { remembered } from './at-once.js';

const OVERLAY_TAG = 'showrunner-overlay';

export function isElement(node: Node): node is Element {
  return node.nodeType === Node.ELEMENT_NODE;
}

export function isTag<Tag extends keyof HTMLElementTagNameMap>(
  element: Element,
  tag: Tag,
): element is HTMLElementTagNameMap[Tag] {
  return element.localName === tag;
}

export function isOverlay(node: Node): boolean {
  return isElement(node) && node.localName === OVERLAY_TAG;
}

export const styleOf = remembered((element: Element) => getComputedStyle(element));

export function childrenOf(element: Element): Node[] {
  const assigned = isTag(element, 'slot') ? element.assignedNodes() : [];
  if (assigned.length > 0) return assigned;
  const children: Node[] = [];
  for (let node = (element.shadowRoot ?? element).firstChild; node; node = node.nextSibling) {
    if (!isOverlay(node)) children.push(node);
  }
  return children;
}

export function parentOf(element: Element): Element | undefined {
  const host = (element.parentNode as ShadowRoot | null)?.host;
  return element.assignedSlot ?? element.parentElement ?? host;
}

/** The element, then its ancestors. */
export function lineOf(element: Element): Element[] {
  const line: Element[] = [];
  for (let next: Element | undefined = element; next; next = parentOf(next)) line.push(next);
  return line;
}

export function closestTo(element: Element, selector: string): Element | undefined {
  return lineOf(element).find((ancestor) => ancestor.matches(selector));
}

/** Every element below `scope`, in document order. */
export function elementsIn(scope: Document | Element | ShadowRoot, all: Element[] = []): Element[] {
  const shadow = (scope as Element).shadowRoot;
  if (shadow) elementsIn(shadow, all);
  const below = scope.querySelectorAll('*');
  for (let index = 0; index < below.length; index++) {
    const element = below[index] as Element;
    if (isOverlay(element)) continue;
    all.push(element);
    if (element.shadowRoot) elementsIn(element.shadowRoot, all);
  }
  return all;
}

export function focusedIn(document: Document): Element | undefined {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused === document.body ? undefined : (focused ?? undefined);
}

const labelsIn = remembered((root: ParentNode) => {
  const labels = new Map<Element, Element[]>();
  for (const label of root.querySelectorAll('label')) {
    // Forms also point a label at a hand-made control, which the browser does not follow.
    const named = label.htmlFor && (root as Document).getElementById(label.htmlFor);
    const control = label.control ?? (named && named.matches('[role]') ? named : null);
    // The help button in a caption is not what the caption names.
    const isHelp = control?.matches(
      'label:not([for]) button:not([role], [aria-haspopup], [aria-pressed])',
    );
    if (control && !(isHelp && !control.textContent.trim()))
      labels.set(control, [...(labels.get(control) ?? []), label]);
  }
  return labels;
});

/** The browser's own `labels` walks the whole page for each control. */
export function labelElementsOf(control: Element): Element[] {
  if (!('labels' in control) && !(control.id && control.hasAttribute('role'))) return [];
  return labelsIn(control.getRootNode() as Document | ShadowRoot).get(control) ?? [];
}

/** A document and those of its same-origin frames, however deep. */
export function documentsIn(page: Document): Document[] {
  const inner = elementsIn(page).flatMap((it) => (it as HTMLIFrameElement).contentDocument ?? []);
  return [page, ...inner.flatMap(documentsIn)];
}
