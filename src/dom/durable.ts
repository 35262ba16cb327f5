import type { Target, TargetQuery } from '../demo/target.js';
import { isControl, isEditor, labelsOf, nameOf, placeholderOf, roleOf } from './aria.js';
import { captionsOf, guessedNameOf } from './captions.js';
import { CODE_EDITOR } from './code.js';
import { findTargets, testIdOf, type FindOptions } from './find.js';
import { bareLabel, ownTextOf, textOf } from './text.js';
import { elementsIn, lineOf } from './tree.js';
import { isVisible } from './visible.js';
import { isRow } from './registry.js';
import { isShape } from './shapes.js';
import { holdsToken, isStableClass, isStableName } from './stable-names.js';

const LONGEST_TEXT = 80;
/** Each try searches the page, so a hopeless element must not try every combination. */
const MOST_TRIES = 120;

/** The first words of a long text; a target matches in part where it cannot match whole. */
function opening(text: string): string {
  if (text.length <= LONGEST_TEXT) return text;
  return Array.from(text)
    .slice(0, 50)
    .join('')
    .replace(/\s\S*$/, '');
}

const isItem = (element: Element): boolean =>
  isRow(element, Infinity) || element.matches('article');

function tagsOf(element: Element): TargetQuery[] {
  const [demoId, testId] = [element.getAttribute('data-demo-id'), testIdOf(element)];
  return [
    ...(demoId?.trim() && !holdsToken(demoId) ? [{ demo_id: demoId }] : []),
    ...(testId && !holdsToken(testId) ? [{ test_id: testId }] : []),
  ];
}

function byAttribute(element: Element, name: string): TargetQuery[] {
  const value = element.getAttribute(name);
  if (!value || value === '#' || value.length > LONGEST_TEXT || holdsToken(value)) return [];
  return [{ css: `${element.localName}[${name}=${JSON.stringify(value)}]` }];
}

/** By the caption of a field, or the icon of a button. */
function guessesOf(element: Element, role: string | undefined): TargetQuery[] {
  const [caption] = captionsOf(element);
  if (caption) return [{ label: bareLabel(caption) }];
  const name = isControl(element) && guessedNameOf(element);
  return name ? [{ role, name: opening(name) }] : [];
}

/** A control without words is known by the class or the drawing that its neighbours lack. */
function looksOf(element: Element): TargetQuery[] {
  if (textOf(element)) return [];
  const tag = CSS.escape(element.localName);
  const lastClass = (part?: Element | null): string | undefined =>
    Array.from(part?.classList ?? []).findLast(isStableClass);
  const [own, inner] = [lastClass(element), lastClass(element.firstElementChild)];
  const drawing = element.querySelector('path[d]')?.getAttribute('d')?.slice(0, 24);
  return [
    own && `.${own}`,
    inner && `${tag}:has(> .${inner})`,
    drawing && `${tag}:has(path[d^=${JSON.stringify(drawing)}])`,
  ].flatMap((css) => (css ? { css } : []));
}

/** What the element is called, steadiest first. */
function namesOf(element: Element): TargetQuery[] {
  const role = roleOf(element);
  const id = element.getAttribute('id') ?? '';
  // The name of a row is all of its content, which changes with any cell.
  const name = role && role !== 'row' ? nameOf(element) : '';
  const [label, placeholder] = [labelsOf(element)[0], placeholderOf(element)];
  return [
    ...tagsOf(element),
    ...(isStableName(id) ? [{ css: `#${id}` }] : []),
    ...(name ? [{ role, name: bareLabel(opening(name)) }] : []),
    ...(label ? [{ label: bareLabel(opening(label)) }] : []),
    ...(placeholder ? [{ placeholder: opening(placeholder) }] : []),
    ...(isStableName(element.getAttribute('name')?.replace(/[[\].]/g, 'a') ?? '')
      ? byAttribute(element, 'name')
      : []),
    ...(name ? [] : guessesOf(element, role)),
  ];
}

/** What sort of thing the element is. */
function kindsOf(element: Element): TargetQuery[] {
  const role = roleOf(element);
  const classes = Array.from(element.classList).filter(isStableClass).slice(0, 2);
  return [
    ...tagsOf(element),
    ...(role ? [{ role }] : []),
    ...classes.map((name) => ({ css: `.${name}` })),
    ...(role || element.matches('div, span') ? [] : [{ css: CSS.escape(element.localName) }]),
  ];
}

function wordingOf(element: Element): TargetQuery[] {
  const text =
    isEditor(element) || element.matches(`select, ${CODE_EDITOR}`) ? '' : textOf(element);
  return text ? [{ text: opening(text) }] : [];
}

