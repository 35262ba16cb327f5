import { createCanvas, loadImage, type Canvas, type SKRSContext2D } from '@napi-rs/canvas';
import type { Box } from '../../overlay/cues.js';
import type { WindowFrame } from '../../overlay/frame.js';
import { areaOf, boxOf, grow, intersection, WIDE, type Camera } from '../../overlay/geometry.js';
import { changedAreas, type Layer } from '../../overlay/layer.js';
import type { Picture } from '../../overlay/scene.js';
import { mergeBoxes, outside, scaleBox, snapOut } from '../boxes.js';
import type { Layout } from '../layout.js';
import { viewpointKey, type Shot } from '../take.js';
import type { Pixels } from './yuv.js';

/** Painting an area by itself costs about as much as this many more pixels. */
const AREA_OVERHEAD = 4000;

interface Bitmap {
  viewpoint: Camera;
  pen: SKRSContext2D;
}

/** Holds the app's bitmaps and the video's frame, and repaints just the parts that changed. */
export class Painter {
  readonly canvas: Canvas;
  private readonly pen: SKRSContext2D;
  private readonly bitmaps = new Map<string, Bitmap>();
  /** Fresh memory is slow to touch, so a dropped bitmap's canvas is used again. */
  private readonly spare: SKRSContext2D[] = [];
  private readonly backdrop?: Canvas;
  private patched: { viewpoint: Camera; area: Box }[] = [];
  private last?: { camera: Camera; layers: Layer[]; trim: Layer[] };

  constructor(
    private readonly layout: Layout,
    private readonly frame?: WindowFrame,
  ) {
    this.pen = blankCanvas(layout);
    this.canvas = this.pen.canvas;
    this.bitmapFor(WIDE);
    if (!frame) return;
    const backdrop = blankCanvas(layout);
    backdrop.scale(layout.scale, layout.scale);
    frame.paintBackdrop(backdrop);
    this.backdrop = backdrop.canvas;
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
  paint({ camera, layers, address }: Picture): Box[] {
    const { layout, last } = this;
    const trim = this.frame?.layers(address) ?? [];
    const changed = last
      ? [
          ...(viewpointKey(camera) === viewpointKey(last.camera) ? [] : [layout.page]),
          ...this.patched.map(({ viewpoint, area }) => this.placeOf(area, viewpoint, camera)),
          ...changedAreas(last.layers, layers).map((box) => this.onPage(box)),
          ...changedAreas(last.trim, trim).map((box) => scaleBox(box, layout.scale)),
        ]
      : [boxOf(layout)];
    const snapped = changed.flatMap((box) => snapOut(box, 2, boxOf(layout)) ?? []);
    const areas = mergeBoxes(snapped, AREA_OVERHEAD);
    for (const area of areas) this.paintArea(area, camera, layers, trim);
    this.last = { camera, layers, trim };
    this.patched = [];
    return areas;
  }

  pixelsOf(area: Box): Pixels {
    const whole = boxOf(this.layout);
    // Per pixel, copying the canvas as it is takes a third of the time of `getImageData`.
    if (3 * areaOf(area) > areaOf(whole)) return { rgba: this.canvas.data(), box: whole };
    return { rgba: this.pen.getImageData(area.x, area.y, area.width, area.height).data, box: area };
  }

  private paintArea(area: Box, camera: Camera, layers: Layer[], trim: Layer[]): void {
    const { pen, layout } = this;
    pen.save();
    clipTo(pen, area);
    if (this.backdrop) pen.drawImage(this.backdrop, 0, 0);
    pen.save();
    clipTo(pen, layout.page);
    this.paintApp(area, this.bitmapsFor(camera), camera);
    pen.translate(layout.page.x, layout.page.y);
    pen.scale(layout.density, layout.density);
    for (const layer of layers) if (intersection(this.onPage(layer.bounds), area)) layer.paint(pen);
    pen.restore();
    pen.scale(layout.scale, layout.scale);
    for (const layer of trim) {
      if (intersection(scaleBox(layer.bounds, layout.scale), area)) layer.paint(pen);
    }
    pen.restore();
  }

  /** Scaling is the costly part of a zoom, so no bitmap is drawn where a later one will cover it. */
  private paintApp(area: Box, bitmaps: Bitmap[], camera: Camera): void {
    const top = bitmaps.at(-1);
    if (!top) return;
    const place = this.placeOf(boxOf(top.pen.canvas), top.viewpoint, camera);
    const covered = bitmaps.length > 1 ? snapOut(grow(place, -2), 1, area) : area;
    for (const rest of covered ? outside(covered, area) : [area]) {
      this.paintApp(rest, bitmaps.slice(0, -1), camera);
    }
    this.pen.save();
    clipTo(this.pen, area);
    this.pen.drawImage(top.pen.canvas, place.x, place.y, place.width, place.height);
    this.pen.restore();
  }

  /** At rest, the bitmap shot for this camera. On the way, the whole page with close-ups over it. */
  private bitmapsFor(camera: Camera): Bitmap[] {
    const exact = this.bitmaps.get(viewpointKey(camera));
    if (exact) return [exact];
    // A close-up that is shrunk to less than half would shimmer, and is no sharper than the page.
    const useful = ({ viewpoint }: Bitmap): boolean => viewpoint.scale < 2 * camera.scale;
    return [...this.bitmaps.values()].filter(useful);
  }

  /** Where an area of a bitmap is in the video. */
  private placeOf(area: Box, viewpoint: Camera, camera: Camera): Box {
    const { page, density } = this.layout;
    const box = scaleBox(area, camera.scale / viewpoint.scale);
    box.x += page.x + (viewpoint.x - camera.x) * camera.scale * density;
    box.y += page.y + (viewpoint.y - camera.y) * camera.scale * density;
    return box;
  }

  private onPage(box: Box): Box {
    return this.placeOf(scaleBox(box, this.layout.density), WIDE, WIDE);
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

function clipTo(pen: SKRSContext2D, { x, y, width, height }: Box): void {
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
}
