import { isControl } from './aria.js';
import { codeRootOf } from './code.js';
import { textOf } from './text.js';
import { lineOf, parentOf, styleOf } from './tree.js';
import { boxOf } from './visible.js';

const CLEAR = /^none$|^rgba.*, 0\)$/;

export const isDeaf = (element: Element): boolean => styleOf(element).pointerEvents === 'none';

/** A label lets the pointer through to its shape; a shape lies under its label or a clear hit area. */
function isOwnShape(hit: Element, element: Element): boolean {
  const { fill, fillOpacity, opacity } = styleOf(hit);
  const isBelow = element.compareDocumentPosition(hit) & Node.DOCUMENT_POSITION_PRECEDING;
  if (isDeaf(element) && isBelow) return true;
  const group = (element.closest('text, foreignObject') ?? element).parentElement;
  return (
    group?.contains(hit) === true &&
    hit !== group &&
    (group.matches('g, a') && !group.querySelector('g g')
      ? true
      : CLEAR.test(fill) || [fillOpacity, opacity].includes('0'))
  );
}

/** Whether a person would take `hit` for a part of `element`, though the markup has it beside or around it. */
export function isOwnLayer(hit: Element, element: Element): boolean {
  if (codeRootOf(element)?.contains(hit)) return true;
  if (element.closest('svg')?.contains(hit)) return isOwnShape(hit, element);
  const [line, own] = [lineOf(hit), lineOf(element)];
  const widget = own.slice(1, 6).find((part) => line.includes(part));
  if (!widget || widget.matches('body, html, main')) return false;
  const layers = line.slice(0, line.indexOf(widget));
  if (layers.some((layer) => /fixed|sticky/.test(styleOf(layer).position))) return false;

  const control = own.find(isControl);
  const isClear = layers.every((layer) => CLEAR.test(styleOf(layer).backgroundColor));
  const isSnug = (part: Element): boolean => boxOf(part).height <= boxOf(element).height * 2 + 32;
  const invites = styleOf(hit).cursor === 'pointer';
  if (!control) {
    // A caption often lies under its widget's wordless input layer.
    const isCaption = widget === parentOf(element) && !layers.some((layer) => textOf(layer));
    return isClear && (isCaption || isSnug(hit) || (invites && isDeaf(element)));
  }
  if (layers.some(isControl) || !isSnug(hit)) return false;
  // A button that the pointer cannot reach is mostly one that the app has switched off.
  if (!control.matches('input, textarea, select, [role=combobox], [contenteditable]'))
    return isClear && invites && !isDeaf(element);
  const isDressed =
    control.matches('[readonly], [role=combobox], [type=checkbox], [type=radio], select') ||
    styleOf(control).opacity === '0';
  return isClear || (isDressed && isSnug(widget));
}
