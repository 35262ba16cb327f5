import { intersection } from '../overlay/geometry.js';
import { isAnimated } from './pointing.js';
import { boxOf, isShown, isVisible, viewOf } from './visible.js';

/** Whether the viewer sees it, or is about to. A banner may wait off screen, or transparent. */
export function intrudes(element: Element): boolean {
  if (!isVisible(element)) return false;
  return (
    isAnimated(element) || (isShown(element) && !!intersection(boxOf(element), viewOf(element)))
  );
}

/** A click that moves neither the pointer nor the focus. */
export function clickInPlace(element: Element): void {
  element.dispatchEvent(
    new MouseEvent('click', { bubbles: true, cancelable: true, composed: true }),
  );
}
