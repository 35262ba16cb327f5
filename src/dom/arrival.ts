import { valueOf } from './fields.js';
import { textOf } from './text.js';
import { elementsIn, isTag, lineOf } from './tree.js';

/** What a field held before and after typing. `around` is the text of the widget that it is in. */
export interface Content {
  value: string;
  around: string;
}

export function contentOf(field: Element): Content {
  const widget = lineOf(field).slice(0, 4).at(-1) ?? field;
  const values = elementsIn(widget).map((part) => (isTag(part, 'input') ? part.value : ''));
  return { value: valueOf(field) ?? '', around: `${textOf(widget)} ${values.join('')}` };
}

/** Masks add and drop punctuation and change case, so only the rest is compared. */
function essence(text: string): string {
  return text
    .normalize()
    .toUpperCase()
    .replace(/[\s\p{P}\p{Sm}\p{Sc}\p{Sk}\p{Cf}]/gu, '');
}

function holdsInOrder(text: string, wanted: string): boolean {
  let at = 0;
  return Array.from(wanted).every((character) => (at = text.indexOf(character, at) + 1) > 0);
}

/** Whether typed text reached the app, allowing for what masks, editors and tag inputs make of it. */
export function hasArrived(
  typed: string,
  before: Content,
  after: Content,
  append: boolean,
): boolean {
  const [old, now] = [essence(before.value), essence(after.value)];
  const wanted = (append ? old : '') + essence(typed);
  if (typed.trim() && !essence(typed))
    return after.value.includes(typed) || after.value !== before.value;
  if (now === wanted) return true;
  // A mask's fixed part, such as a country code, stays when the field is emptied.
  if (wanted === '') return now.length <= 3 && (now.length < old.length || old.length <= 1);
  if (after.value.trim() !== '' && Number(after.value) === Number(typed)) return true;
  const kept = !append && old.length > 3 && [old + wanted, wanted + old].includes(now);
  if (now !== old && !kept && holdsInOrder(now, wanted)) return true;
  // One box per digit, or a chip per word: the text is then beside the field.
  const count = (content: Content): number => essence(content.around).split(essence(typed)).length;
  return (
    !kept && count(after) > count(before) && (now === '' || now.length === 1 || typed.includes(','))
  );
}
