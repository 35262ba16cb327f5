import type { Canvas, SKRSContext2D } from '@napi-rs/canvas';
import type { Box } from '../../overlay/cues.js';
import { boxOf, grow, intersection, union, WIDE, type Camera } from '../../overlay/geometry.js';
import { changedAreas, type Layer } from '../../overlay/layer.js';
import { clipTo, fillBox } from '../../overlay/shapes.js';
import { timed } from '../../support/timings.js';
import { disjoint, mergeBoxes, scaleBox, snapIn, snapOut, without } from '../boxes.js';
import type { Layout } from '../layout.js';
import { viewpointKey, type Shot } from '../take.js';
import { Bitmap, blankCanvas } from './bitmap.js';
import { coreOf, cornersOf, hiddenOf, pageOf } from './card.js';
import { layOver, paintInCard, paintLayers, paintOverlay } from './drawing.js';
import { placedBox, type Frame } from './projector.js';
import { YuvFrame } from './yuv.js';

/** Painting an area by itself costs about as much as this many more pixels. */
const AREA_OVERHEAD = 4000;
/** Shrunk further than this, a bitmap shimmers unless it is averaged first, which costs more. */
const LEAST_PLAIN_SCALE = 0.47;

/** An area of the frame that one bitmap fills. All of the bitmap would lie at `place`. */
interface Part {
  bitmap: Bitmap;
  area: Box;
  place: Box;
  isSmall: boolean;
}

const overlayOf = ({ inside, over }: Frame): Layer[] => [...inside, ...over];
const differ = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);

