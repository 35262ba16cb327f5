import type { Box } from '../../overlay/cues.js';
import { areaOf, centreOf, contains, grow, intersection } from '../../overlay/geometry.js';
import { withoutAll } from '../boxes.js';
import { raised } from '../slide.js';
import { coatOf, type Coat } from './coat.js';
import { paintsCanvas } from './ink.js';
import { boxAround, screenBox } from './layout.js';
import type { Scroll } from './report.js';
import { lineOf, type Roots } from './roots.js';

type Layout = Map<Element, Box>;
type Placed = [Element, Box];

/** In CSS pixels: what is smaller is captured again sooner than kept, and how far shadows are looked for. */
const LEAST_KEPT = 2000;
const NEAR = 60;

/** A pane that has scrolled down by this many CSS pixels. */
export interface Scrolled {
  pane: Element;
  by: number;
}

const isAt = (a: Box, b: Box): boolean =>
  (['x', 'y', 'width', 'height'] as const).every((side) => Math.abs(a[side] - b[side]) < 0.05);

/** Whether `box` reaches past the top and the bottom of `area` by `margin`. */
const spans = (box: Box, area: Box, margin: number): boolean =>
  box.y + margin <= area.y + 0.5 && box.y + box.height - margin >= area.y + area.height - 0.5;

function insideOf(element: Element): Box {
  const { x, y } = boxAround(element);
  const { clientLeft, clientTop, clientWidth: width, clientHeight: height } = element;
  return { x: x + clientLeft, y: y + clientTop, width, height };
}

/** Tells which pixels a scroll has only moved, from what went along with it and what stayed. */
export class Slides {
  private readonly coats = new Map<Element, Coat>();
  private fixed?: Element[];

  constructor(private readonly roots: Roots) {}

  /** Call when any style may have changed. */
  forget(): void {
    this.coats.clear();
    this.fixed = undefined;
  }

  /** Reads the styles within these elements again, and answers with those in view that look different. */
  review(outer: Element[], layout: Layout): Element[] {
    if (outer.length === 0) return [];
    return [...layout].flatMap(([element, box]) => {
      if (!lineOf(element).some((one) => outer.includes(one))) return [];
      const old = this.coats.get(element);
      this.coats.delete(element);
      return intersection(box, screenBox()) && old?.look !== this.coat(element).look ? element : [];
    });
  }

  /**
   * Undefined where there is no telling.
   * @param inkOfChanges What has changed since a layout, which holds all that the slide explains.
   */
  read(
    { pane, by }: Scrolled,
    before: Layout,
    layout: Layout,
    inkOfChanges: (before: Layout) => Box[] | undefined,
  ): Scroll | undefined {
    const ground = this.groundOf(pane);
    if (!ground || Math.abs(by) > ground.view.height / 2) return undefined;
    const { view, behind } = ground;
    const strangers = this.fixedAmong((element) => !layout.has(element) || !before.has(element));
    const [moved, still]: [Placed[], Placed[]] = [[], [...strangers]];
    const explained = new Map(layout);
    for (const [element, box] of layout) {
      const old = before.get(element);
      if (strangers.has(element)) continue;
      if (behind.includes(element)) {
        if (!old || !isAt(old, box)) return undefined;
      } else if (!old || isAt(raised(old, by), box)) moved.push([element, box]);
      else if (isAt(old, box)) still.push([element, box]);
      else explained.set(element, old);
    }
    for (const [element, old] of before)
      if (!layout.has(element) && !element.checkVisibility()) explained.set(element, old);
    const isNear = ([, box]: Placed): boolean => intersection(grow(box, NEAR), view) !== null;
    const passing = moved.filter(isNear);
    const isAnchored = ([element]: Placed): boolean =>
      this.coat(element).isAnchored || this.coat(element).reach === Infinity;
    const changed = !passing.some(isAnchored) && inkOfChanges(explained);
    if (!changed) return undefined;

    const kept: Box[] = [];
    const pinned = [...ground.corners];
    for (const [element, box] of still.filter(isNear)) {
      const { paints, reach, isOpaque, rim } = this.coat(element);
      const seen = intersection(box, view);
      const isKept = kept.some((other) => contains(other, seen ?? box));
      if (isKept && reach === 0) continue;
      if (seen && this.isUnder(element, seen, ground.surface)) continue;
      if (reach === Infinity) return undefined;
      if (paints !== 'nothing') pinned.push(grow(box, reach));
      if (isKept || !seen || areaOf(seen) < LEAST_KEPT) continue;
      const core = isOpaque && intersection(isRound(element) ? grow(box, -rim) : box, view);
      if (this.isClearOf(passing, seen, by)) kept.push(seen);
      else if (core && isOnTop(element, core)) kept.push(core);
    }
    const exposed = withoutAll([raised(view, by)], view);
    const trails = [...pinned, ...kept].map((box) => raised(box, by));
    const uncovered = [...exposed, ...pinned, ...trails].flatMap((box) => withoutAll(kept, box));
    const inView = [...uncovered, ...changed.map((box) => raised(box, by))]
      .flatMap((box) => intersection(box, view) ?? [])
      // Between two kept boxes lies a rounding error.
      .filter(({ width, height }) => Math.min(width, height) > 0.1);
    return { view, by, kept, offset: pane.scrollTop, damage: [...inView, ...changed] };
  }

