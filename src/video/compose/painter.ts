import type { Canvas, SKRSContext2D } from '@napi-rs/canvas';
import type { Box } from '../../overlay/cues.js';
import { areaOf, boxOf, grow, intersection, WIDE, type Camera } from '../../overlay/geometry.js';
import { changedAreas, type Layer } from '../../overlay/layer.js';
import { clipTo } from '../../overlay/shapes.js';
import { timed } from '../../support/timings.js';
import { mergeBoxes, outside, scaleBox, snapIn, snapOut } from '../boxes.js';
import type { Layout } from '../layout.js';
import { viewpointKey, type Shot } from '../take.js';
import { Bitmap, blankCanvas } from './bitmap.js';
import { placedBox, type Frame } from './projector.js';
import { YuvFrame } from './yuv.js';

/** Painting an area by itself costs about as much as this many more pixels. */
const AREA_OVERHEAD = 4000;
/** Shrunk further than this, a bitmap shimmers unless it is averaged first, which costs more. */
const LEAST_PLAIN_SCALE = 0.47;
/** With more of the card than this under layers, scaling it apart saves nothing. */
const MOST_COVERED = 0.6;

/** An area of the frame that one bitmap fills. All of the bitmap would lie at `place`. */
interface Part {
  bitmap: Bitmap;
  area: Box;
  place: Box;
  isSmall: boolean;
}

const layersOf = ({ under, inside, over }: Frame): Layer[] => [...under, ...inside, ...over];
const differ = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);

/** Where the app shows. */
function pageOf({ card, bar = 0 }: Frame): Box | null {
  return card && { ...card, y: card.y + bar, height: card.height - bar };
}

/** Each holds all of a rounded corner, which Skia would smooth differently in parts. */
function cornersOf({ x, y, width, height }: Box, radius: number): Box[] {
  const [right, bottom] = [x + width - radius, y + height - radius];
  const places = radius
    ? [
        { x, y },
        { x: right, y },
        { x, y: bottom },
        { x: right, y: bottom },
      ]
    : [];
  return places.map((place) => grow({ ...place, width: radius, height: radius }, 2));
}

/** What `hole` leaves of `box`. */
function without(hole: Box, box: Box): Box[] {
  const cut = intersection(hole, box);
  return cut ? outside(cut, box) : [box];
}

/** Holds the app's bitmaps and the video's frame, and repaints just the parts that changed. */
export class Painter {
  readonly yuv: YuvFrame;
  private readonly bitmaps = new Map<string, Bitmap>();
  /** Fresh memory is slow to touch, so a dropped bitmap is used again. */
  private readonly spare: Bitmap[] = [];
  private patched: { viewpoint: Camera; area: Box }[] = [];
  private last?: Frame;
  /** The card, if the last frame was scaled in YUV, whose colours are a little softer than a redraw's. */
  private scaled?: Box | null;

  /** @param band The rows of `yuv` that it keeps up to date. */
  constructor(
    private readonly layout: Layout,
    private readonly band = boxOf(layout),
  ) {
    this.yuv = new YuvFrame(layout.width, layout.height);
    this.bitmapFor(WIDE);
  }

  async addShot(shot: Shot): Promise<void> {
    const { viewpoint, area } = shot;
    await this.bitmapFor(viewpoint).add(shot);
    this.patched.push({ viewpoint, area });
  }

  drop(viewpoint: Camera): void {
    const bitmap = this.bitmaps.get(viewpointKey(viewpoint));
    if (bitmap) this.spare.push(bitmap);
    this.bitmaps.delete(viewpointKey(viewpoint));
  }

  /** Makes `yuv` the next frame, and answers whether that differs from the last, in any band. */
  paint(frame: Frame): boolean {
    const { layout, last, patched, yuv } = this;
    const { card } = frame;
    const hasMoved = last !== undefined && differ([frame.app, card], [last.app, last.card]);
    const inCard = (box: Box): Box | null =>
      card && intersection(grow(box, frame.viewpoint ? 0 : 2), card);
    const changed = last
      ? [
          ...(differ(card, last.card) ? [card, last.card] : []),
          hasMoved ? pageOf(frame) : this.scaled,
          ...patched.map(({ viewpoint, area }) => inCard(this.placeOf(area, viewpoint, frame))),
          ...changedAreas(layersOf(last), layersOf(frame)),
        ]
      : [boxOf(layout)];
    let areas = this.tidied(changed);
    const hasChanged = areas.length > 0;
    const moved = hasMoved ? this.scaleApp(frame) : undefined;
    if (moved) {
      const rest = areas.flatMap((area) => without(moved.scaled, area));
      areas = [...rest, ...moved.covered];
    }
    areas = areas.flatMap((area) => intersection(area, this.band) ?? []);
    if (areas.length > 0) {
      timed('compose: redrawing', () => {
        for (const box of areas) {
          const canvas = this.paintApart(frame, box);
          yuv.patch(box, { rgba: canvas.data(), box });
          // Frees its pixels now, and its copy of the bitmap, which the collector knows nothing of.
          canvas.width = 1;
        }
      });
    }
    [this.last, this.patched, this.scaled] = [frame, [], moved && card];
    return hasChanged;
  }

