import type { Target } from '../../demo/target.js';
import { isSetAside } from '../aria.js';
import { findTargets } from '../find.js';
import { closestTo, elementsIn } from '../tree.js';
import { isVisible } from '../visible.js';
import type { ElementId } from '../protocol.js';
import { elementOf, idOf } from '../registry.js';
import { Crowd, kinOf, subjectOf } from './crowd.js';
import type { Company, Portrait, Sort } from './portrait.js';
import { CONTROL, HEADING, afresh, idsOf, sortOf } from './reading.js';
import { respelled, retargets } from './retarget.js';

/** On each side of the element. It keeps the cost of a step down on a huge page. */
const MOST_COMPANY = 100;
const MOST_RETARGETS = 3;

/** A styled checkbox is hidden, and its label shows. */
function isDrawn(element: Element): boolean {
  const face = element.matches('[type=checkbox], [type=radio]') ? element.parentElement : element;
  return (face ?? element).checkVisibility();
}

function portray(element: Element): Portrait & Company {
  const [drawn, hidden]: [Element[], Element[]] = [[], []];
  for (const it of kinOf(element)) (it === element || isDrawn(it) ? drawn : hidden).push(it);
  const at = drawn.indexOf(element);
  const first = Math.max(0, at - MOST_COMPANY);
  const crowd = new Crowd(drawn.slice(first, at + MOST_COMPANY + 1));
  return {
    ...crowd.portrait(at - first),
    ...crowd.company(at - first, hidden.slice(0, MOST_COMPANY)),
  };
}

function survey(sort: Sort): (Portrait & { id: ElementId })[] {
  const models = new Map<string, Element>();
  for (const element of elementsIn(document.body ?? document)) {
    const matters =
      sortOf(element) === sort || idsOf(element).length > 0 || element.matches(HEADING);
    if (matters)
      models.set(`${sortOf(element)} ${element.matches(CONTROL) || element.localName}`, element);
  }
  const hasModal = document.querySelector('dialog:modal') !== null;
  const isInReach = (element: Element): boolean =>
    !((hasModal || closestTo(element, '[inert], [aria-hidden=true]')) && isSetAside(element));
  return [...models.values()].flatMap((model) => {
    const crowd = new Crowd(kinOf(model).filter(isVisible));
    return crowd.figures.flatMap(({ element, look, ids, address }, index) => {
      const matters =
        ids.length > 0 ||
        element.matches(HEADING) ||
        (sortOf(element) === sort && (look || address));
      return matters && isInReach(element) ? { ...crowd.portrait(index), id: idOf(element) } : [];
    });
  });
}

/** What healing asks of a frame. */
export const portraitApi = {
  portray: (id: ElementId): Portrait & Company => afresh(() => portray(subjectOf(elementOf(id)))),

  /** The elements of a sort that a step could act on now, with the headings and whatever has an id. */
  survey: (sort: Sort): (Portrait & { id: ElementId })[] => afresh(() => survey(sort)),

  /** The target as it would name each visible element in its `within`. */
  respellings(target: Target): Target[] {
    const within = typeof target === 'string' ? undefined : target.within;
    const all = findTargets({ css: '*', within }).flatMap((it) => respelled(target, it) ?? []);
    return [...new Map(all.map((it) => [JSON.stringify(it), it])).values()];
  },

  retargets(id: ElementId, broken: Target): Target[] {
    const targets: Target[] = [];
    for (const target of retargets(broken, elementOf(id))) {
      if (targets.push(target) === MOST_RETARGETS) break;
    }
    return targets;
  },
};
