import { isDeaf } from './layers.js';
import { isStableClass, isStableName } from './stable-names.js';
import { textOf } from './text.js';
import { parentOf, styleOf } from './tree.js';
import { boxOf, isVisible } from './visible.js';

const SHAPE = 'rect, circle, ellipse, polygon, path, line, polyline, image, use';
const ICON_SIZE = 48;

/** How the pointer changes over an element, where it differs from its parent: `pointer`, `grab`. */
export function ownCursorOf(element: Element): string | undefined {
  const [{ cursor }, parent] = [styleOf(element), parentOf(element)];
  return cursor === (parent ? styleOf(parent).cursor : 'auto') ? undefined : cursor;
}

/** An `<svg>` whose parts mean nothing one by one. */
export function isPicture(svg: Element): boolean {
  const { width, height } = boxOf(svg);
  const isSmall = width <= ICON_SIZE && height <= ICON_SIZE && !svg.matches('[overflow=visible]');
  return (
    !svg.querySelector('text, a, [role], [data-demo-id]') &&
    (svg.matches('[aria-hidden=true], [role=img]') ||
      (isSmall && styleOf(svg).overflow !== 'visible'))
  );
}

/**
 * Whether this is a node, a port or a wire of a diagram: it takes the pointer, and either has a
 * label or was singled out by its author. A script's listeners cannot be seen.
 */
export function isShape(element: Element): boolean {
  if (!element.matches(`svg :is(g, ${SHAPE})`) || !isVisible(element)) return false;
  if (element.matches('g')) {
    const parts = [...element.querySelectorAll(`:scope > :is(${SHAPE})`)];
    const labels = element.querySelectorAll('text, foreignObject').length;
    const isNode = labels > 0 && labels <= 4 && textOf(element) !== '';
    if (!isNode) return isHandle(element);
    return (
      parts.some((part) => !isDeaf(part) && !part.matches('line')) &&
      // The canvas is a group with a background too.
      ![...element.querySelectorAll('g:has(text, foreignObject)')].some(isShape)
    );
  }
  if (element.parentElement && isHandle(element.parentElement)) return false;
  return isMarkedShape(element);
}

/** A group of one shape, whose class says more than the shape's: `port-output` around `port`. */
export function isHandle(group: Element): boolean {
  const shape = group.firstElementChild;
  return (
    group.localName === 'g' &&
    group.childElementCount === 1 &&
    shape?.matches(`:is(${SHAPE}):not([id], [data-demo-id], :has(> title))`) === true &&
    [...group.classList].some(isStableClass) &&
    !/^(auto|default)?$/.test(styleOf(shape).cursor) &&
    !isDeaf(shape)
  );
}

function isMarkedShape(element: Element): boolean {
  const isSingledOut =
    !/^(auto|default)?$/.test(ownCursorOf(element) ?? '') ||
    isStableName(element.id.replace(/\d/g, 'a')) ||
    element.matches('[tabindex], [onclick], [onmousedown], [onpointerdown], :has(> title)');
  const isLoose =
    !element.matches('line, a *, [role=button] *') && !isShape(element.parentElement ?? element);
  return (
    !isDeaf(element) && (isSingledOut || (isLoose && [...element.classList].some(isStableClass)))
  );
}
