import type { Box, Point } from '../../overlay/cues.js';
import {
  areaOf,
  around,
  centreOf,
  contains,
  grow,
  intersection,
  union,
} from '../../overlay/geometry.js';
import { isModal, type Ink, type Survey } from '../survey.js';
import { fit, isNarrow, startOf, type Lens, type Wish } from './framing.js';

/** What a person would frame, for an element or a change. */
export interface Subject {
  box: Box;
  wishes: Wish[];
  /** The font size of its text. */
  size: number;
}

const USUAL_SIZE = 14;
/** The share of a page's ink, on each side, that a shot of the page may leave out. */
const STRAY = 0.08;
/** An icon can be made out from as far as text of this size. */
const ICON_SIZE = 20;
/** In CSS pixels: a lower editor is framed whole, as a field is. */
const TALL_EDITOR = 200;
/** In CSS pixels: how far a label stands from its field. */
const LABEL_GAP = { above: 26, beside: 170 };

export function inksIn({ inks }: Survey, box: Box): Ink[] {
  return inks.filter((ink) => !ink.dim && areaOf(intersection(ink, box)) > areaOf(ink) / 2);
}

/** What shows of a box, which may be as wide as its column. */
export function inkedPart(survey: Survey, box: Box): Box {
  const inks = inksIn(survey, box);
  return inks.length > 0 ? boundsOf(inks) : box;
}

/** The size that most of the text has. */
export function sizeOf(inks: Ink[]): number {
  const texts = inks.filter((ink) => ink.size > 0).sort((a, b) => a.size - b.size);
  let half = texts.reduce((sum, ink) => sum + ink.width, 0) / 2;
  return texts.find((ink) => (half -= ink.width) <= 0)?.size ?? USUAL_SIZE;
}

/** The scale at which text of this size reads well. */
export function scaleFor(lens: Lens, size: number, comfort = 1.1): number {
  const closest = Math.min(1.1 * lens.sharp, Math.max(lens.sharp, (1.1 * lens.legible) / size));
  return Math.max(lens.wide, Math.min(closest, (comfort * lens.legible) / size));
}

/** The text right above a control, or else the nearest on its line. */
function labelOf(survey: Survey, box: Box): Ink | undefined {
  const gapTo = (ink: Ink): number => {
    const above = box.y - ink.y - ink.height;
    if (above >= -2) {
      const lined = ink.x < box.x + box.width && ink.x + ink.width > box.x;
      return lined ? above / LABEL_GAP.above + Math.abs(ink.x - box.x) / 600 : Infinity;
    }
    if (ink.y > box.y + Math.min(box.height, 40)) return Infinity;
    const [before, after] = [box.x - ink.x - ink.width, ink.x - box.x - box.width];
    // Only a checkbox or the like has its label behind it.
    if (after >= -2 && (box.width < 60 || survey.rightToLeft)) return after / LABEL_GAP.beside;
    return before >= -2 ? before / LABEL_GAP.beside : Infinity;
  };
  return survey.inks
    .filter((ink) => ink.size > 0 && !ink.dim && ink.width < 360 && gapTo(ink) < 1)
    .sort((a, b) => gapTo(a) - gapTo(b))[0];
}

/** The row, card or dialog around a box, from the inside out, and the heading of a dialog. */
export function surroundingsOf(lens: Lens, survey: Survey, box: Box): Wish[] {
  const panels = survey.panels
    .filter((panel) => contains(grow(panel, 2), box) && areaOf(panel) > 1.3 * areaOf(box))
    .sort((a, b) => areaOf(a) - areaOf(b));
  const dialog = panels.findLast((panel) => panel.floats && panel.height > 100);
  return [...new Set([...panels.slice(0, 2), ...(dialog ? [dialog] : [])])].flatMap((panel) => {
    const [first] = inksIn(survey, panel).filter((ink) => ink.size > 0);
    const fits = fit(lens, panel) > 1.25 * lens.wide;
    return [
      ...(fits ? [{ box: panel, weight: panel === dialog ? 4 : 1.2 }] : []),
      ...(first ? [{ box: first, weight: panel === dialog ? 3 : 1.2 }] : []),
    ];
  });
}