  private coat(element: Element): Coat {
    let coat = this.coats.get(element);
    if (!coat) this.coats.set(element, (coat = coatOf(element)));
    return coat;
  }

  /** Where a pane shows, if what lies behind it there looks the same in each row. */
  private groundOf(
    pane: Element,
  ): { view: Box; behind: Element[]; corners: Box[]; surface?: Element } | undefined {
    let view: Box | null = screenBox();
    if (pane === document.scrollingElement) return { view, behind: [], corners: [] };
    const behind = lineOf(pane);
    for (const element of behind) {
      if (this.coat(element).isMasked) return undefined;
      if (element === pane || (this.coat(element).clips && !paintsCanvas(element)))
        view &&= intersection(view, insideOf(element));
    }
    if (!view) return undefined;
    const surface = behind.find((element) => this.coat(element).isOpaque);
    const corners: Box[] = [];
    for (const element of surface ? behind.slice(0, behind.indexOf(surface) + 1) : behind) {
      const [{ paints, rim, clips }, box] = [this.coat(element), boxAround(element)];
      const isEven = paints === 'flat' && (paintsCanvas(element) || spans(box, view, 0));
      if (paints !== 'nothing' && !isEven) return undefined;
      if (!isRound(element) || (paints === 'nothing' && !clips)) continue;
      corners.push({ ...box, height: rim }, { ...box, y: box.y + box.height - rim, height: rim });
    }
    return { view, behind, corners, surface };
  }

  /** The survey misses what is fixed inside a parent that has scrolled away. */
  private fixedAmong(isMissed: (element: Element) => boolean): Layout {
    this.fixed ??= this.roots
      .query('*')
      .filter((element) => getComputedStyle(element).position === 'fixed');
    const missed = this.fixed
      .filter((element) => isMissed(element) && element.checkVisibility())
      .flatMap((element) => [element, ...element.querySelectorAll('*')].filter(isMissed));
    return new Map(missed.map((element) => [element, boxAround(element)]));
  }

  /** Whether the pane's opaque surface hides an element, as a dialog does the page. */
  private isUnder(element: Element, seen: Box, surface: Element | undefined): boolean {
    if (!surface || lineOf(element).includes(surface)) return false;
    const { x, y } = centreOf(seen);
    const stack = document.elementsFromPoint(x, y);
    const isInert = surface.closest(':modal') && !element.closest(':popover-open');
    return (
      stack.includes(surface) &&
      (Boolean(isInert) || stack.indexOf(element) > stack.indexOf(surface))
    );
  }

  /** Whether nothing that shows a change has passed through an area, as beside a sticky column. */
  private isClearOf(passing: Placed[], area: Box, by: number): boolean {
    return passing.every(([element, box]) => {
      const { paints, reach, rim } = this.coat(element);
      if (paints === 'nothing') return true;
      if (paintsCanvas(element)) return paints === 'flat';
      const places = [box, raised(box, -by)];
      if (!places.some((place) => intersection(grow(place, reach - 0.5), area))) return true;
      return paints === 'flat' && places.every((place) => spans(place, area, rim));
    });
  }
}

function isRound(element: Element): boolean {
  return /[1-9]/.test(getComputedStyle(element).borderRadius);
}

function isOnTop(element: Element, area: Box): boolean {
  const { x, y } = centreOf(area);
  const root = element.getRootNode() as Document;
  return lineOf(root.elementFromPoint(x, y)).includes(element);
}
