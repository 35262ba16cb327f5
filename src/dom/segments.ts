/** A date or time field that is made of parts, each of which takes its own keys. */

import { nameOf } from './aria.js';
import type { ElementId } from './protocol.js';
import { idOf } from './registry.js';
import { textOf } from './text.js';

export interface Segment {
  id: ElementId;
  /** Such as "Month". */
  name: string;
  shown: string;
}

/** Of the group, or of the input in it that carries the whole value. */
export function segmentsOf(element: Element): Segment[] | undefined {
  const group = element.matches('input') ? element.parentElement?.closest('[role=group]') : element;
  const isCarrier = element.matches('input[aria-hidden=true], input[tabindex="-1"]');
  if (!group?.matches('[role=group]') || (group !== element && !isCarrier)) return undefined;
  const parts = Array.from(group.querySelectorAll('[role=spinbutton]:not(input)'));
  return parts.length > 1
    ? parts.map((part) => ({ id: idOf(part), name: nameOf(part), shown: textOf(part) }))
    : undefined;
}
