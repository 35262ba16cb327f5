import type { Target, TargetQuery } from '../demo/target.js';
import {
  isControl,
  isSetAside,
  labelsOf,
  nameOf,
  placeholderOf,
  roleOf,
  shownLabelsOf,
} from './aria.js';
import { atOnce, remembered } from './at-once.js';
import { captionsOf, guessedNameOf } from './captions.js';
import { isShaded, pointOn } from './hit.js';
import { FIT, fitOf, ownTextOf, textOf, type Reading } from './text.js';
import { elementsIn, isTag, parentOf } from './tree.js';
import { isCarrier, isVisible } from './visible.js';

export const TEST_ID_ATTRIBUTES = ['data-testid', 'data-test-id', 'data-test', 'data-cy'];

const MOST_REPEATS = 3;
/** Attributes that come and go as the pointer does, and so say nothing of what a click will do. */
const POINTER_STATE = /^data-(.*-)?(hover|focus|press|active|highlight|state)/;

export interface FindOptions {
  root?: Document;
  /** Lets hidden elements match too. */
  hidden?: boolean;
  /** Lets a `text` match in part even where it also matches whole, as a blur needs. */
  everyText?: boolean;
}

type Scope = Document | Element;

export function testIdOf(element: Element): string | undefined {
  return TEST_ID_ATTRIBUTES.map((name) => element.getAttribute(name)).find(Boolean) ?? undefined;
}

export function isSelector(css: string): boolean {
  try {
    document.createDocumentFragment().querySelector(css);
    return true;
  } catch {
    return false;
  }
}

function byCss(css: string, scopes: Scope[], pool: Element[]): Element[] {
  if (!isSelector(css)) return [];
  if (!css.includes(':scope')) return pool.filter((element) => element.matches(css));
  return scopes.flatMap((scope) => Array.from(scope.querySelectorAll(css)));
}

function candidates(query: Target, scopes: Scope[], reading: Reading): Element[] {
  const pool = [...new Set(scopes.flatMap((scope) => elementsIn(scope)))];
  const tagged = (id: string): Element[] =>
    pool.filter((it) => it.getAttribute('data-demo-id') === id);
  if (typeof query === 'string') {
    const found = tagged(query);
    return found.length > 0 ? found : byCss(query, scopes, pool);
  }
  const { role, label, placeholder, text, test_id, demo_id, css } = query;
  if (demo_id !== undefined) return tagged(demo_id);
  if (css !== undefined) return byCss(css, scopes, pool);
  if (test_id !== undefined) return pool.filter((element) => testIdOf(element) === test_id);
  if (role !== undefined) {
    const wanted = role.toLowerCase().replace(/^image$/, 'img');
    return pool.filter((element) => roleOf(element) === wanted);
  }
  if (label !== undefined) return pool;
  if (placeholder !== undefined) return pool.filter(placeholderOf);
  if (text === undefined) return [];
  // A scope whose text is its own, such as a cell, can be the match itself.
  const holders = [...scopes.filter((scope) => 'localName' in scope), ...pool].filter(
    (element) => fitOf(textOf(element, reading), text) > FIT.none,
  );
  const outer = new Set(holders.map(parentOf));
  return [...new Set(holders)].filter((element) => !outer.has(element));
}

/** Those that score highest, if above nothing. */
function best(elements: Element[], score: (element: Element) => number): Element[] {
  const scores = elements.map(score);
  const top = scores.reduce((most, next) => Math.max(most, next), 0);
  return top > 0 ? elements.filter((_element, index) => scores[index] === top) : [];
}

/** A guess gives way to what the markup says, unless it is `whole` and that is only a part. */
function guessFit(guesses: string[], wanted: string, whole: number): number {
  const fits = guesses.map((guess) => fitOf(guess, wanted));
  const at = fits.findIndex((fit) => fit >= whole);
  return at >= 0 ? FIT.part + 0.9 - at / 10 : Math.max(FIT.none, ...fits) / 4;
}

/** A filter without a label shows what it is for, until something is chosen. */
const promptOf = (element: Element): string[] =>
  element.matches('[role=combobox]') && !nameOf(element) ? [textOf(element)] : [];

function wordingFit(element: Element, query: TargetQuery, reading: Reading): number {
  const { name, label, placeholder, text } = query;
  if (name !== undefined) {
    const own = nameOf(element);
    return own
      ? fitOf(own, name)
      : guessFit([guessedNameOf(element), ...promptOf(element)], name, FIT.exact);
  }
  if (label !== undefined) {
    const fit = Math.max(FIT.none, ...labelsOf(element).map((it) => fitOf(it, label)));
    if (fit > FIT.part) return fit;
    const guesses = [
      ...(fit ? shownLabelsOf(element) : []),
      ...captionsOf(element),
      ...promptOf(element),
    ];
    const isGroup = element.matches('fieldset') && fitOf(nameOf(element), label) > FIT.part;
    return Math.max(fit, guessFit(guesses, label, FIT.loose), isGroup ? FIT.part + 0.1 : FIT.none);
  }
  if (placeholder !== undefined) return fitOf(placeholderOf(element), placeholder);
  return text === undefined ? FIT.exact : fitOf(textOf(element, reading), text);
}

