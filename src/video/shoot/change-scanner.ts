import { createCanvas, loadImage, type SKRSContext2D } from '@napi-rs/canvas';
import type { Box } from '../../overlay/cues.js';
import { grow } from '../../overlay/geometry.js';
import { scaleBox } from '../boxes.js';

/** Pixels of a scan per CSS pixel. Antialiasing keeps even a hairline visible at this. */
export const SCAN_DENSITY = 0.5;

export interface Scan {
  pixels: Uint32Array;
  width: number;
}

let pen: SKRSContext2D | undefined;

export async function decodeScan(png: Buffer): Promise<Scan> {
  const image = await loadImage(png);
  const { width, height } = image;
  if (pen?.canvas.width !== width || pen.canvas.height !== height) {
    pen = createCanvas(width, height).getContext('2d');
  }
  pen.drawImage(image, 0, 0);
  const { data } = pen.getImageData(0, 0, width, height);
  return { pixels: new Uint32Array(data.buffer, data.byteOffset, width * height), width };
}

/** Finds what changed by comparing small pictures of the whole page, which cost little to take. */
export class ChangeScanner {
  private last?: { png: Buffer; scan?: Scan };

  forget(): void {
    this.last = undefined;
  }

  /** The boxes, in CSS pixels, where `png` differs from the one before; undefined without one. */
  async compare(png: Buffer): Promise<Box[] | undefined> {
    const { last } = this;
    if (last?.png.equals(png)) return [];
    this.last = { png };
    if (!last) return undefined;
    const before = last.scan ?? (await decodeScan(last.png));
    const after = (this.last.scan = await decodeScan(png));
    if (before.pixels.length !== after.pixels.length) return undefined;
    return changedRows(before.pixels, after.pixels, after.width).map((box) =>
      scaleBox(grow(box, 3), 1 / SCAN_DENSITY),
    );
  }
}

/** One box for each run of rows that differ. */
function changedRows(before: Uint32Array, after: Uint32Array, width: number): Box[] {
  const runs: { top: number; bottom: number; left: number; right: number }[] = [];
  for (let y = 0, row = 0; row < after.length; y++, row += width) {
    let [left, right] = [0, width - 1];
    while (left < width && before[row + left] === after[row + left]) left++;
    if (left === width) continue;
    while (before[row + right] === after[row + right]) right--;
    const run = runs.at(-1);
    if (run?.bottom !== y - 1) runs.push({ top: y, bottom: y, left, right });
    else {
      run.bottom = y;
      run.left = Math.min(run.left, left);
      run.right = Math.max(run.right, right);
    }
  }
  return runs.map(({ top, bottom, left, right }) => ({
    x: left,
    y: top,
    width: right - left + 1,
    height: bottom - top + 1,
  }));
}
