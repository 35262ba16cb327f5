import type { StepOf } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import { isChecked } from './aria.js';
import { atOnce } from './at-once.js';
import { clickInPlace, intrudes } from './dismiss.js';
import { showsText, unmetByElements } from './unmet.js';
import { controlOf, pick, successorOf } from './fields.js';
import { findTargets, findToActOn, isSelector } from './find.js';
import { pointAt } from './hit.js';
import { countShown, leaveList, markPage, readList, scrollList, startSearch } from './lists.js';
import { frameView } from './on-screen.js';
import { blurredTexts, unblurrable } from './privacy/blur.js';
import { planPaging, planScroll, planScrollBy, type Need, type Scroll } from './scroll.js';
import { segmentsOf } from './segments.js';
import { textOf } from './text.js';
import { tooltipOn } from './tooltip.js';
import { elementsIn } from './tree.js';
import { boxOf, faceOf, isTucked, isVisible } from './visible.js';
import { pulse } from './activity.js';
import { controlAround, describe, nearestTo, wordingsOf } from './describe.js';
import { durableTargets } from './durable.js';
import { choose, menuOf } from './menus.js';
import { expectPress, leaveField, pressMissed, sight } from './pointing.js';
import type { ElementId } from './protocol.js';
import { elementOf, idOf, isUnchanged } from './registry.js';
import {
  checkEntry,
  fieldFacts,
  focusOf,
  insertCode,
  keysWereHeard,
  openedField,
  startEntry,
  watchKeys,
} from './typing.js';
import { sliderOf, suits } from './widgets.js';

/** A function of an element, as a function of its id. */
function byId<Rest extends unknown[], Result>(
  use: (element: Element, ...rest: Rest) => Result,
): (id: ElementId, ...rest: Rest) => Result {
  return (id, ...rest) => use(elementOf(id), ...rest);
}

let scroll: Scroll | undefined;

/** Answers with the scroll's distance, which is 0 for none. */
function plan(planned: Scroll | undefined): number {
  scroll = planned;
  return scroll?.distance ?? 0;
}

/** All that a step can ask of a frame. Arguments and results may travel as JSON. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- ProbeApi is read from it.
export const probeApi = (root: Document) => ({
  pulse,

  find: (target: Target, hidden: boolean): ElementId[] =>
    atOnce(() => findToActOn(target, { root, hidden }).map(idOf)),
  nearest: (target: Target, most: number): ElementId[] =>
    atOnce(() => nearestTo(target, most, root)).map(idOf),
  frames: (): ElementId[] =>
    elementsIn(root)
      .filter((it) => it.matches('iframe, frame') && isVisible(it))
      .map(idOf),
  isSelector,
  unblurrable,
  blurredTexts: (targets: Target[]): string[] => atOnce(() => blurredTexts(targets, root)),
  /** Of an element that has a ref. */
  standing: (id: ElementId): 'visible' | 'hidden' | 'stale' =>
    !isUnchanged(id) ? 'stale' : isVisible(elementOf(id)) ? 'visible' : 'hidden',
  isVisible: byId(isVisible),
  isTucked: byId((element) => isTucked(faceOf(element))),
  describe: byId(describe),
  wordings: byId(wordingsOf),
  controlAround: byId((element) => {
    const control = controlAround(element);
    return control && idOf(control);
  }),
  successor: byId((element) => {
    const field = successorOf(element);
    return field && idOf(field);
  }),
  /** The steadiest target after the first `skip`. */
  durable: byId((element, skip: number) =>
    atOnce(() => {
      for (const target of durableTargets(element)) if (skip-- === 0) return target;
      return undefined;
    }),
  ),

  box: byId((element) => boxOf(faceOf(element))),
  frameView: byId(frameView),
  pointAt: byId(pointAt),
  sight: byId(sight),
  tooltip: byId(tooltipOn),
  expectPress: byId(expectPress),
  pressMissed,
  leaveField: byId(leaveField),
  intrudes: byId(intrudes),
  click: byId(clickInPlace),
  planScroll: byId((element, need: Need) => plan(planScroll(element, need))),
  planScrollBy: (by: number, id?: ElementId): number =>
    plan(planScrollBy(id === undefined ? root : elementOf(id), by)),
  planPaging: (within?: Target): number =>
    plan(planPaging((within && findToActOn(within, { root })[0]) || root.documentElement)),
  scroll: (progress: number): void => scroll?.to(progress),

  suits: byId(suits),
  isChecked: byId(isChecked),
  fieldFacts: byId(fieldFacts),
  startEntry: byId(startEntry),
  openedField: (): ElementId | undefined => {
    const field = openedField(root);
    return field && idOf(field);
  },
  insertCode,
  checkEntry,
  focus: () => focusOf(root),
  watchKeys: (): void => watchKeys(root),
  keysWereHeard,
  pick: byId(pick),
  slider: byId(sliderOf),
  segments: byId(segmentsOf),
  giveFocus: byId((element) => (element as HTMLElement).focus({ preventScroll: true })),
  menu: byId(menuOf),
  choose: byId((select, indexes: number[]) => choose(select as HTMLSelectElement, indexes)),
  markPage: byId(markPage),
  countShown,
  readList,
  startSearch,
  scrollList,
  leaveList,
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

  showsText: (text: string): boolean => showsText(root, text),
  pageText: (): string => textOf(root.documentElement, { take: 'shown' }),
  unmet: (expected: StepOf<'expect'>, target: Target): ReturnType<typeof unmetByElements> =>
    unmetByElements(
      expected,
      (expected.count === undefined ? findToActOn : findTargets)(target, { root }),
    ),
});

export type ProbeApi = ReturnType<typeof probeApi>;
