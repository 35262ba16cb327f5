import type { Box } from '../overlay/cues.js';
import { grow, intersection, union } from '../overlay/geometry.js';
import { remembered } from './at-once.js';
import { codeRootOf, isCodeInput } from './code.js';
import { childrenOf, isElement, isTag, labelElementsOf, lineOf, styleOf } from './tree.js';

export function plainBox({ x, y, width, height }: Box): Box {
  return { x, y, width, height };
}

export function viewOf(element: Element): Box {
  const view = element.ownerDocument.defaultView ?? window;
  return { x: 0, y: 0, width: view.innerWidth, height: view.innerHeight };
}

/** In its own frame's viewport. A wrapper with no size of its own takes that of its content. */
export const boxOf = remembered((element: Element): Box => {
  const own = plainBox(element.getBoundingClientRect());
  if (own.width > 0 && own.height > 0) return own;
  // A straight wire has no area but that of its stroke.
  if (own.width + own.height > 0 && element.matches('path, line, polyline')) return grow(own, 2);
  const parts = childrenOf(element)
    .map((child) => {
      if (isElement(child)) return boxOf(child);
      const range = element.ownerDocument.createRange();
      range.selectNode(child);
      return plainBox(range.getBoundingClientRect());
    })
    .filter((box) => box.width > 0 && box.height > 0);
  return parts.length > 0 ? parts.reduce(union) : own;
});

/** Whether nothing in the element can show: it is not rendered, folded shut, or faded out for good. */
export const hidesContent = remembered((element: Element): boolean => {
  const style = styleOf(element);
  if (!element.checkVisibility({ checkOpacity: true })) {
    if (style.display === 'contents') return false;
    if (!element.checkVisibility()) return true;
    if (style.opacity === '0' && style.pointerEvents === 'none') return true;
  }
  if (style.overflowY === 'visible' || element.matches('html, body')) return false;
  // Positioned content escapes a wrapper that has no size, and then adds nothing to its scroll size.
  const { width, height } = element.getBoundingClientRect();
  return (height === 0 && element.scrollHeight > 0) || (width === 0 && element.scrollWidth > 0);
});

const isDrawn = remembered((element: Element): boolean => {
  if (styleOf(element).visibility !== 'visible' || lineOf(element).some(hidesContent)) return false;
  const { width, height } = boxOf(element);
  return width > 0 && height > 0;
});

/** Shrunk or moved away, as what is meant for screen readers alone is. */
export function isTucked(element: Element): boolean {
  const { x, width, height } = boxOf(element);
  return (
    width <= 2 || height <= 2 || x + width < -500 || styleOf(element).clip.startsWith('rect(0')
  );
}

/** Whether an input only carries the value of the hand-made control beside it to the form. */
export function isCarrier(element: Element): boolean {
  return (
    element.matches('[role] + input[aria-hidden=true]:not([type=file])') &&
    (isTucked(element) || styleOf(element).opacity === '0')
  );
}

/** The widget that a script has put in the place of a `<select>`: beside it, or around it. */
export function standInOf(select: Element): Element | undefined {
  if (isDrawn(select) && !isTucked(select)) return undefined;
  const beside = select.nextElementSibling;
  const around = select.parentElement?.closest(
    '[role=combobox], [role=listbox], .dropdown.selection',
  );
  const isWidget = beside?.matches('div, span') && /select|chosen|^ts-/i.test(beside.className);
  return [isWidget ? beside : null, around].find((it) => it && isDrawn(it)) ?? undefined;
}

/** What a person sees of a control: itself, or the label, widget or code editor that stands in for it. */
export function faceOf(element: Element): Element {
  if (isTag(element, 'select')) return standInOf(element) ?? element;
  if (element.matches('input[role=combobox]') && isDrawn(element) && isTucked(element))
    return element.parentElement ?? element;
  if (isCodeInput(element)) return codeRootOf(element) ?? element;
  if (!isTag(element, 'input') || !['checkbox', 'radio', 'file'].includes(element.type)) {
    return element;
  }
  if (isDrawn(element) && !isTucked(element) && styleOf(element).opacity !== '0') return element;
  return labelElementsOf(element).find((label) => isDrawn(label) && !isTucked(label)) ?? element;
}

/** Whether the element counts as a match. A transparent one does, since hovering may reveal it. */
export function isVisible(element: Element): boolean {
  // Monaco keeps a spare text area, which nobody can reach.
  return element.isConnected && isDrawn(faceOf(element)) && !element.matches('.ime-text-area');
}

/** Whether it is transparent where a viewer is looking; further down, it may fade in on arrival. */
export function isTransparent(element: Element): boolean {
  return (
    !element.checkVisibility({ checkOpacity: true }) &&
    styleOf(element).display !== 'contents' &&
    intersection(boxOf(element), viewOf(element)) !== null
  );
}

/** Whether an expectation may count the element: visible, and not transparent. */
export function isShown(element: Element): boolean {
  return isVisible(element) && (isTag(element, 'input') || !isTransparent(element));
}
