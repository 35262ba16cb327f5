import {
  createCanvas,
  loadImage,
  type Canvas,
  type Image,
  type SKRSContext2D,
} from '@napi-rs/canvas';
import type { Viewport } from '../../demo/demo.js';
import type { Box } from '../../overlay/cues.js';
import { areaOf, boxOf, grow, intersection, type Camera } from '../../overlay/geometry.js';
import { clipTo } from '../../overlay/shapes.js';
import { mergeBoxes, scaleBox, snapOut } from '../boxes.js';
import { landings, type Slide } from '../slide.js';
import type { Shot } from '../take.js';
import { PlaneScaler } from './plane.js';
import { YuvFrame } from './yuv.js';

export function blankCanvas({ width, height }: Viewport): SKRSContext2D {
  const pen = createCanvas(width, height).getContext('2d');
  pen.fillStyle = '#ffffff';
  pen.fillRect(0, 0, width, height);
  return pen;
}

/** Up to this share of a bitmap, and this many shots, a part is put together by itself. */
const APART = { share: 0.1, shots: 24 };

type Patch = Pick<Shot, 'area' | 'detail'> & { image: Image };

function paintPatch(pen: SKRSContext2D, { area, image, detail }: Patch): void {
  pen.save();
  clipTo(pen, area);
  pen.drawImage(image, area.x, area.y, image.width / detail, image.height / detail);
  pen.restore();
}

/** A plane of colour has half as many samples each way. */
const SHARES = [1, 0.5, 0.5];

/** The app as seen from one viewpoint, put together from shots. */
export class Bitmap {
  private readonly pen: SKRSContext2D;
  /** Not on the canvas yet: after any change to that, Skia copies all of it for the next read. */
  private readonly patches: Patch[] = [];
  /** All that 4:2:0 can hold of it. */
  private readonly even: Box;
  /** A copy for the camera to move over. It is brought up to date when it does. */
  private copy?: { yuv: YuvFrame; scalers: PlaneScaler[] };
  private stale: Box[];

  constructor(
    public viewpoint: Camera,
    size: Viewport,
  ) {
    this.pen = blankCanvas(size);
    this.even = boxOf({ width: size.width & ~1, height: size.height & ~1 });
    this.stale = [this.even];
  }

  async add({ area, png, detail, slide }: Shot): Promise<void> {
    if (slide) this.slide(slide);
    else this.patches.push({ area, detail, image: await loadImage(png) });
    if (this.patches.length > APART.shots || !this.isSmall(area)) this.flush();
    const changed = snapOut(area, 2, this.even);
    if (changed) this.stale = mergeBoxes([...this.stale, changed], 0);
  }

  /** Paints what falls in `area`, if the whole bitmap lies at `place`. */
  paint(pen: SKRSContext2D, area: Box, place: Box): void {
    const whole = boxOf(this.pen.canvas);
    const scale = place.width / whole.width;
    const seen = scaleBox({ ...area, x: area.x - place.x, y: area.y - place.y }, 1 / scale);
    const wanted = snapOut(grow(seen, 2 + 2 / scale), 1, whole);
    if (!wanted) return;
    const isStale = this.patches.some((patch) => intersection(patch.area, wanted));
    const [canvas, box] = isStale ? this.holding(wanted) : [this.pen.canvas, whole];
    const { x, y, width, height } = scaleBox(box, scale);
    pen.drawImage(canvas, place.x + x, place.y + y, width, height);
  }

  /** Fills an area of `frame`, all of whose sides are even. The whole bitmap would lie at `place`. */
  scaleInto(frame: YuvFrame, area: Box, place: Box): void {
    const { even, pen } = this;
    if (!this.copy) {
      const yuv = new YuvFrame(even.width, even.height);
      this.copy = { yuv, scalers: yuv.planes.map((plane) => new PlaneScaler(plane)) };
    }
    const { yuv, scalers } = this.copy;
    for (const box of this.stale.splice(0)) {
      const [canvas, held] = this.holding(box);
      yuv.patch(box, { rgba: canvas.data(), box: held });
      scalers.forEach((scaler, at) => scaler.review(scaleBox(box, SHARES[at]!)));
    }
    const { width, height } = scaleBox(even, place.width / pen.canvas.width);
    scalers.forEach((scaler, at) => {
      const [part, whole] = [area, { ...place, width, height }].map((box) =>
        scaleBox(box, SHARES[at]!),
      );
      scaler.draw(frame.planes[at]!, part!, whole!);
    });
  }

  private slide(slide: Slide): void {
    const { pen } = this;
    this.flush();
    pen.save();
    pen.beginPath();
    for (const { x, y, width, height } of landings(slide)) pen.rect(x, y, width, height);
    pen.clip();
    pen.drawImage(pen.canvas, 0, -slide.by);
    pen.restore();
  }

  private isSmall(box: Box): boolean {
    return areaOf(box) <= APART.share * areaOf(this.even);
  }

  private flush(): void {
    for (const patch of this.patches.splice(0)) paintPatch(this.pen, patch);
  }

  /** A canvas that is up to date within `box`, and the part of the bitmap that it holds. */
  private holding(box: Box): [Canvas, Box] {
    const { canvas } = this.pen;
    if (!this.isSmall(box)) {
      this.flush();
      return [canvas, boxOf(canvas)];
    }
    const pen = blankCanvas(box);
    pen.translate(-box.x, -box.y);
    pen.drawImage(canvas, 0, 0);
    for (const patch of this.patches) if (intersection(patch.area, box)) paintPatch(pen, patch);
    return [pen.canvas, box];
  }
}