  /**
   * A frame, or an area of it, on a canvas of its own. Reading any pixel of a canvas that has been
   * drawn on costs a copy of all of it, so one that held the whole frame would be slow for a cursor.
   */
  paintApart(frame: Frame, area = boxOf(this.layout)): Canvas {
    const pen = blankCanvas(area);
    pen.translate(-area.x, -area.y);
    this.paintArea(pen, area, frame);
    return pen.canvas;
  }

  /** Few areas, with even sides, that hold these boxes as far as they are `within`. */
  private tidied(boxes: (Box | null | undefined)[], within = boxOf(this.layout)): Box[] {
    const snapped = boxes.flatMap((box) => (box && snapOut(box, 2, within)) ?? []);
    return mergeBoxes(snapped, AREA_OVERHEAD);
  }

  /** Scales the app straight into the frame, if that pays. What is `covered` of it is yet to paint. */
  private scaleApp(frame: Frame): { scaled: Box; covered: Box[] } | undefined {
    const { card, radius, inside, over } = frame;
    const page = pageOf(frame);
    const scaled = page && snapIn(page, 2, boxOf(this.layout));
    if (!card || !scaled) return undefined;
    const bounds = [...inside, ...over].map((layer) => layer.bounds);
    const corners = cornersOf(card, radius).filter((corner) => intersection(corner, scaled));
    const covered = [...this.tidied(bounds, scaled), ...this.tidied(corners)];
    if (covered.reduce((sum, box) => sum + areaOf(box), 0) > MOST_COVERED * areaOf(scaled))
      return undefined;
    const parts = this.partsOf(scaled, this.bitmapsFor(frame), frame);
    if (parts.some(({ isSmall }) => isSmall)) return undefined;
    timed('compose: scaling in YUV', () => {
      for (const { bitmap, area, place } of parts) {
        const own = intersection(area, this.band);
        if (own) bitmap.scaleInto(this.yuv, own, place);
      }
    });
    return { scaled, covered };
  }

  private paintArea(pen: SKRSContext2D, area: Box, frame: Frame): void {
    const { card, radius } = frame;
    const bitmaps = this.bitmapsFor(frame);
    const paintAll = (layers: Layer[], within: Box): void => {
      pen.save();
      clipTo(pen, within);
      for (const layer of layers) if (intersection(layer.bounds, within)) layer.paint(pen);
      pen.restore();
    };
    // The card hides what is under it, and only its rim needs the costly rounded clip.
    const core = card && snapOut(grow(card, radius && -radius - 1), 1, area);
    const rim = core ? outside(core, area) : [area];
    for (const part of rim) paintAll(frame.under, part);
    for (const part of [...rim, ...(core ? [core] : [])]) {
      if (!card || !intersection(card, part)) continue;
      pen.save();
      clipTo(pen, part);
      if (part !== core) clipTo(pen, card, radius);
      for (const { bitmap, area, place, isSmall } of this.partsOf(part, bitmaps, frame)) {
        pen.save();
        clipTo(pen, area);
        pen.imageSmoothingQuality = isSmall ? 'medium' : 'low';
        bitmap.paint(pen, area, place);
        pen.restore();
      }
      paintAll(frame.inside, part);
      pen.restore();
    }
    paintAll(frame.over, area);
  }

  /** Scaling is the costly part of a zoom, so no bitmap is drawn where a later one will cover it. */
  private partsOf(area: Box, bitmaps: Bitmap[], frame: Frame): Part[] {
    const bitmap = bitmaps.at(-1);
    if (!bitmap) return [];
    const { page } = this.layout;
    const place = this.placeOf(boxOf(page), bitmap.viewpoint, frame);
    const isSmall = place.width < LEAST_PLAIN_SCALE * page.width;
    const own = bitmaps.length > 1 ? snapIn(place, 2, area) : area;
    const rest = own ? outside(own, area) : [area];
    const below = rest.flatMap((part) => this.partsOf(part, bitmaps.slice(0, -1), frame));
    return own ? [...below, { bitmap, area: own, place, isSmall }] : below;
  }

  /** At rest, the bitmap shot for this camera. On the way, the whole page with close-ups over it. */
  private bitmapsFor({ viewpoint: camera, app }: Frame): Bitmap[] {
    const exact = camera && this.bitmaps.get(viewpointKey(camera));
    if (exact) return [exact];
    // A close-up that is shrunk to less than half would shimmer, and is no sharper than the page.
    const useful = ({ viewpoint: { scale } }: Bitmap): boolean =>
      scale === 1 || scale * this.layout.density < 2 * app.scale;
    return [...this.bitmaps.values()].filter(useful);
  }

  /** Where an area of a bitmap is in the video. */
  private placeOf(area: Box, viewpoint: Camera, { app }: Frame): Box {
    const box = scaleBox(area, 1 / (viewpoint.scale * this.layout.density));
    return placedBox({ ...box, x: box.x + viewpoint.x, y: box.y + viewpoint.y }, app);
  }

  private bitmapFor(viewpoint: Camera): Bitmap {
    let bitmap = this.bitmaps.get(viewpointKey(viewpoint));
    if (!bitmap) {
      bitmap = this.spare.pop() ?? new Bitmap(viewpoint, this.layout.page);
      bitmap.viewpoint = viewpoint;
      this.bitmaps.set(viewpointKey(viewpoint), bitmap);
    }
    return bitmap;
  }
}
