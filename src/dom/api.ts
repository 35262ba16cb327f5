import type { StepOf } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import { isChecked } from './aria.js';
import { atOnce } from './at-once.js';
import { showsText, unmetByElements } from './expectation.js';
import { controlOf, pick } from './fields.js';
import { findTargets, findToActOn, isSelector } from './find.js';
import { pointAt } from './hit.js';
import { planPaging, planScroll, planScrollBy, type Scroll } from './scroll.js';
import { textOf } from './text.js';
import { elementsIn } from './tree.js';
import { boxOf, faceOf, isTucked, isVisible } from './visible.js';
import { pulse } from './activity.js';
import { describe, nearestTo } from './describe.js';
import { durableTargets } from './durable.js';
import { choose, menuOf } from './menus.js';
import { outlineOf } from './outline.js';
import { portraitApi } from './portraits/api.js';
import { expectPress, frameOrigin, pressMissed, sight } from './pointing.js';
import type { ElementId, OutlineNode } from './protocol.js';
import { DOCUMENT_ID, elementOf, idOf, isUnchanged, recall } from './registry.js';
import { checkEntry, fieldFacts, startEntry } from './typing.js';

/** A function of an element, as a function of its id. */
function byId<Rest extends unknown[], Result>(
  use: (element: Element, ...rest: Rest) => Result,
): (id: ElementId, ...rest: Rest) => Result {
  return (id, ...rest) => use(elementOf(id), ...rest);
}

let scroll: Scroll | undefined;

function plan(planned: Scroll | undefined): boolean {
  scroll = planned;
  return scroll !== undefined;
}

/** All that the stage can ask of a frame. Arguments and results travel as JSON. */
export const api = {
  pulse,
  ...portraitApi,

  find: (target: Target, hidden: boolean): ElementId[] =>
    atOnce(() => findToActOn(target, { hidden }).map(idOf)),
  nearest: (target: Target, most: number): ElementId[] =>
    atOnce(() => nearestTo(target, most)).map(idOf),
  frames: (): ElementId[] =>
    elementsIn(document)
      .filter((it) => it.matches('iframe, frame') && isVisible(it))
      .map(idOf),
  isSelector,
  /** Of an element that has a ref. */
  standing: (id: ElementId): 'visible' | 'hidden' | 'stale' =>
    !isUnchanged(id) ? 'stale' : isVisible(elementOf(id)) ? 'visible' : 'hidden',
  isVisible: byId(isVisible),
  isTucked: byId((element) => isTucked(faceOf(element))),
  describe: byId(describe),
  /** The steadiest target after the first `skip`. */
  durable: byId((element, skip: number) =>
    atOnce(() => {
      for (const target of durableTargets(element)) if (skip-- === 0) return target;
      return undefined;
    }),
  ),
  outline: (id?: ElementId): { document: number; title: string; nodes: OutlineNode[] } => ({
    document: DOCUMENT_ID,
    title: document.title,
    nodes: atOnce(() => outlineOf(id === undefined ? document.documentElement : elementOf(id))),
  }),

  box: byId((element) => boxOf(faceOf(element))),
  frameOrigin: byId(frameOrigin),
  pointAt: byId(pointAt),
  sight: byId(sight),
  expectPress: byId(expectPress),
  pressMissed,
  planScroll: byId((element, always: boolean) => plan(planScroll(element, always))),
  planScrollBy: (by: number, id?: ElementId): boolean =>
    plan(planScrollBy(id === undefined ? null : elementOf(id), by)),
  planPaging: (within?: Target): boolean =>
    plan(planPaging((within && findToActOn(within)[0]) || document.documentElement)),
  scroll: (progress: number): void => scroll?.(progress),

  isChecked: byId(isChecked),
  fieldFacts: byId(fieldFacts),
  startEntry: byId(startEntry),
  checkEntry,
  pick: byId(pick),
  menu: byId(menuOf),
  choose: byId((select, indexes: number[]) => choose(select as HTMLSelectElement, indexes)),
  fileInput: byId((element) => {
    const input = controlOf(element, (it) => it.matches('input[type=file]'));
    return (
      input && {
        id: idOf(input),
        multiple: input.hasAttribute('multiple'),
        disabled: input.matches(':disabled'),
      }
    );
  }),

  showsText: (text: string): boolean => showsText(document, text),
  pageText: (): string => textOf(document.documentElement, { take: 'shown' }),
  unmet: (expected: StepOf<'expect'>, target: Target): ReturnType<typeof unmetByElements> =>
    unmetByElements(expected, (expected.count === undefined ? findToActOn : findTargets)(target)),

  /** For Playwright's locators: the element, or else the one that the page has put in its place. */
  elements: (id: ElementId, target?: Target): Element[] => {
    const element = recall(id);
    const found = element ? [element] : target === undefined ? [] : findToActOn(target);
    return found.length === 1 ? found : [];
  },
};

export type ProbeApi = typeof api;
