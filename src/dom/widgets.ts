/** What hand-made selects, radio groups and sliders hold. */

import { isChecked, nameOf, roleOf } from './aria.js';
import { controlOf, fieldOf } from './fields.js';
import type { ElementId } from './protocol.js';
import { idOf } from './registry.js';
import { ownTextOf, tidy } from './text.js';
import { elementsIn, isTag, lineOf } from './tree.js';
import { boxOf, faceOf, isShown, isTucked } from './visible.js';

/** The box that a select draws around its input, which is often a sliver beside the choice. */
function frameOf(input: Element): Element {
  const { y, height } = boxOf(faceOf(input));
  const isFrame = (part: Element): boolean =>
    !part.matches('body, html, form, label') &&
    boxOf(part).y > y - 16 &&
    boxOf(part).height < height + 32 &&
    part.querySelectorAll('label, input:not([type=hidden], [aria-hidden=true])').length <= 1;
  const line = lineOf(input).slice(1, 4);
  return line.findLast((_part, at) => line.slice(0, at + 1).every(isFrame)) ?? input;
}

/** The choice that a person reads off a select or a radio group. None for anything else. */
export function choiceOf(element: Element): string | undefined {
  if (isTag(element, 'select')) return element.selectedOptions[0]?.label;
  const radios = elementsIn(element).filter((it) => roleOf(it) === 'radio');
  if (radios.length > 0) return radios.filter(isChecked).map(nameOf).join();
  const box = controlOf(element, (it) => it.matches('[role=combobox], [aria-haspopup=listbox]'));
  if (!box || (isTag(box, 'input') && box.value)) return undefined;
  const frame = isTag(box, 'input') ? frameOf(box) : box;
  const parts = [frame, ...elementsIn(frame)].filter(
    (it) => !it.closest('label, option, svg') && isShown(it) && !isTucked(it),
  );
  return tidy(parts.map(ownTextOf).join(' '));
}

export interface Slider {
  id: ElementId;
  now: number;
  min: number;
  max: number;
}

export function sliderOf(element: Element): Slider | undefined {
  if (fieldOf(element)) return undefined;
  const handle = controlOf(element, (it) => it.matches('[role=slider][aria-valuenow]'));
  return (
    handle && {
      id: idOf(handle),
      now: Number(handle.ariaValueNow),
      min: Number(handle.ariaValueMin ?? 0),
      max: Number(handle.ariaValueMax ?? 100),
    }
  );
}

const OPENS = 'select, [role=combobox], [role=listbox], [role=radiogroup], [aria-haspopup]';

/** Whether a step that takes only one sort of control could work this element. */
export function suits(element: Element, sort: 'field' | 'list' | 'box'): boolean {
  if (sort === 'field') return fieldOf(element) !== undefined;
  if (sort === 'box') return isChecked(element) !== undefined;
  return controlOf(element, (it) => it.matches(OPENS)) !== undefined;
}
