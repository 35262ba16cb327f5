import { createCanvas, loadImage, type SKRSContext2D } from '@napi-rs/canvas';
import type { Viewport } from '../../demo/demo.js';
import type { Box } from '../../overlay/cues.js';
import { areaOf, boxOf, type Camera } from '../../overlay/geometry.js';
import { clipTo } from '../../overlay/shapes.js';
import { mergeBoxes, scaleBox, snapOut } from '../boxes.js';
import type { Shot } from '../take.js';
import { PlaneScaler } from './plane.js';
import { YuvFrame, type Pixels } from './yuv.js';

export function blankCanvas({ width, height }: Viewport): SKRSContext2D {
  const pen = createCanvas(width, height).getContext('2d');
  pen.fillStyle = '#ffffff';
  pen.fillRect(0, 0, width, height);
  return pen;
}

function pixelsOf(pen: SKRSContext2D, area: Box): Pixels {
  const whole = boxOf(pen.canvas);
  // Per pixel, copying the canvas as it is takes a third of the time of `getImageData`.
  if (3 * areaOf(area) > areaOf(whole)) return { rgba: pen.canvas.data(), box: whole };
  return { rgba: pen.getImageData(area.x, area.y, area.width, area.height).data, box: area };
}

/** A plane of colour has half as many samples each way. */
const SHARES = [1, 0.5, 0.5];

/** The app as seen from one viewpoint, put together from shots. */
export class Bitmap {
  readonly pen: SKRSContext2D;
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

  async add({ area, png, detail }: Shot): Promise<void> {
    const { pen } = this;
    const image = await loadImage(png);
    pen.save();
    clipTo(pen, area);
    pen.drawImage(image, area.x, area.y, image.width / detail, image.height / detail);
    pen.restore();
    const changed = snapOut(area, 2, this.even);
    if (changed) this.stale = mergeBoxes([...this.stale, changed], 0);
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
      yuv.patch(box, pixelsOf(pen, box));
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
}