/** An element that is pointed at or typed in. `after` shows what it holds when the step is over. */
export function subjectAt(
  lens: Lens,
  element: Box,
  point: Point | undefined,
  before: Survey,
  after = before,
): Subject {
  const own = inksIn(after, grow(element, 2));
  const texts = own.filter((ink) => ink.size > 0);
  const isBare = own.length > 0 && texts.length === 0 && element.width > 20;
  // What stands beside an icon's button is no label of it.
  const isButton = isBare && after === before && element.width <= 64;
  const isLabelled = !isButton && (after !== before || texts.length === 0);
  const label = isLabelled ? labelOf(before, element) : undefined;
  const isIcon = isBare && !label;
  const size = isIcon ? ICON_SIZE : sizeOf(texts.length > 0 ? texts : label ? [label] : []);
  // Larger text leaves the camera free, but its surroundings should read too.
  const scale = Math.min(lens.sharp * 1.1, lens.legible / size) * 1.04;
  const wishes = [{ box: element, weight: 2 }, ...surroundingsOf(lens, before, element)];
  const whole = label ? union(element, label) : element;
  if (fit(lens, whole) >= scale) return { box: whole, wishes, size };

  // Too large to read whole: its text from the start, and the pointer if that can be had.
  const text = [...texts, ...(label ? [label] : [])].reduce<Box | undefined>(
    (all, ink) => (all ? union(all, ink) : ink),
    undefined,
  );
  const pointer = around(point ?? centreOf(element), 16);
  const start = startOf(lens, grow(text ?? element, 8), scale, before.rightToLeft);
  const first = texts[0] ? union(texts[0], pointer) : pointer;
  const box = [union(start, pointer), ...(after === before && point ? [first] : [start])].find(
    (one) => fit(lens, one) >= scale * 0.999,
  );
  return {
    box: box ?? union(start, pointer),
    wishes: [...wishes, { box: start, weight: 3 }],
    size,
  };
}

/** What a step brought about. */
export interface Change extends Subject {
  /** A new page, something that lies over the page, or a change within it. */
  kind: 'page' | 'popup' | 'part';
  /** All of it; `box` is where it starts. */
  whole: Box;
  /** How many lines and pictures came or went. */
  amount: number;
}

/** The inks of `from` that `other` lacks. One that only moved is not among them. */
function missingIn(other: Survey, from: Survey): Ink[] {
  const spare = new Map<number, Ink[]>();
  for (const ink of other.inks) spare.set(ink.key, [...(spare.get(ink.key) ?? []), ink]);
  const takes = (ink: Ink, near: (twin: Ink) => boolean): boolean => {
    const twins = spare.get(ink.key) ?? [];
    const at = twins.findIndex(near);
    return at >= 0 && twins.splice(at, 1).length > 0;
  };
  return from.inks
    .filter((ink) => !takes(ink, (twin) => Math.hypot(twin.x - ink.x, twin.y - ink.y) < 2))
    .filter((ink) => !takes(ink, () => true) && !ink.dim);
}

/** Where typed text went, in an editor that holds far more, or that moved the focus at the first key. */
export function typedPart(element: Box, before: Survey, after: Survey): Box {
  const { caret } = after;
  if (!caret || (element.height < TALL_EDITOR && intersection(element, caret))) return element;
  const fresh = missingIn(before, after).filter(
    (ink) => ink.size > 0 && (contains(element, ink) || intersection(grow(caret, 8), ink)),
  );
  return grow(boundsOf([caret, ...fresh]), 8);
}

/** Inks that stand on one line or close together, the largest group first. */
function groupsOf(inks: Ink[]): Ink[][] {
  const groups: { box: Box; inks: Ink[] }[] = [];
  for (const ink of inks) {
    const group = { box: ink as Box, inks: [ink] };
    const isNear = ({ box }: { box: Box }): boolean =>
      intersection(grow(box, 40), {
        ...group.box,
        x: group.box.x - 120,
        width: group.box.width + 240,
      }) !== null;
    for (let at; (at = groups.findIndex(isNear)) >= 0;) {
      const [other] = groups.splice(at, 1);
      group.box = union(group.box, other!.box);
      group.inks.push(...other!.inks);
    }
    groups.push(group);
  }
  const bulk = (group: Ink[]): number =>
    group.reduce((sum, ink) => sum + Math.min(ink.width, 200), 0);
  return groups.map((group) => group.inks).sort((a, b) => bulk(b) - bulk(a));
}

const boundsOf = (boxes: Box[]): Box => boxes.reduce(union);

/** The bounds of a page's content, less what strays from it, such as a link in a far corner. */
function bodyOf(inks: Ink[]): Box {
  const stray = STRAY * inks.reduce((sum, ink) => sum + areaOf(ink), 0);
  const outermost = (edge: (ink: Ink) => number): Ink[] => {
    let left = stray;
    return inks.toSorted((a, b) => edge(b) - edge(a)).filter((ink) => (left -= areaOf(ink)) > 0);
  };
  const strays = new Set([
    ...outermost(({ x, width }) => x + width),
    ...outermost(({ x }) => -x),
    ...outermost(({ y, height }) => y + height),
  ]);
  return boundsOf(inks.filter((ink) => !strays.has(ink)));
}

