import type { Box, Point } from '../overlay/cues.js';
import { intersection, toScreen, type Camera } from '../overlay/geometry.js';
import { lineOf, styleOf } from './tree.js';
import { boxOf, faceOf, isVisible, plainBox, viewOf } from './visible.js';

/** How a frame's content shows in its parent: inside its border and padding, and scaled by any transform. */
export function frameView(frame: Element): Camera & { inset: Point } {
  const { x, y, width } = frame.getBoundingClientRect();
  const { paddingLeft, paddingTop } = styleOf(frame);
  const scale = width / (frame as HTMLElement).offsetWidth || 1;
  const inset = {
    x: frame.clientLeft + parseFloat(paddingLeft),
    y: frame.clientTop + parseFloat(paddingTop),
  };
  return { x: -x / scale - inset.x, y: -y / scale - inset.y, scale, inset };
}

/** The frame element that holds an element, unless it is in this script's own document. */
function frameAround(element: Element): Element | undefined {
  const page = element.ownerDocument;
  return page === document ? undefined : (page.defaultView?.frameElement ?? undefined);
}

/** Cuts off what the panes and frames around an element have scrolled out of sight. */
function unclipped(element: Element, whole: Box): Box | null {
  let box: Box | null = whole;
  let escapes = false;
  for (const part of lineOf(element)) {
    const { overflow, position } = styleOf(part);
    if (part.matches('body, html')) break;
    if (position !== 'static') escapes = false;
    if (box && part !== element && !escapes && /auto|scroll/.test(overflow)) {
      box = intersection(box, plainBox(part.getBoundingClientRect()));
    }
    if (position === 'fixed') break;
    escapes ||= position === 'absolute';
  }
  const frame = frameAround(element);
  if (!box || !frame) return box;
  box = intersection(box, viewOf(element));
  return box && unclipped(frame, toScreen(box, frameView(frame)));
}

/** What shows of an element, for a ring or the zoom; null when it is gone or hidden. */
export function shownBox(element: Element): Box | null {
  if (!element.ownerDocument.defaultView || !isVisible(element)) return null;
  const face = faceOf(element);
  return unclipped(face, boxOf(face));
}
