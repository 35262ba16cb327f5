import { roleOf } from '../aria.js';
import { closestTo, elementsIn, isTag, lineOf } from '../tree.js';
import { isStableClass } from '../stable-names.js';
import type { Company, Portrait, Sort } from './portrait.js';
import {
  CONTROL,
  addressOf,
  factsIn,
  hintOf,
  idsOf,
  sortOf,
  textsIn,
  wordingOf,
} from './reading.js';
import {
  DIALOG,
  ancestorsOf,
  isOnlySubmit,
  isRepeated,
  textNear,
  titlesAround,
} from './surroundings.js';

const LIST_ITEM = 'tr, li, [role=row], [role=listitem]';
const RECORD = `${LIST_ITEM}, article, fieldset, section, ${DIALOG}`;

/** One of a crowd: what is cheap to read of every element. */
interface Figure {
  element: Element;
  sort: Sort;
  name: string;
  look: string;
  hint?: string;
  ids: string[];
  address?: string;
}

function figureOf(element: Element): Figure {
  const sort = sortOf(element);
  const name = wordingOf(element, sort);
  const [hint, address] = [hintOf(element, sort), addressOf(element)];
  return { element, sort, name, look: name || (hint ?? ''), hint, ids: idsOf(element), address };
}

/** The button rather than its icon or the span that holds its words. */
export function subjectOf(element: Element): Element {
  const control = closestTo(element, CONTROL);
  if (!control || sortOf(control) !== 'press') return element;
  return ['', wordingOf(control, 'press')].includes(wordingOf(element, 'text')) ? control : element;
}

/** The elements of the same sort as `model`: for a control all such controls, else those of its tag. */
export function kinOf(model: Element): Element[] {
  const sort = sortOf(model);
  const selector = model.matches(CONTROL) ? CONTROL : CSS.escape(model.localName);
  return elementsIn(document).filter((it) => it.matches(selector) && sortOf(it) === sort);
}

/** Elements of one sort, which are portrayed by how they differ from each other. */
export class Crowd {
  readonly figures: Figure[];
  private readonly heading = textsIn(
    document.querySelector('h1') ?? document.createElement('h1'),
    3,
  ).join(' ');
  private readonly byLook = new Map<string, Figure[]>();
  private readonly byMark = new Map<string, Set<string>>();
  private readonly holders = new Map<string, Map<Element, number>>();

  constructor(elements: Element[]) {
    this.figures = elements.map(figureOf);
    for (const figure of this.figures) {
      const { element, look, hint, ids, address } = figure;
      const alike = this.byLook.get(look) ?? [];
      // A wrapper is no twin of what it wraps.
      if (!alike.at(-1)?.element.contains(element)) alike.push(figure);
      this.byLook.set(look, alike);
      for (const mark of [...ids, address, hint]) {
        if (mark) this.byMark.set(mark, (this.byMark.get(mark) ?? new Set()).add(look));
      }
    }
  }

  portrait(index: number): Portrait {
    const figure = this.figures[index]!;
    const { element, sort, name, look, hint, ids, address } = figure;
    const twins = this.countTwins(figure);
    const { holder, facts } = this.recordOf(figure);
    const inList = holder?.matches(LIST_ITEM) ?? false;
    const isTitle =
      twins === 0 && name !== '' && facts[0] !== undefined && name.startsWith(facts[0]);
    const isOwn = (mark = ''): boolean => this.byMark.get(mark)?.size === 1;
    return {
      sort,
      role: roleOf(element) ?? element.localName,
      type: isTag(element, 'input') ? element.type : undefined,
      name,
      look,
      hint: isOwn(hint) ? hint : undefined,
      classes: Array.from(element.classList).filter(isStableClass).slice(0, 4),
      ids: ids.filter((id) => isOwn(id)),
      address: isOwn(address) ? address : undefined,
      submits: isOnlySubmit(element),
      inDialog: closestTo(element, DIALOG) !== undefined,
      heading: this.heading,
      titles: titlesAround(element),
      record: isTitle ? [] : facts.filter((fact) => fact !== name),
      listed: twins > 0 || (inList && !isTitle),
      leads: isTitle && (inList || holder === element),
      nearby: textNear(element, name),
      neighbours: [this.figures[index - 1]?.look ?? '', this.figures[index + 1]?.look ?? ''],
      twins,
    };
  }

  /** `hidden` are those of its sort that may show later, and be taken for it then. */
  company(index: number, hidden: Element[]): Company {
    const figure = this.figures[index]!;
    const others = this.figures.filter(
      ({ element }) => !element.contains(figure.element) && !figure.element.contains(element),
    );
    const own = new Set([figure.look, ...figure.ids]);
    // A numbered id passes to another row when rows move.
    const known = others.flatMap(({ look, ids }) => [look, ...ids.filter((id) => !/\d/.test(id))]);
    const twins = others.filter(({ look }) => look !== '' && look === figure.look);
    const records = twins.map((twin) => this.recordOf(twin).facts);
    const [{ facts }, taken] = [this.recordOf(figure), new Set(records.flat())];
    return {
      known: [...new Set([...known, ...hidden.flatMap(idsOf)])].filter(
        (text) => text && !own.has(text),
      ),
      rivals: [
        ...new Set(records.flatMap((record) => record.find((it) => !facts.includes(it)) ?? [])),
      ],
      soleIds: figure.ids.filter((id) => !others.some(({ ids }) => ids.includes(id))),
      keys: facts.filter((fact) => fact !== figure.name && !taken.has(fact)),
    };
  }

  private countTwins({ look }: Figure): number {
    return look ? this.byLook.get(look)!.length - 1 : 0;
  }

  /** Its row or card; among twins and without one, the widest part of the page that it has to itself. */
  private recordOf(figure: Figure): { holder?: Element; facts: string[] } {
    const counts = this.holdersOf(figure.look);
    const line = ancestorsOf(figure.element).filter((it) => (counts.get(it) ?? 0) < 2);
    const hasTwins = this.countTwins(figure) > 0;
    // On a flat page, the heading that tells twins apart stands before their parts and not in them.
    const titleOf = (holder: Element): string[] =>
      holder.matches(LIST_ITEM) ? [] : titlesAround(holder).slice(0, 1);
    for (const holder of line.filter((it) => it.matches(RECORD) || isRepeated(it))) {
      const facts = factsIn(holder);
      const isItsOwnRow = facts.length > 0 && !hasTwins && holder.matches(LIST_ITEM);
      if (isItsOwnRow || facts.some((fact) => fact !== figure.name)) {
        return { holder, facts: hasTwins ? [...new Set([...facts, ...titleOf(holder)])] : facts };
      }
    }
    const holder = hasTwins ? line.at(-1) : undefined;
    const facts = holder ? [...factsIn(holder), ...titleOf(holder)] : [];
    return { holder, facts: [...new Set(facts)] };
  }

  /** How many of those with a look each element holds. */
  private holdersOf(look: string): Map<Element, number> {
    let counts = this.holders.get(look);
    if (counts) return counts;
    this.holders.set(look, (counts = new Map<Element, number>()));
    for (const { element } of look ? (this.byLook.get(look) ?? []) : []) {
      for (const holder of lineOf(element)) counts.set(holder, (counts.get(holder) ?? 0) + 1);
    }
    return counts;
  }
}
