import type { Box } from '../overlay/cues.js';
import { around, centreOf, intersection } from '../overlay/geometry.js';
import { isEditor, labelsOf, nameOf, roleOf } from './aria.js';
import { remembered } from './at-once.js';
import { CODE_EDITOR, codeRootOf } from './code.js';
import { iconNameOf } from './icons.js';
import { textOf, tidy } from './text.js';
import { isElement, lineOf } from './tree.js';
import { boxOf, faceOf, isTucked, isVisible } from './visible.js';

const FIELD = `input:not([type=button], [type=submit], [type=reset]), select, textarea, [contenteditable], [role=combobox], [role=textbox], [role=switch], [role=checkbox], [role=slider], [role=radiogroup], ${CODE_EDITOR}`;
/** A select that is made by hand and holds no field. */
const OPENER =
  '[aria-haspopup], [class*=select i], [class*=dropdown i], [class*=picker i], [class*=combo i]';
/** What a chosen value has, and a caption does not. */
const REMOVER = '[aria-label^=remove i], [aria-label=close i]';
const LONGEST = 80;
/** A block editor wraps its text a dozen times. */
const DEEPEST = 20;
/** In pixels above a field. Beside it, a caption may be any way off. */
const FARTHEST = 80;

function isField(element: Element): boolean {
  return (
    element.matches(FIELD) &&
    (!element.hasAttribute('contenteditable') || isEditor(element)) &&
    (codeRootOf(element) ?? element) === element &&
    isVisible(element) &&
    !isTucked(faceOf(element))
  );
}

/** The outermost only, since a combobox may hold its input. */
const fieldsIn = remembered((part: Element): Element[] => {
  if (isField(part)) return [part];
  return [...part.children].flatMap(fieldsIn);
});

function isOpener(element: Element): boolean {
  return (
    element.matches(OPENER) &&
    !element.matches('label, [class*=label i]') &&
    fieldsIn(element).length === 0 &&
    boxOf(element).height < FARTHEST
  );
}

/** The words that stand before `part`, or after it, as far as the next field. */
function wordsBeside(part: Element, field: Box, after: boolean): string[] {
  const words: string[] = [];
  const step = after ? 'nextSibling' : 'previousSibling';
  for (let node: Node | null = part[step]; node && words.length < 2; node = node[step]) {
    if (!isElement(node)) {
      if (node.nodeType === Node.TEXT_NODE && /\p{L}/u.test(node.nodeValue ?? ''))
        words.push(tidy(node.nodeValue ?? ''));
    } else if (isVisible(node) && (!isTucked(node) || node.matches('label'))) {
      const { control } = node as HTMLLabelElement;
      const box = boxOf(node);
      if (fieldsIn(node).length > 0 || isOpener(node) || (control && isField(control))) break;
      if (node.matches('a, button') || field.y - box.y - box.height > FARTHEST) break;
      if (node.querySelector(REMOVER)) continue;
      const title = node.querySelector('label, legend');
      const text = textOf(title ?? node).replace(/^\* ?/, '');
      // What lies over a field is its value or its placeholder.
      if (
        /\p{L}/u.test(text) &&
        (node.matches('label') || !intersection(box, around(centreOf(field), 1)))
      )
        words.push(text);
    }
  }
  return words.filter((text) => text.length <= LONGEST);
}

/**
 * What a person would take for the label of a field, nearest first: the text above or beside it,
 * and the name of a group in which it is the only field. None for what is no field.
 */
export function captionsOf(element: Element): string[] {
  const isOne = isField(element);
  if (!isOne && !(isOpener(element) && !(element.parentElement && isOpener(element.parentElement))))
    return [];
  const box = boxOf(faceOf(element));
  const isBox = /^(checkbox|radio)$/.test(roleOf(element) ?? '');
  const captions: string[] = [];
  for (const part of lineOf(element).slice(0, DEEPEST)) {
    if (part.matches('body, form, main, dialog, [role=dialog]')) break;
    // What stands before the first of several boxes names them all.
    const isOneOfMany = captions.length > 0 && fieldsIn(part.parentElement ?? part).length > 1;
    if (isBox && (isOneOfMany || part.matches('tr, li, th'))) break;
    if (part !== element && roleOf(part) === 'radiogroup') break;
    if (part !== element && fieldsIn(part).length > Number(isOne)) {
      // A caption over one line of fields is that of the first.
      const leads = fieldsIn(part)[0] === element && boxOf(part).height < FARTHEST;
      if (!leads || isBox || captions.length > 0 || labelsOf(element).length > 0) break;
    }
    if (part !== element && part.matches('fieldset, [role=group]')) captions.push(nameOf(part));
    const following = isBox ? wordsBeside(part, box, true) : [];
    captions.push(...(following.length > 0 ? following : wordsBeside(part, box, false)));
  }
  return captions.filter(Boolean).slice(0, 3);
}

/** The name of a control that the markup has left without one. */
export function guessedNameOf(element: Element): string {
  if (element.matches(FIELD)) return captionsOf(element)[0] ?? '';
  return textOf(element) ? '' : iconNameOf(element);
}
