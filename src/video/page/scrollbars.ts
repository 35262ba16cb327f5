import type { Box, Point } from '../../overlay/cues.js';
import { centreOf, intersection } from '../../overlay/geometry.js';
import { screenBox } from './layout.js';
import type { Report } from './report.js';
import type { Roots } from './roots.js';
import type { Scrolled } from './slides.js';

const THUMB = { thickness: 6, inset: 3, shortest: 28 };

/** A pane that the app scrolls without a bar, or with one of its own, gets none. */
function hasBar(pane: Element, axis: 'x' | 'y'): boolean {
  const style = getComputedStyle(pane);
  const overflow = axis === 'x' ? style.overflowX : style.overflowY;
  if (style.scrollbarWidth === 'none') return false;
  if (getComputedStyle(pane, '::-webkit-scrollbar').display === 'none') return false;
  return pane === document.scrollingElement || /auto|scroll/.test(overflow);
}

function viewOf(pane: Element): Box | null {
  const isPage = pane === document.scrollingElement;
  return isPage ? screenBox() : intersection(pane.getBoundingClientRect(), screenBox());
}

function thumbOf(pane: Element, axis: 'x' | 'y'): Box | undefined {
  const isPage = pane === document.scrollingElement;
  const view = viewOf(pane);
  const [shown, whole, at] =
    axis === 'x'
      ? [pane.clientWidth, pane.scrollWidth, pane.scrollLeft]
      : [pane.clientHeight, pane.scrollHeight, pane.scrollTop];
  if (!view || whole <= shown + 1 || !hasBar(pane, axis)) return undefined;
  const { thickness, inset, shortest } = THUMB;
  const track = (axis === 'x' ? view.width : view.height) - 2 * inset;
  const length = Math.min(track, Math.max(shortest, (track * shown) / whole));
  // From right to left, and in a reversed column, the position counts back from the end.
  const share = at / (whole - shown) + (at < 0 ? 1 : 0);
  const [along, across] = [inset + (track - length) * share, inset + thickness];
  const thumb =
    axis === 'x'
      ? { x: view.x + along, y: view.y + view.height - across, width: length, height: thickness }
      : { x: view.x + view.width - across, y: view.y + along, width: thickness, height: length };
  const { x, y } = centreOf(thumb);
  const onTop = (pane.getRootNode() as Document).elementFromPoint(x, y);
  return isPage || pane.contains(onTop) ? thumb : undefined;
}

/** From this frame's viewport to the top one's. A cross-origin frame does not know where it is. */
function originOf(view: Window): Point | undefined {
  if (view === view.parent) return { x: 0, y: 0 };
  const frame = view.frameElement;
  const outer = frame && originOf(view.parent);
  if (!frame || !outer) return undefined;
  const { x, y } = frame.getBoundingClientRect();
  return { x: outer.x + x + frame.clientLeft, y: outer.y + y + frame.clientTop };
}

/** A headless browser has no scrollbars, so the video draws them from what this reports. */
export class Scrollbars {
  private readonly panes = new Map<Element, Point>();

  constructor(roots: Roots) {
    const note = ({ target }: Event): void => {
      if (target instanceof Element) this.track(target);
    };
    roots.onRoot((root) => root.addEventListener('scroll', note, true));
  }

  /** Whatever has scrolled since the last call, and `alone` if that is one pane, up or down. */
  take(): Pick<Report, 'thumbs' | 'panes'> & { alone?: Scrolled } {
    if (document.scrollingElement) this.track(document.scrollingElement);
    const [thumbs, panes]: [Box[], Box[]] = [[], []];
    const placed = (box: Box | null | undefined): Box[] => {
      const origin = box && originOf(window);
      return origin ? [{ ...box, x: box.x + origin.x, y: box.y + origin.y }] : [];
    };
    const moves: (Scrolled | undefined)[] = [];
    for (const [pane, before] of this.panes) {
      const now = { x: pane.scrollLeft, y: pane.scrollTop };
      if (pane.isConnected) this.panes.set(pane, now);
      else this.panes.delete(pane);
      const axes = (['x', 'y'] as const).filter((axis) => now[axis] !== before[axis]);
      moves.push(
        ...axes.map((axis) => (axis === 'y' ? { pane, by: now.y - before.y } : undefined)),
      );
      thumbs.push(...axes.flatMap((axis) => placed(thumbOf(pane, axis))));
      if (axes.length > 0) panes.push(...placed(viewOf(pane)));
    }
    return { thumbs, panes, alone: moves.length === 1 ? moves[0] : undefined };
  }

  private track(pane: Element): void {
    if (!this.panes.has(pane)) this.panes.set(pane, { x: 0, y: 0 });
  }
}
