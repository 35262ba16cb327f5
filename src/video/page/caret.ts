import type { Box } from '../../overlay/cues.js';
import { intersection } from '../../overlay/geometry.js';
import type { Field } from './fields.js';
import { filterReach } from './ink.js';
import { boxAround, screenBox } from './layout.js';
import type { Caret } from './report.js';

/** Scripts in which a character leaves those before it as they were. */
const SIMPLE_TEXT =
  /^[\n -~\u00a0-\u024f\u0370-\u0482\u2010-\u2027\u20ac\u3041-\u30ff\u4e00-\u9fff]+$/;
/** In ems: more than any keys of one moment add. */
const ROOM = 3;

type TextField = HTMLInputElement | HTMLTextAreaElement;

function isPlain(field: TextField, style: CSSStyleDeclaration, box: Box): boolean {
  const { value, selectionStart } = field;
  return (
    (selectionStart ?? value.length) === value.length &&
    SIMPLE_TEXT.test(value) &&
    /^(start|left) ltr horizontal-tb none$/.test(
      `${style.textAlign} ${style.direction} ${style.writingMode} ${style.textShadow}`,
    ) &&
    filterReach(field) === 0 &&
    Math.abs(box.width - field.offsetWidth) < 1
  );
}

/** The caret's box, and how far text can go to the right of it. */
function endOf(field: TextField, style: CSSStyleDeclaration, box: Box): [Box, number] | undefined {
  const left = box.x + field.clientLeft;
  const right = left + field.clientWidth - parseFloat(style.paddingRight);
  const bottom = box.y + field.clientTop + field.clientHeight - parseFloat(style.paddingBottom);
  const y = field instanceof HTMLInputElement ? box.y + box.height / 2 : bottom - 2;
  // A field may have buttons of its own at its end.
  for (const x of [right - 2, right - 30]) {
    const position = document.caretPositionFromPoint?.(x, Math.min(y, innerHeight - 1));
    if (position?.offsetNode !== field || position.offset !== field.value.length) continue;
    const end = position.getClientRect();
    if (!end || end.height === 0) return undefined;
    // Chromium snaps it to whole CSS pixels twice: within the text, and on the page.
    const start = left + parseFloat(style.paddingLeft);
    const caret = {
      x: Math.round(start + Math.floor(end.x - start + 0.01)),
      y: Math.round(end.y),
      width: 1,
      height: Math.round(end.height),
    };
    return intersection(caret, box) && intersection(caret, screenBox())
      ? [caret, x - end.x]
      : undefined;
  }
  return undefined;
}

/** Follows the end of the text that is being typed. */
export class CaretFollower {
  caret?: Caret;
  /** Since the last look, text has only been appended to this field, if it changed at all. */
  appendedTo?: Field;
  private last?: { value: string; place: string };
  private run = 0;

  look(): void {
    const { caret: before, last } = this;
    this.caret = this.appendedTo = undefined;
    const field = document.activeElement;
    const isField = field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement;
    if (!isField || window !== top || !document.hasFocus()) return;
    const [style, box] = [getComputedStyle(field), boxAround(field)];
    const [end, room = 0] = (isPlain(field, style, box) && endOf(field, style, box)) || [];
    if (!end) return;

    const { value, maxLength, scrollLeft, scrollTop } = field;
    const { color, caretColor, backgroundColor, font } = style;
    const place = JSON.stringify([box, end.y, scrollLeft, scrollTop, color, backgroundColor, font]);
    const goesOn =
      before &&
      last?.place === place &&
      value.startsWith(last.value) &&
      (value === last.value || end.x > before.box.x);
    if (goesOn) this.appendedTo = field;
    else this.run++;
    this.last = { value, place };
    this.caret = {
      box: end,
      colour: caretColor === 'auto' ? color : caretColor,
      run: this.run,
      isCramped:
        room < ROOM * parseFloat(style.fontSize) || (maxLength > 0 && maxLength - value.length < 3),
    };
  }
}