/** The parts whose words tell a row or card from its neighbours: titles before dates and counts. */
function keyPartsOf(container: Element): { part: Element; text: string }[] {
  if (isEditor(container) || container.matches('svg')) return [];
  const doubt = (text: string): number =>
    Number(!/\p{L}{2}/u.test(text)) + Number(/^\d|\bago\b|\d[:/-]\d/.test(text));
  return [container, ...elementsIn(container).slice(0, 80)]
    .filter(
      (part) =>
        ownTextOf(part) && !part.closest(`button, select, time, [contenteditable], ${CODE_EDITOR}`),
    )
    .map((part) => {
      const [own, whole] = [ownTextOf(part), textOf(part)];
      return { part, text: opening(whole.includes(own) ? own : whole) };
    })
    .filter(({ text }) => text)
    .sort((a, b) => doubt(a.text) - doubt(b.text))
    .slice(0, 3);
}

/** A card with nothing but utility classes is known by where it keeps its title. */
function byShape(container: Element, part: Element): TargetQuery[] {
  const path = lineOf(part).slice(0, lineOf(part).indexOf(container)).reverse();
  const tags = path.map((step) => `> ${CSS.escape(step.localName)}`).join(' ');
  return path.length > 0 && path.length <= 3
    ? [{ css: `${CSS.escape(container.localName)}:has(${tags})` }]
    : [];
}

function byContent(element: Element): TargetQuery[] {
  const kinds = kindsOf(element).slice(0, 2);
  return keyPartsOf(element).flatMap(({ part, text }) =>
    (kinds.length > 0 ? kinds : byShape(element, part)).map((kind) => ({
      ...kind,
      has_text: text,
    })),
  );
}

/** The plain string where it says the same. */
function brief(query: TargetQuery): Target {
  if (Object.keys(query).length > 1) return query;
  return query.demo_id ?? (query.css?.startsWith('#') ? query.css : query);
}

/** Each of `queries` within the containers in which it means `element` alone. */
function* contained(
  element: Element,
  queries: TargetQuery[],
  options: FindOptions,
  depth: number,
): Generator<TargetQuery> {
  for (const query of queries) {
    const matches = findTargets(query, options);
    const rivals = new Set(matches.filter((match) => match !== element).flatMap(lineOf));
    const containers = lineOf(element)
      .slice(1)
      .filter((it) => !rivals.has(it) && !it.matches('html, body, td'));
    // A row is what a person would name; after it, the widest container that is still specific.
    const rows = containers.filter(isItem);
    const ordered = [...rows, ...containers.filter((it) => !rows.includes(it)).reverse()];
    const ways = (container: Element): TargetQuery[] => [
      ...namesOf(container),
      ...byContent(container),
    ];
    const named = ordered.flatMap((it) => (isItem(it) ? ways(it) : namesOf(it)));
    for (const within of [
      ...named,
      ...ordered.slice(rows.length, rows.length + 2).flatMap(byContent),
    ]) {
      yield { ...query, within: brief(within) };
    }
    const [row] = ordered;
    if (!row || depth === 0) continue;
    for (const within of contained(row, ways(row).slice(0, 2), options, depth - 1))
      yield { ...query, within };
  }
}

function* proposals(element: Element, options: FindOptions): Generator<TargetQuery> {
  const names = namesOf(element);
  const content = isControl(element) && names.length > 0 ? [] : byContent(element);
  const tagged = content.filter((query) => query.demo_id ?? query.test_id);
  const own = isItem(element)
    ? [...names, ...content]
    : [...names, ...tagged, ...wordingOf(element)];
  yield* own;
  yield* contained(element, own.slice(0, 2), options, 1);
  const kinds = [
    ...byAttribute(element, 'href'),
    ...byAttribute(element, 'title'),
    ...kindsOf(element),
  ];
  yield* [...content, ...kinds];
  yield* contained(element, kinds.slice(0, 2), options, 0);
  const looks = looksOf(element);
  yield* looks;
  yield* contained(element, looks, options, 0);
}

/** The targets that mean this element and no other, steadiest first. The last ones count with `nth`. */
export function* durableTargets(element: Element): Generator<Target> {
  const options = { root: element.ownerDocument, hidden: !isVisible(element) };
  let tries = 0;
  for (const query of proposals(element, options)) {
    const [match, another] = findTargets(brief(query), options);
    if (match === element && !another) yield brief(query);
    if (++tries === MOST_TRIES) break;
  }
  // The second port of a node stays the second when other nodes come and go.
  const node = element.matches('svg *') && lineOf(element).slice(1).find(isShape);
  const [within] = node ? durableTargets(node) : [];
  for (const query of within ? kindsOf(element) : []) {
    const nth = findTargets({ ...query, within }, options).indexOf(element);
    if (nth >= 0) yield { ...query, within, nth };
  }
  const anyOfItsTag = { css: CSS.escape(element.localName) };
  for (const query of [
    ...namesOf(element),
    ...wordingOf(element),
    ...kindsOf(element),
    anyOfItsTag,
  ]) {
    const nth = findTargets(query, options).indexOf(element);
    if (nth >= 0) yield { ...query, nth };
  }
}
