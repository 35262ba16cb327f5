import type { Target } from '../../../demo/target.js';
import { isSetAside } from '../../../overlay/targets/aria.js';
import { findTargets } from '../../../overlay/targets/find.js';
import { elementsIn } from '../../../overlay/targets/tree.js';
import { isVisible } from '../../../overlay/targets/visible.js';
import type { ElementId } from '../protocol.js';
import { elementOf, idOf } from '../registry.js';
import { Crowd, kinOf, subjectOf } from './crowd.js';
import type { Company, Portrait } from './portrait.js';
import { CONTROL, sortOf } from './reading.js';
import { respelled, retargets } from './retarget.js';

/** On each side of the element. It keeps the cost of a step down on a huge page. */
const MOST_COMPANY = 150;
const MOST_RETARGETS = 3;

/** What healing asks of a frame. */
export const portraitApi = {
  portray(id: ElementId): Portrait & Company {
    const element = subjectOf(elementOf(id));
    const kin = kinOf(element);
    const at = kin.indexOf(element);
    const first = Math.max(0, at - MOST_COMPANY);
    const crowd = new Crowd(kin.slice(first, at + MOST_COMPANY + 1));
    return { ...crowd.portrait(at - first), ...crowd.company(at - first) };
  },

  /** Every element that a step could act on now. */
  survey(): (Portrait & { id: ElementId })[] {
    const models = new Map<string, Element>();
    for (const element of elementsIn(document.body ?? document)) {
      models.set(`${sortOf(element)} ${element.matches(CONTROL) || element.localName}`, element);
    }
    return [...models.values()].flatMap((model) => {
      const crowd = new Crowd(kinOf(model).filter(isVisible));
      return crowd.figures.flatMap(({ element, look, ids }, index) =>
        (look || ids.length > 0) && !isSetAside(element)
          ? { ...crowd.portrait(index), id: idOf(element) }
          : [],
      );
    });
  },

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
