import { createCanvas, loadImage, type Canvas, type SKRSContext2D } from '@napi-rs/canvas';
import type { Box } from '../../overlay/cues.js';
import { areaOf, boxOf, grow, intersection, WIDE, type Camera } from '../../overlay/geometry.js';
import { changedAreas, type Layer } from '../../overlay/layer.js';
import { clipTo } from '../../overlay/shapes.js';
import { mergeBoxes, outside, scaleBox, snapOut } from '../boxes.js';
import type { Layout } from '../layout.js';
import { viewpointKey, type Shot } from '../take.js';
import { placedBox, type Frame } from './projector.js';
import type { Pixels } from './yuv.js';

/** Painting an area by itself costs about as much as this many more pixels. */
const AREA_OVERHEAD = 4000;
/** Shrunk further than this, a bitmap shimmers unless it is averaged first, which costs more. */
const LEAST_PLAIN_SCALE = 0.47;

interface Bitmap {
  viewpoint: Camera;
  pen: SKRSContext2D;
}

const layersOf = ({ under, inside, over }: Frame): Layer[] => [...under, ...inside, ...over];

/** Holds the app's bitmaps and the video's frame, and repaints just the parts that changed. */
export class Painter {
  readonly canvas: Canvas;
  private readonly pen: SKRSContext2D;
  private readonly bitmaps = new Map<string, Bitmap>();
  /** Fresh memory is slow to touch, so a dropped bitmap's canvas is used again. */
  private readonly spare: SKRSContext2D[] = [];
  private patched: { viewpoint: Camera; area: Box }[] = [];
  private last?: Frame;

  constructor(private readonly layout: Layout) {
    this.pen = blankCanvas(layout);
    this.canvas = this.pen.canvas;
    this.bitmapFor(WIDE);
  }

  async addShot({ viewpoint, area, png, detail }: Shot): Promise<void> {
    const image = await loadImage(png);
    const { pen } = this.bitmapFor(viewpoint);
    const [width, height] = [image.width / detail, image.height / detail];
    pen.save();
    clipTo(pen, area);
    pen.drawImage(image, area.x, area.y, width, height);
    pen.restore();
    this.patched.push({ viewpoint, area });
  }

  drop(viewpoint: Camera): void {
    const bitmap = this.bitmaps.get(viewpointKey(viewpoint));
    if (bitmap) this.spare.push(bitmap.pen);
    this.bitmaps.delete(viewpointKey(viewpoint));
  }

  /** Paints the next frame, and answers with the areas that it touched. Their sides are even. */
  paint(frame: Frame): Box[] {
    const { layout, last, patched } = this;
    const { card } = frame;
    const hasMoved = JSON.stringify([frame.app, card]) !== JSON.stringify([last?.app, last?.card]);
    const inCard = (box: Box): Box | null =>
      card && intersection(grow(box, frame.viewpoint ? 0 : 2), card);
    const changed = last
      ? [
          ...(hasMoved ? [card, last.card] : []),
          ...patched.map(({ viewpoint, area }) => inCard(this.placeOf(area, viewpoint, frame))),
          ...changedAreas(layersOf(last), layersOf(frame)),
        ]
      : [boxOf(layout)];
    const snapped = changed.flatMap((box) => (box && snapOut(box, 2, boxOf(layout))) ?? []);
    const areas = mergeBoxes(snapped, AREA_OVERHEAD);
    for (const area of areas) this.paintArea(this.pen, area, frame);
    this.last = frame;
    this.patched = [];
    return areas;
  }

  /** A frame on a canvas of its own, with the app as it is now. */
  paintApart(frame: Frame): Canvas {
    const pen = blankCanvas(this.layout);
    this.paintArea(pen, boxOf(this.layout), frame);
    return pen.canvas;
  }

  pixelsOf(area: Box): Pixels {
    const whole = boxOf(this.layout);
    // Per pixel, copying the canvas as it is takes a third of the time of `getImageData`.
    if (3 * areaOf(area) > areaOf(whole)) return { rgba: this.canvas.data(), box: whole };
    return { rgba: this.pen.getImageData(area.x, area.y, area.width, area.height).data, box: area };
  }

  private paintArea(pen: SKRSContext2D, area: Box, frame: Frame): void {
    const { card, radius } = frame;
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
    for (const part of card ? [...rim, ...(core ? [core] : [])] : []) {
      pen.save();
      if (part !== core) clipTo(pen, card!, radius);
      this.paintApp(pen, part, this.bitmapsFor(frame), frame);
      paintAll(frame.inside, part);
      pen.restore();
    }
    paintAll(frame.over, area);
  }

  /** Scaling is the costly part of a zoom, so no bitmap is drawn where a later one will cover it. */
  private paintApp(pen: SKRSContext2D, area: Box, bitmaps: Bitmap[], frame: Frame): void {
    const top = bitmaps.at(-1);
    if (!top) return;
    const { canvas } = top.pen;
    const place = this.placeOf(boxOf(canvas), top.viewpoint, frame);
    const covered = bitmaps.length > 1 ? snapOut(grow(place, -2), 1, area) : area;
    for (const rest of covered ? outside(covered, area) : [area]) {
      this.paintApp(pen, rest, bitmaps.slice(0, -1), frame);
    }
    pen.save();
    clipTo(pen, area);
    pen.imageSmoothingQuality = place.width < LEAST_PLAIN_SCALE * canvas.width ? 'medium' : 'low';
    pen.drawImage(canvas, place.x, place.y, place.width, place.height);
    pen.restore();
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
      bitmap = { viewpoint, pen: this.spare.pop() ?? blankCanvas(this.layout.page) };
      this.bitmaps.set(viewpointKey(viewpoint), bitmap);
    }
    return bitmap;
  }
}

function blankCanvas({ width, height }: { width: number; height: number }): SKRSContext2D {
  const pen = createCanvas(width, height).getContext('2d');
  pen.fillStyle = '#ffffff';
  pen.fillRect(0, 0, width, height);
  return pen;
}
