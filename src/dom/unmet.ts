import type { StepOf } from '../demo/steps.js';
import { isChecked } from './aria.js';
import { valueOf } from './fields.js';
import { contains, textOf, tidy } from './text.js';
import { isTag } from './tree.js';
import { isShown } from './visible.js';
import { choiceOf } from './widgets.js';

type Expectation = Pick<StepOf<'expect'>, 'text' | 'value' | 'count' | 'visible' | 'checked'>;

/** Why an expectation does not hold. `found` is the page's own text, whole: clip it to show it. */
export interface Unmet {
  reason: string;
  found?: string;
}

export function showsText(root: Document, text: string): boolean {
  return contains(textOf(root.documentElement, { take: 'shown' }), text);
}

function wordsIn(element: Element): string {
  const typed =
    isTag(element, 'textarea') || (isTag(element, 'input') && element.type !== 'password');
  return typed ? element.value : textOf(element, { take: 'shown' });
}

function unmetBy(element: Element, { text, value, checked }: Expectation): Unmet | undefined {
  const words = wordsIn(element);
  if (text !== undefined && !(tidy(text) ? contains(words, text) : words === '')) {
    return { reason: 'its text is', found: words };
  }
  if (value !== undefined) {
    const label = choiceOf(element);
    const held = valueOf(element) || (label ?? valueOf(element));
    if (held === undefined) return { reason: 'it is not a field, so it has no value' };
    const readings = [valueOf(element), label];
    if (!readings.includes(value) && !(held === tidy(value) && !('value' in element))) {
      const secret = element.matches('[type=password]');
      return secret
        ? { reason: 'it holds another password' }
        : { reason: 'its value is', found: held };
    }
  }
  const state = checked === undefined ? undefined : isChecked(element);
  if (state === checked) return undefined;
  return {
    reason: state === undefined ? 'it is not a checkbox' : `it is ${state ? '' : 'not '}checked`,
  };
}

/** Judges an `expect` with a target by the target's matches. Several are `ambiguous` unless counted, or all as expected. */
export function unmetByElements(
  expected: Expectation,
  matches: Element[],
): Unmet | 'missing' | 'ambiguous' | undefined {
  const shown = matches.filter(isShown);
  const count = expected.count ?? (expected.visible === false ? 0 : undefined);
  if (count !== undefined) {
    const { length } = shown.filter((element) => !unmetBy(element, expected));
    return length === count
      ? undefined
      : { reason: `${length} ${length === 1 ? 'is' : 'are'} visible` };
  }
  if (shown.length > 1)
    return shown.some((element) => unmetBy(element, expected)) ? 'ambiguous' : undefined;
  if (shown[0]) return unmetBy(shown[0], expected);
  return matches.length > 0 ? { reason: 'it is transparent' } : 'missing';
}
