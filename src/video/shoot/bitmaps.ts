import type { Box, Point } from '../../overlay/cues.js';
import {
  areaOf,
  boxOf,
  contains,
  intersection,
  toPage,
  toScreen,
  WIDE,
  type Camera,
} from '../../overlay/geometry.js';
import type { Picture } from '../../overlay/scene.js';
import { timed } from '../../support/timings.js';
import { mergeBoxes, scaleBox, snapIn, snapOut } from '../boxes.js';
import type { Layout } from '../layout.js';
import type { Frost, Scroll } from '../page/report.js';
import { viewpointKey, type Drop, type Shot } from '../take.js';
import type { Tabs } from './tabs.js';

/** Any capture takes about as long as this many more pixels do. */
export const CAPTURE_OVERHEAD = 700_000;

export type View = Pick<Picture, 'heading' | 'restsAt'>;

/** Keeps the take's bitmaps up to date: the whole page, and where a zoom is heading. */
export class Bitmaps {
  private readonly current = new Map<string, Camera>();
  private readonly whole: Box;
  frost: Frost[] = [];

  constructor(
    private readonly tabs: Tabs,
    private readonly layout: Layout,
  ) {
    this.whole = { ...layout.page, x: 0, y: 0 };
  }

  /** Whether the view needs a bitmap that there is not yet. */
  lacks(view: View, at: number): boolean {
    return this.viewpointsFor(view, at).some(
      (viewpoint) => !this.current.has(viewpointKey(viewpoint)),
    );
  }

  /**
   * Shoots `boxes` of the viewport again, or all of it. Undefined unless every capture worked.
   * @param detail Below 1, the pictures are taken smaller and stretched.
   */
  async update(
    at: number,
    view: View,
    scroll: Point,
    boxes: Box[] | 'all',
    detail = 1,
  ): Promise<(Shot | Drop)[] | undefined> {
    const pictures: (Shot | Drop)[] = [];
    const { density } = this.layout;
    const wanted = this.viewpointsFor(view, at);
    for (const viewpoint of wanted) {
      const areas =
        boxes === 'all' || !this.current.has(viewpointKey(viewpoint))
          ? [this.whole]
          : boxes.flatMap((box) => this.areaOf(box, viewpoint) ?? []);
      for (const { area, box } of this.capturesOf(areas, viewpoint)) {
        const size = 2 * areaOf(area) > areaOf(this.whole) ? 'large' : 'small';
        const png = await timed(`shoot: ${size} captures`, () =>
          this.tabs.capture(box, density * viewpoint.scale * detail, scroll),
        );
        if (!png) return undefined;
        pictures.push({ kind: 'shot', at, viewpoint, area, png, detail });
      }
    }
    for (const viewpoint of wanted) this.current.set(viewpointKey(viewpoint), viewpoint);
    // The bitmap that a zoom sets out from serves until it is out of date or the camera rests.
    for (const [key, viewpoint] of this.current) {
      if (wanted.some((other) => viewpointKey(other) === key)) continue;
      const stale = boxes === 'all' || boxes.some((box) => this.areaOf(box, viewpoint));
      const spare = viewpoint.scale > 1 && at >= view.restsAt;
      if (!stale && !spare) continue;
      this.current.delete(key);
      if (viewpoint.scale > 1) pictures.push({ kind: 'drop', at, viewpoint });
    }
    return pictures;
  }

  /** In pixels, what it takes to shoot these boxes again; Infinity unless the whole page is the only bitmap. */
  costOf(boxes: Box[], view: View, at: number): number {
    if (this.steadyFor(view, at) !== viewpointKey(WIDE)) return Infinity;
    const areas = boxes.flatMap((box) => this.areaOf(box, WIDE) ?? []);
    const captures = this.capturesOf(areas, WIDE);
    return captures.reduce((sum, { area }) => sum + CAPTURE_OVERHEAD + areaOf(area), 0);
  }

  /** Moves the whole page's bitmap. A pixel on an edge stays, or it would leave a trail. */
  slide(at: number, { view, by, kept, offset }: Scroll): Shot[] {
    const { whole, layout } = this;
    const { density } = layout;
    const area = snapIn(scaleBox(view, density), 1, whole);
    if (!area) return [];
    const slide = {
      view: area,
      // Chromium puts what scrolls on a whole pixel.
      by: Math.round(offset * density) - Math.round((offset - by) * density),
      kept: kept.flatMap((box) => snapOut(scaleBox(box, density), 1, whole) ?? []),
    };
    return [{ kind: 'shot', at, viewpoint: WIDE, area, png: new Uint8Array(), detail: 1, slide }];
  }

  /** Names the bitmaps that are kept up to date, if they are just those that the view needs. */
  steadyFor(view: View, at: number): string | undefined {
    const wanted = this.viewpointsFor(view, at).map(viewpointKey);
    const isSteady = wanted.length === this.current.size && !this.lacks(view, at);
    return isSteady ? wanted.join() : undefined;
  }

  /** Each area of the bitmap to capture, and its box in the viewport. */
  private capturesOf(areas: Box[], viewpoint: Camera): { area: Box; box: Box }[] {
    const { density, viewport } = this.layout;
    const captures = mergeBoxes(areas, CAPTURE_OVERHEAD).map((area) => ({
      area,
      box: toPage(scaleBox(area, 1 / density), viewpoint),
    }));
    const isFrosted = captures.some(({ box }) =>
      this.frost.some((frost) => {
        const shared = intersection(frost.box, box);
        return shared && !(frost.except && contains(frost.except, shared));
      }),
    );
    if (!isFrosted) return captures;
    const box = boxOf(viewport);
    const { x, y, width, height } = scaleBox(toScreen(box, viewpoint), density);
    const [left, top] = [Math.round(x), Math.round(y)];
    return [
      {
        box,
        area: {
          x: left,
          y: top,
          width: Math.floor(width + 1e-6),
          height: Math.floor(height + 1e-6),
        },
      },
    ];
  }

  private areaOf(box: Box, viewpoint: Camera): Box | null {
    // Thirty pixels are a whole number of CSS pixels at the usual densities: 1.25, 1.5, 2 and 3.
    return snapOut(scaleBox(toScreen(box, viewpoint), this.layout.density), 30, this.whole);
  }

  /** A film's camera is not planned yet, so it may need the whole page at any time. */
  private viewpointsFor({ heading, restsAt }: View, at: number): Camera[] {
    if (heading.scale === 1) return [WIDE];
    return at < restsAt || this.layout.wide ? [WIDE, heading] : [heading];
  }
}
