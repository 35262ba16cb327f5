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

/** Judges an `expect` with a target by the target's matches. Several are `ambiguous` unless counted. */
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
  if (shown.length > 1) return 'ambiguous';
  if (shown[0]) return unmetBy(shown[0], expected);
  return matches.length > 0 ? { reason: 'it is transparent' } : 'missing';
}

function decoded(text: string): string {
  try {
    return decodeURI(text);
  } catch {
    return text;
  }
}

/** Whether a text is all of a pattern, in which `*` stands for anything. */
export function fitsPattern(text: string, pattern: string): boolean {
  const pieces = pattern.split('*').map((piece) => piece.replace(/[^\w\s]/g, '\\$&'));
  return new RegExp(`^${pieces.join('.*')}$`).test(text);
}

/**
 * A path or a full URL must be the whole path, with `*` for anything; of the query and the
 * fragment, only what it names counts. Any other text need only be somewhere in the URL.
 */
export function isAtUrl(expected: string, actual: string): boolean {
  if (!/^(\/|https?:\/\/)/.test(expected) || !URL.canParse(expected, actual)) {
    return decoded(actual).includes(decoded(expected));
  }
  const [wanted, url] = [new URL(expected, actual), new URL(actual)];
  const path = ({ pathname }: URL): string => decoded(pathname).replace(/\/$/, '');
  return (
    wanted.origin === url.origin &&
    [path(url), decoded(url.pathname)].some((it) => fitsPattern(it, path(wanted))) &&
    (!wanted.hash || fitsPattern(url.hash, wanted.hash)) &&
    [...wanted.searchParams].every(([key, value]) =>
      url.searchParams.getAll(key).some((given) => fitsPattern(given, value)),
    )
  );
}