/** Holds the app's bitmaps and the video's frame, and repaints just the parts that changed. */
export class Painter {
  readonly yuv: YuvFrame;
  /** What the overlay's layers cover, so that the app is not drawn again for their sake. */
  private readonly covered: YuvFrame;
  private backdrop?: { key: string | undefined; yuv: YuvFrame };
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
    this.covered = new YuvFrame(layout.width, layout.height);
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
    const { layout, last, patched, band } = this;
    const { card } = frame;
    const hasMoved = last !== undefined && differ([frame.app, card], [last.app, last.card]);
    const inCard = (box: Box): Box | null =>
      card && intersection(grow(box, frame.viewpoint ? 0 : 2), card);
    const beneath = this.tidied(
      last
        ? [
            ...(differ(card, last.card) ? [card, last.card] : []),
            hasMoved ? pageOf(frame) : this.scaled,
            ...patched.map(({ viewpoint, area }) => inCard(this.placeOf(area, viewpoint, frame))),
            ...changedAreas(last.under, frame.under),
          ]
        : [boxOf(layout)],
    );
    const changed = this.tidied([
      ...beneath,
      ...(last ? changedAreas(overlayOf(last), overlayOf(frame)) : []),
    ]);
    const own = (areas: Box[]): Box[] => areas.flatMap((area) => intersection(area, band) ?? []);
    if (last) this.liftOverlay(last, own(changed));
    const scaled = hasMoved ? this.scaleApp(frame) : null;
    const corners = scaled && card ? this.tidied(cornersOf(card, frame.radius)) : [];
    const unscaled = [...beneath.flatMap((area) => without(scaled, area)), ...corners];
    if (changed.length > 0) {
      timed('compose: redrawing', () => {
        for (const area of own(unscaled)) this.redrawBase(frame, area);
        this.layOverlay(frame, own(changed));
      });
    }
    [this.last, this.patched, this.scaled] = [frame, [], scaled && card];
    return changed.length > 0;
  }

  /** A whole frame, on a canvas of its own. */
  paintApart(frame: Frame): Canvas {
    const [pen, whole] = [blankCanvas(this.layout), boxOf(this.layout)];
    this.paintBase(pen, whole, frame, frame.under);
    paintOverlay(pen, whole, frame);
    return pen.canvas;
  }

  /** Few areas, with even sides, that hold these boxes as far as they are `within`. */
  private tidied(boxes: (Box | null | undefined)[], within = boxOf(this.layout)): Box[] {
    const snapped = boxes.flatMap((box) => (box && snapOut(box, 2, within)) ?? []);
    return mergeBoxes(snapped, AREA_OVERHEAD);
  }

  /** Scales the app straight into the frame, unless it would shimmer. Answers with the area that it filled. */
  private scaleApp(frame: Frame): Box | null {
    const page = pageOf(frame);
    const scaled = page && snapIn(page, 2, boxOf(this.layout));
    if (!scaled) return null;
    const parts = this.partsOf(scaled, this.bitmapsFor(frame), frame);
    if (parts.some(({ isSmall }) => isSmall)) return null;
    timed('compose: scaling in YUV', () => {
      for (const { bitmap, area, place } of parts) {
        const own = intersection(area, this.band);
        if (own) bitmap.scaleInto(this.yuv, own, place);
      }
    });
    return scaled;
  }

  /** Paints an area afresh, without the overlay. */
  private redrawBase(frame: Frame, area: Box): void {
    const { yuv } = this;
    const [backdrop, ...layers] = frame.under;
    const core = coreOf(frame, area);
    for (const part of without(core && snapIn(core, 2, area), area)) {
      yuv.copy(part, this.converted(backdrop));
      for (const layer of layers) if ('paintPlanes' in layer) layer.paintPlanes(yuv, part);
    }
    const rest = layers.filter((layer) => !('paintPlanes' in layer));
    const boxes = [...(frame.card ? [frame.card] : []), ...rest.map(({ bounds }) => bounds)];
    const drawn = boxes.length > 0 && snapOut(boxes.reduce(union), 2, area);
    for (const part of drawn ? without(hiddenOf(frame, drawn), drawn) : [])
      layOver(yuv, part, (pen, box) => this.paintBase(pen, box, frame, rest));
  }

  private liftOverlay(frame: Frame, areas: Box[]): void {
    for (const { bounds } of overlayOf(frame)) {
      for (const area of areas) {
        const part = snapOut(bounds, 2, area);
        if (part) this.yuv.copy(part, this.covered);
      }
    }
  }

  private layOverlay(frame: Frame, areas: Box[]): void {
    const { yuv, covered } = this;
    const bounds = overlayOf(frame).map((layer) => layer.bounds);
    const parts = disjoint(areas.flatMap((area) => this.tidied(bounds, area)));
    for (const part of parts) {
      covered.copy(part, yuv);
      layOver(yuv, part, (pen, box) => paintOverlay(pen, box, frame));
    }
  }

  private converted(backdrop: Layer | undefined): YuvFrame {
    if (!this.backdrop || this.backdrop.key !== backdrop?.key) {
      const yuv = new YuvFrame(this.layout.width, this.layout.height);
      layOver(yuv, this.band, (pen, box) => {
        fillBox(pen, box, 0, '#ffffff');
        backdrop?.paint(pen);
      });
      this.backdrop = { key: backdrop?.key, yuv };
    }
    return this.backdrop.yuv;
  }

  /** The app, and around it these layers from under it. */
  private paintBase(pen: SKRSContext2D, area: Box, frame: Frame, under: Layer[]): void {
    const bitmaps = this.bitmapsFor(frame);
    const core = coreOf(frame, area);
    for (const part of without(core, area)) paintLayers(pen, under, part);
    if (core) fillBox(pen, core, 0, '#ffffff');
    paintInCard(pen, area, frame, (part) => {
      for (const { bitmap, area, place, isSmall } of this.partsOf(part, bitmaps, frame)) {
        pen.save();
        clipTo(pen, area);
        pen.imageSmoothingQuality = isSmall ? 'medium' : 'low';
        bitmap.paint(pen, area, place);
        pen.restore();
      }
    });
  }

  /** Scaling is the costly part of a zoom, so no bitmap is drawn where a later one will cover it. */
  private partsOf(area: Box, bitmaps: Bitmap[], frame: Frame): Part[] {
    const bitmap = bitmaps.at(-1);
    if (!bitmap) return [];
    const { page } = this.layout;
    const place = this.placeOf(boxOf(page), bitmap.viewpoint, frame);
    const isSmall = place.width < LEAST_PLAIN_SCALE * page.width;
    const own = bitmaps.length > 1 ? snapIn(place, 2, area) : area;
    const below = without(own, area).flatMap((part) =>
      this.partsOf(part, bitmaps.slice(0, -1), frame),
    );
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
