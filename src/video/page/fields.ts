import type { Box } from '../../overlay/cues.js';
import { grow, intersection } from '../../overlay/geometry.js';
import { boxAround, screenBox } from './layout.js';

export type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/** What a form control shows, none of which a MutationObserver sees. */
export interface FieldState {
  value: string;
  /** Changes only the field's own pixels. */
  selection: string;
  scroll: string;
  /** What selectors can match, and so can restyle anything. */
  flags: string;
}

export function stateOf(field: Field): FieldState {
  const { selectionStart, selectionEnd, checked, indeterminate } = field as HTMLInputElement;
  const chosen = field instanceof HTMLSelectElement ? [...field.selectedOptions] : [];
  const options = chosen.map((option) => option.index);
  return {
    value: field.value,
    selection: `${selectionStart} ${selectionEnd}`,
    scroll: `${field.scrollLeft} ${field.scrollTop}`,
    flags: [field.value === '', field.validity.valid, checked, indeterminate, options].join(),
  };
}

/** The lines around the end of a text area, when all that happened is a key typed there. */
export function typedLines(field: Field, before: FieldState, after: FieldState): Box | undefined {
  const [from, to] = [before.value.length, after.value.length];
  const typed =
    field instanceof HTMLTextAreaElement &&
    to > from &&
    to - from <= 4 &&
    after.value.startsWith(before.value) &&
    before.scroll === after.scroll &&
    before.selection === `${from} ${from}` &&
    after.selection === `${to} ${to}`;
  const box = typed && intersection(boxAround(field), screenBox());
  if (!box || !('caretPositionFromPoint' in document)) return undefined;
  const style = getComputedStyle(field);
  if (style.direction !== 'ltr' || style.writingMode !== 'horizontal-tb') return undefined;

  // The first height at which a line ends at or after the old end of the text.
  let [above, top] = [box.y, box.y + box.height];
  while (top - above > 4) {
    const middle = (above + top) / 2;
    const caret = document.caretPositionFromPoint(box.x + box.width - 20, middle);
    if (caret?.offsetNode !== field) return undefined;
    if (caret.offset >= from) top = middle;
    else above = middle;
  }
  const line = parseFloat(style.lineHeight) || 1.5 * parseFloat(style.fontSize);
  const breaks = after.value.slice(from).split('\n').length;
  // A word that grows too long leaves the line above, and one that fills a line starts the next.
  const y = above - 2 * line;
  const height = (3.5 + breaks) * line + parseFloat(style.paddingTop);
  return intersection({ ...box, y, height }, grow(box, 1)) ?? undefined;
}
