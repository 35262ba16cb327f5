import { distance } from 'fastest-levenshtein';
import type { Target, TargetQuery } from '../demo/target.js';
import { isControl, labelsOf, nameOf, placeholderOf, roleOf } from './aria.js';
import { captionsOf, guessedNameOf } from './captions.js';
import { testIdOf } from './find.js';
import { ownCursorOf } from './shapes.js';
import { textOf } from './text.js';
import { elementsIn, lineOf, styleOf } from './tree.js';
import { isVisible } from './visible.js';

/** An element for a message, such as `button` and `Save`, or `div#consent` and its text. */
export interface Description {
  kind: string;
  words: string;
}

export function describe(element: Element): Description {
  const [id, name] = [element.getAttribute('id'), element.classList[0]];
  const role = roleOf(element);
  const mark = id ? `#${id}` : name ? `.${name}` : '';
  return {
    kind: role && isControl(element) ? role : `${role ?? element.localName}${mark}`,
    words:
      nameOf(element) ||
      (isControl(element) && guessedNameOf(element)) ||
      (element.matches('select') ? '' : textOf(element)),
  };
}

/** Everything that an element may be called by. */
export function wordingsOf(element: Element): string[] {
  return [
    describe(element).words,
    ...labelsOf(element),
    ...captionsOf(element),
    placeholderOf(element),
  ];
}

/** What a click on the element works: the control or the clickable thing that it is, or is in. */
export function controlAround(element: Element): Element | undefined {
  const line = lineOf(element);
  return line.find(isControl) ?? line.find((it) => ownCursorOf(it) === 'pointer');
}

/** The banner or dialog that a covering element is part of, if it is. */
export function layerOf(cover: Element, covered: Element): Element | undefined {
  const shared = new Set(lineOf(covered));
  const line = lineOf(cover).filter((part) => !shared.has(part));
  return line.findLast((part) => /fixed|absolute|sticky/.test(styleOf(part).position));
}

const wordsOf = (text: string): string[] =>
  text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

/** From 0 to 1: alike in spelling, or sharing words. */
function likeness(wanted: string[], text: string): number {
  const words = wordsOf(text.slice(0, 120));
  const [a, b] = [wanted.join(''), words.join('')];
  if (!a || !b) return 0;
  const shared = wanted.filter((word) => words.includes(word)).length;
  const spelling = 1 - distance(a, b) / Math.max(a.length, b.length);
  return Math.max(spelling, shared / wanted.length / 2 + shared / words.length / 3);
}

function isSameSort(element: Element, query: TargetQuery): boolean {
  if (query.role) return roleOf(element) === query.role;
  if (query.label ?? query.placeholder) return element.matches('input, textarea, select');
  return isControl(element) || element.hasAttribute('data-demo-id');
}

/** The visible elements that a target which matches nothing most likely meant. */
export function nearestTo(target: Target, most: number, page: Document): Element[] {
  const query = typeof target === 'string' ? { css: target } : target;
  const { name, label, placeholder, text, test_id, demo_id, css, has_text } = query;
  const wanted = wordsOf(
    name ?? label ?? placeholder ?? text ?? has_text ?? test_id ?? demo_id ?? css ?? '',
  );
  const reading = { known: new Map<Element, string>() };
  const score = (element: Element): number => {
    const control = isControl(element);
    const worded =
      control || (element.childElementCount === 0 && !element.closest('a, button, label'));
    const texts = [
      element.getAttribute('data-demo-id'),
      testIdOf(element),
      element.getAttribute('id'),
      worded ? textOf(element, reading) : '',
      ...(control
        ? [...labelsOf(element), placeholderOf(element), nameOf(element) || guessedNameOf(element)]
        : []),
    ];
    const like = Math.max(...texts.map((it) => likeness(wanted, it ?? '')));
    return isSameSort(element, query) ? like + 0.3 : like > 0.5 ? like : 0;
  };
  const scored = elementsIn(page)
    .map((element) => ({ element, score: score(element) }))
    .filter((it) => it.score > 0 && isVisible(it.element))
    .sort((a, b) => b.score - a.score);
  const least = (scored[0]?.score ?? 0) - 0.3;
  return scored.slice(0, most).flatMap((it) => (it.score >= least ? it.element : []));
}
