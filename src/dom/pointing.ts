import type { Box, Point } from '../overlay/cues.js';
import { isDisabled, roleOf } from './aria.js';
import { holdsText } from './fields.js';
import { isShaded, ontoWords, pointOn, reaches, type Where } from './hit.js';
import { isDeaf } from './layers.js';
import type { ElementId } from './protocol.js';
import { idOf } from './registry.js';
import { elementsIn, focusedIn, isElement, lineOf } from './tree.js';
import { boxOf, faceOf, isVisible } from './visible.js';
import { describe, layerOf, type Description } from './describe.js';

/** What gets the pointer in an element's place: a `layer` over it, a `neighbour`, or anything since it is `deaf`. */
export type Cover = Description & { is: 'layer' | 'neighbour' | 'deaf'; closer?: ElementId };

const CLOSES = /^(close|dismiss|cancel|got it|ok|accept|[x×✕]$)/i;

function closerIn(layer: Element): ElementId | undefined {
  const closer = elementsIn(layer).find(
    (it) => roleOf(it) === 'button' && CLOSES.test(describe(it).words) && isVisible(it),
  );
  return closer && idOf(closer);
}

export type Sight =
  | { point: Point; box: Box; moving: boolean; disabled: boolean }
  /** Without a cover, the element is off screen. */
  | { cover?: Cover; disabled: boolean };

export function isAnimated(element: Element): boolean {
  const line = new Set<unknown>(lineOf(element));
  return element.ownerDocument
    .getAnimations()
    .some(
      ({ effect, playState }) =>
        playState !== 'finished' && line.has((effect as KeyframeEffect | null)?.target),
    );
}

export function sight(element: Element, where?: Where, likesWords?: boolean): Sight {
  const aim = pointOn(element, where);
  const disabled = isDisabled(element);
  if ('point' in aim) {
    const point = likesWords ? ontoWords(element.ownerDocument, aim.point) : aim.point;
    return { point, box: boxOf(faceOf(element)), moving: isAnimated(element), disabled };
  }
  const modal = element.ownerDocument.querySelector('dialog:modal');
  const hit = modal && !modal.contains(element) ? modal : aim.cover;
  const layer = hit && layerOf(hit, element);
  const is = layer ? 'layer' : isDeaf(element) ? 'deaf' : 'neighbour';
  return {
    cover: hit && { ...describe(layer ?? hit), is, closer: layer && closerIn(layer) },
    disabled,
  };
}

const PRESS_EVENTS = [
  'pointerdown',
  'mousedown',
  'pointerup',
  'mouseup',
  'click',
  'auxclick',
  'dblclick',
  'contextmenu',
];

let press: { element: Element; missed?: boolean } | undefined;

/**
 * The page can change between aiming and pressing. A press that lands elsewhere is swallowed.
 * `real` says whether the driver's presses are the browser's own, or made of events.
 */
export function watchPresses(view: Window, { real }: { real: boolean }): void {
  const check = (event: Event): void => {
    if (!press || event.isTrusted !== real) return;
    const hit = event.composedPath()[0] as Node;
    press.missed ??= !(isElement(hit) && reaches(hit, press.element));
    if (!press.missed) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  for (const type of PRESS_EVENTS) view.addEventListener(type, check, true);
}

export function expectPress(element: Element): void {
  press = { element };
}

export function pressMissed(): boolean {
  const missed = press?.missed === true;
  press = undefined;
  return missed;
}

/** Takes the focus from a field whose suggestions or calendar may lie over `element`, as a click would. */
export function leaveField(element: Element, ifExpanded: boolean): boolean {
  const field = focusedIn(element.ownerDocument);
  if (!field || !holdsText(field) || field === element) return false;
  if (ifExpanded && field.ariaExpanded !== 'true') return false;
  if (element.closest('[role=listbox], [role=menu]') || isShaded(element)) return false;
  field.blur();
  // Some lists close on a press outside them. This one is in the same dialog, and on no control.
  const around = lineOf(field).find((part) => lineOf(element).includes(part) && part !== element);
  for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup'])
    around?.dispatchEvent(new PointerEvent(type, { bubbles: true, composed: true }));
  return true;
}
