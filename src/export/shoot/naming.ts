import { isControl, labelsOf, nameOf, placeholderOf, roleOf } from '../../dom/aria.js';
import { guessedNameOf } from '../../dom/captions.js';
import { fieldOf, PICKED_INPUTS } from '../../dom/fields.js';
import { bareLabel, textOf } from '../../dom/text.js';
import { closestTo, elementsIn, isTag, lineOf, styleOf } from '../../dom/tree.js';
import type { Naming } from '../story.js';

const FIELD_ROLE = /^(textbox|searchbox|combobox|listbox|spinbutton|slider|checkbox|radio|switch)$/;
const FORM = 'form, dialog, [role=form], [role=search], [role=dialog]';
/** More than this is an element's content, and no longer its name. */
const LONGEST = 60;

const forms = new WeakMap<object, string>();

function formOf(field: Element): string {
  const form = closestTo(field, FORM) ?? field.ownerDocument;
  if (!forms.has(form)) forms.set(form, String(Math.random()));
  return forms.get(form)!;
}

const isBlurred = (part: Element): boolean => /blur\((?!0px)/.test(styleOf(part).filter);

/** The control that an icon, a label or a wrapper stands for. */
function controlFor(element: Element): Element {
  const around = lineOf(element).slice(0, 4).find(isControl) ?? element.closest('label')?.control;
  return around ?? (textOf(element).length <= LONGEST ? fieldOf(element) : undefined) ?? element;
}

/** Without a count in a badge of its own, which the reader's app will have otherwise. */
function withoutBadge(element: Element, text: string): string {
  const badge = elementsIn(element).findLast((part) => textOf(part) !== '');
  const count = badge && /^\(?\d+\+?\)?$/.exec(textOf(badge))?.[0];
  return count &&
    isControl(element) &&
    /\p{L}/u.test(text) &&
    text.endsWith(count) &&
    styleOf(badge).display !== 'inline'
    ? text.slice(0, -count.length).trim()
    : text;
}

/** The words on it come first, since a reader looks for those. A card goes by its heading. */
function wordsOn(element: Element): string {
  if (lineOf(element).some(isBlurred)) return '';
  const [shown, parts] = [textOf(element), elementsIn(element)];
  // Blurred text is taken out later, but the name of a blurred picture would not be known for that.
  const spoken = parts.some(isBlurred) ? '' : nameOf(element);
  if (/\p{L}.|.\p{L}/u.test(shown) && shown.length <= LONGEST)
    return spoken && spoken !== shown && shown.startsWith(spoken)
      ? spoken
      : withoutBadge(element, shown);
  if (shown.length <= LONGEST) return spoken || guessedNameOf(element) || shown;
  const lead =
    parts.find((part) => part.matches('h1, h2, h3, h4, h5, h6, [role=heading], legend')) ??
    parts.find((part) => part.childElementCount === 0 && /\p{L}{3}/u.test(textOf(part)));
  return labelsOf(element)[0] ?? textOf(lead ?? element);
}

export function naming(target: Element): Naming {
  const element = controlFor(target);
  const role = roleOf(element);
  if (!FIELD_ROLE.test(role ?? '') && !fieldOf(element)?.contains(element))
    return { role, name: wordsOn(element) };
  const type = isTag(element, 'input') ? element.type : '';
  const hasDots = /disc|circle|square/.test(
    styleOf(element).getPropertyValue('-webkit-text-security'),
  );
  return {
    role,
    name: bareLabel(
      labelsOf(element)[0] || guessedNameOf(element) || placeholderOf(element) || nameOf(element),
    ),
    form: formOf(element),
    hides:
      type === 'password'
        ? 'password'
        : hasDots || lineOf(element).some(isBlurred)
          ? 'text'
          : undefined,
    isPicked: type in PICKED_INPUTS,
  };
}