/** Compares two layouts. What happens inside `acted`, the step's own element, is no news. */
export function changeBetween(
  lens: Lens,
  before: Survey,
  after: Survey,
  acted?: Box,
  hasNavigated = false,
): Change | undefined {
  const isNews = (ink: Ink): boolean => !acted || !contains(grow(acted, 4), ink);
  const [allFresh, allGone] = [missingIn(before, after), missingIn(after, before)];
  const [fresh, gone] = [allFresh.filter(isNews), allGone.filter(isNews)];
  const newIn = (survey: Survey, other: Survey, inks: Ink[]): Box[] =>
    survey.panels
      .filter((panel) => {
        const isOld = other.panels.some(
          (old) => contains(grow(old, 2), panel) && contains(grow(panel, 2), old),
        );
        const held =
          panel.floats && !isOld ? inksIn(survey, panel).filter((ink) => ink.size > 0) : [];
        return (
          areaOf(panel) > 3000 && held.filter((ink) => inks.includes(ink)).length > held.length / 3
        );
      })
      .sort((a, b) => areaOf(b) - areaOf(a));
  const popups = newIn(after, before, allFresh);
  const changeOf = (kind: Change['kind'], main: Box, whole: Box, inks: Ink[]): Change => {
    const size = sizeOf(inks);
    const box = startOf(lens, grow(main, 8), scaleFor(lens, size) / 1.1, after.rightToLeft);
    const wishes = [{ box: main, weight: 3 }, ...surroundingsOf(lens, after, main)];
    return { kind, box, whole: grow(whole, 12), wishes, size, amount: fresh.length + gone.length };
  };

  const onPage = fresh.filter((ink) => !popups.some((popup) => contains(popup, ink)));
  const shown = after.inks.filter((ink) => !ink.dim);
  const closed = newIn(before, after, allGone).some((popup) => popup.height > 160);
  const isNewPage =
    (hasNavigated && !isModal(after) && onPage.length > 0) ||
    (onPage.length > 0.4 * shown.length && gone.length > 0.25 * before.inks.length);
  // A dialog gives the page back. A menu never took it away.
  const wasHidden = fresh.length > 0.4 * shown.length && !isModal(after);
  if (
    isNewPage ||
    (closed && isModal(before) && (fresh.length === 0 || wasHidden) && shown.length > 0)
  ) {
    const inks = isNewPage ? onPage : shown;
    const top = boundsOf(inks);
    const heading = inks.reduce((a, b) => (b.size > a.size * 1.1 && b.y < top.y + 300 ? b : a));
    // The top of a page says what it is; in a narrow film, the part under its heading does.
    // A toast on it is the step's answer.
    const main = groupsOf(inks).find((group) => group.includes(heading))!;
    const head = isNarrow(lens)
      ? startOf(lens, grow(boundsOf(main), 12), 1.5 * lens.wide, after.rightToLeft)
      : intersection(union(bodyOf(inks), heading), {
          ...lens.window,
          height: Math.max(lens.window.height * 0.78, heading.y + heading.height),
        })!;
    const toasts = popups.filter(
      (popup) => popup.height < 160 && popup.width < 0.6 * lens.window.width,
    );
    const change = changeOf('page', heading, boundsOf([head, ...toasts]), inks);
    return {
      ...change,
      box: boundsOf([change.box, ...toasts]),
      wishes: [{ box: { ...head, y: 0, height: head.y + head.height }, weight: 2 }],
    };
  }

  // Where rows have gone, there is nothing to see below the first.
  // A toast that leaves is no news at all.
  const lost = gone.filter(
    (ink) => !before.panels.some((panel) => panel.floats && contains(panel, ink)),
  );
  const firstGone = lost.filter((ink) => lost.every((other) => other.y > ink.y - 40));
  const groups = groupsOf(onPage.length + popups.length > 0 ? onPage : closed ? [] : firstGone);
  const [popup] = popups;
  const notable = groups.filter((group, index) => (index === 0 && !popup) || group.length > 2);
  // A drawer says what it has to say at its top.
  const { height: tallest } = lens.window;
  const heads = popups.map((one) =>
    one.height > 0.85 * tallest ? { ...one, height: tallest / 2 } : one,
  );
  const whole = [...heads, ...notable.flat()];
  if (popup) return changeOf('popup', heads[0]!, boundsOf(whole), inksIn(after, popup));
  return groups[0] && changeOf('part', boundsOf(groups[0]), boundsOf(whole), groups[0]);
}
