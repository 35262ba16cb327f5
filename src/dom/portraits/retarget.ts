import type { Target, TargetQuery } from '../../demo/target.js';
import { labelsOf, nameOf, placeholderOf, roleOf } from '../aria.js';
import { findTargets, findToActOn, testIdOf } from '../find.js';
import { bareLabel, textOf } from '../text.js';
import { lineOf } from '../tree.js';
import { durableTargets } from '../durable.js';
import { holdsToken, isStableName } from '../stable-names.js';

const LONGEST_TEXT = 80;

/** The element as a target of the same form names it, with all else in that target kept. */
export function respelled(target: Target, element: Element): Target | undefined {
  const id = element.getAttribute('id') ?? '';
  const [demoId, css] = [
    element.getAttribute('data-demo-id'),
    isStableName(id.replace(/\d/g, 'a')) && `#${id}`,
  ];
  const usable = (text: string | null | undefined | false): text is string =>
    Boolean(text) && String(text).length <= LONGEST_TEXT && !holdsToken(String(text));
  if (typeof target === 'string') return (target.startsWith('#') ? [css] : [demoId]).find(usable);
  const readers: Partial<Record<keyof TargetQuery, () => string | null | undefined | false>> = {
    name: () => bareLabel(nameOf(element)),
    label: () => bareLabel(labelsOf(element)[0] ?? ''),
    placeholder: () => placeholderOf(element),
    text: () => textOf(element),
    test_id: () => testIdOf(element),
    demo_id: () => demoId,
    css: () => /^#[\w-]+$/.test(target.css ?? '') && css,
  };
  const role = target.role && roleOf(element);
  if (target.role && !role) return undefined;
  const [way, read] = Object.entries(readers).find(([key]) => key in target) ?? [];
  if (!way || !read) return { ...target, role };
  const value = read();
  return usable(value) ? { ...target, ...(role && { role }), [way]: value } : undefined;
}

function queryOf(target: Target): TargetQuery {
  if (typeof target !== 'string') return target;
  return /^[\w-]+$/.test(target) ? { demo_id: target } : { css: target };
}

function isCounted(target: Target | undefined): boolean {
  return typeof target === 'object' && (target.nth !== undefined || isCounted(target.within));
}

/** The target with as little changed as may lead to the element: its own part, its `within`, or both. */
function* edits(target: Target, element: Element): Generator<Target> {
  const own = [target, respelled(target, element) ?? []].flat();
  yield* own;
  if (typeof target === 'string' || target.within === undefined) return;
  for (const container of lineOf(element).slice(1)) {
    const within = respelled(target.within, container);
    if (within === undefined || !findTargets(within).includes(container)) continue;
    for (const part of own) yield { ...queryOf(part), within };
  }
}

function* proposals(target: Target, element: Element): Generator<Target> {
  // A target that counts was right by chance, so its repair says what it means instead.
  if (!isCounted(target)) yield* edits(target, element);
  const { within } = queryOf(target);
  for (const durable of durableTargets(element)) {
    if (isCounted(durable)) return;
    // The author's container may be there for data that this run does not have.
    if (within !== undefined && !isCounted(within)) yield { ...queryOf(durable), within };
    yield durable;
  }
}

/** The targets that mean this element alone and count nothing, those most like `broken` first. */
export function* retargets(broken: Target, element: Element): Generator<Target> {
  for (const target of proposals(broken, element)) {
    const [match, another] = findToActOn(target);
    if (match === element && !another) yield target;
  }
}