/** A row with a cell that says "Ann" fits better than a row with "Anna". */
function contentFit(element: Element, wanted: string, reading: Reading): number {
  const fit = (part: Element): number => {
    const whole = fitOf(textOf(part, reading), wanted);
    return whole && Math.max(whole, fitOf(ownTextOf(part), wanted));
  };
  return elementsIn(element).reduce((most, part) => Math.max(most, fit(part)), fit(element));
}

function scopesOf(query: TargetQuery, options: FindOptions): Scope[] {
  const roots =
    query.frame === undefined
      ? [options.root ?? document]
      : findTargets(query.frame, options).flatMap(
          (it) => (it as HTMLIFrameElement).contentDocument ?? [],
        );
  const { within } = query;
  return within === undefined
    ? roots
    : roots.flatMap((root) => findTargets(within, { ...options, root }));
}

/** A widget may give its name to its box and to an input of its own alike. */
function withoutTwins(found: Element[]): Element[] {
  if (found.length < 2) return found;
  const all = new Set<Element | null | undefined>(found);
  return found.filter(
    (it) =>
      !all.has(it.parentElement?.closest('[role=combobox]')) &&
      !(all.has(it.previousElementSibling) && isCarrier(it)),
  );
}

const readingOf = remembered((take: Reading['take']): Reading => ({ known: new Map(), take }));

function search(target: Target, options: FindOptions): Element[] {
  const query = typeof target === 'string' ? {} : target;
  const reading = readingOf(options.hidden ? 'all' : undefined);
  const { has_text: content, nth } = query;

  let found = candidates(target, scopesOf(query, options), reading);
  if (content !== undefined) found = found.filter((it) => fitOf(textOf(it, reading), content));
  const fits = new Map(found.map((element) => [element, wordingFit(element, query, reading)]));
  found = found.filter((element) => fits.get(element) && (options.hidden || isVisible(element)));
  if (!(options.everyText && query.text)) found = best(found, (it) => fits.get(it) ?? FIT.none);
  if (content !== undefined) found = best(found, (it) => contentFit(it, content, reading));
  if (query.label !== undefined) found = best(found, (element) => (isControl(element) ? 2 : 1));
  if (nth === undefined)
    return (query.label ?? query.name) === undefined ? found : withoutTwins(found);
  const chosen = found.at(nth);
  return chosen ? [chosen] : [];
}

/** The elements that a target means, in document order. docs/targets.md states the rules. */
export function findTargets(target: Target, options: FindOptions = {}): Element[] {
  return atOnce(() => search(target, options));
}

/** Where a link leads, or how a button submits its form. None where a script may decide that. */
function deedOf(element: Element): string | undefined {
  const own = element
    .getAttributeNames()
    .filter((it) => /^(data-|hx-|on|form|target|download|name|value)/.test(it))
    .filter((it) => !POINTER_STATE.test(it));
  const manner = own.sort().map((it) => `${it}=${element.getAttribute(it)}`);
  const { form } = element as HTMLButtonElement;
  if (form && element.matches('[type=submit]:enabled'))
    return [
      Array.from(element.ownerDocument.forms).indexOf(form),
      nameOf(element),
      ...manner,
    ].join();
  if (!isTag(element, 'a') || !element.protocol.startsWith('http')) return undefined;
  const here = element.ownerDocument.URL.replace(/#.*/, '');
  return element.href.replace(/#(?!!?\/).*/, '') === here
    ? undefined
    : [element.href, ...manner].join();
}

/** A page may offer the very same thing twice, as with Save above and below a form. */
function withoutRepeats(found: Element[]): Element[] {
  const [first] = found;
  const deeds = found.slice(0, MOST_REPEATS + 1).map((it) => deedOf(it.closest('a, button') ?? it));
  const rows = found.map((it) => it.closest('tr, li, [role=row]')?.parentElement).filter(Boolean);
  const isRepeated = found.length <= MOST_REPEATS && deeds.every((it) => it && it === deeds[0]);
  if (!first || !isRepeated || new Set(rows).size < rows.length) return found;
  return [found.find((it) => 'point' in pointOn(it)) ?? first];
}

/** The matches that a step chooses between: those behind a modal give way to those in it. */
export function findToActOn(target: Target, options: FindOptions = {}): Element[] {
  const found = findTargets(target, options);
  const openness = (element: Element): number =>
    isShaded(element) ? 1 : isSetAside(element) ? 2 : 3;
  return found.length > 1 ? atOnce(() => withoutRepeats(best(found, openness))) : found;
}
