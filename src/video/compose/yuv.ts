import type { Box } from '../../overlay/cues.js';
import type { Plane } from './plane.js';

/** Opaque pixels, and where in the frame they are. */
export interface Pixels {
  rgba: Uint8Array | Uint8ClampedArray;
  box: Box;
}

/** A frame as encoders take it: planar 4:2:0, BT.709, limited range. Only what changes is converted. */
export class YuvFrame {
  readonly bytes: Uint8Array;
  readonly planes: Plane[];

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    const size = width * height;
    this.bytes = new Uint8Array(size * 1.5);
    const colour = (from: number): Plane => ({
      samples: this.bytes.subarray(from, from + size / 4),
      width: width / 2,
      height: height / 2,
    });
    const luma = { samples: this.bytes.subarray(0, size), width, height };
    this.planes = [luma, colour(size), colour(size * 1.25)];
  }

  /** Replaces an area, all of whose sides are even, from `source`, which must cover it. */
  patch(area: Box, source: Pixels): void {
    const { bytes, width, height } = this;
    const { rgba, box } = source;
    const pixels = new Int32Array(rgba.buffer, rgba.byteOffset, box.width * box.height);
    const plane = (width * height) / 4;
    for (let y = area.y; y < area.y + area.height; y += 2) {
      const from = (y - box.y) * box.width + area.x - box.x;
      const blue = 4 * plane + (y * width) / 4 + area.x / 2;
      convertRows(
        pixels,
        from | 0,
        area.width | 0,
        box.width | 0,
        bytes,
        (y * width + area.x) | 0,
        width | 0,
        blue | 0,
        plane | 0,
      );
    }
  }
}

// The factors are BT.709's, scaled to the limited range and by 2^16.
function lumaOf(pixel: number): number {
  const sum = 11966 * (pixel & 255) + 40254 * ((pixel >> 8) & 255) + 4064 * ((pixel >> 16) & 255);
  return (sum + 0x108000) >> 16;
}

/** From this many blocks on, filling a run at once is faster. */
const LONG_RUN = 24;

/** Two rows of pixels, in blocks of four that share a sample of each colour. */
function convertRows(
  pixels: Int32Array,
  from: number,
  count: number,
  below: number,
  bytes: Uint8Array,
  luma: number,
  stride: number,
  blue: number,
  plane: number,
): void {
  const end = from + count;
  for (let x = from; x < end;) {
    const a = pixels[x]!;
    const b = pixels[x + 1]!;
    const c = pixels[x + below]!;
    const d = pixels[x + below + 1]!;
    // Most of a page is flat colour, where one block's result serves a whole run.
    let blocks = 1;
    x += 2;
    if (((a ^ b) | (a ^ c) | (a ^ d)) === 0) {
      for (; x < end; x += 2, blocks++) {
        const upper = (pixels[x]! ^ a) | (pixels[x + 1]! ^ a);
        if ((upper | (pixels[x + below]! ^ a) | (pixels[x + below + 1]! ^ a)) !== 0) break;
      }
    }
    const outer = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff);
    const green = ((a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00)) >> 8;
    const u = (-6596 * (outer & 0xffff) - 22188 * green + 28784 * (outer >> 16) + 0x2020000) >> 18;
    const v = (28784 * (outer & 0xffff) - 26145 * green - 2639 * (outer >> 16) + 0x2020000) >> 18;
    const ya = lumaOf(a);
    if (blocks >= LONG_RUN) {
      bytes.fill(ya, luma, luma + 2 * blocks);
      bytes.fill(ya, luma + stride, luma + stride + 2 * blocks);
      bytes.fill(u, blue, blue + blocks);
      bytes.fill(v, blue + plane, blue + plane + blocks);
      luma += 2 * blocks;
      blue += blocks;
      continue;
    }
    const yb = lumaOf(b);
    const yc = lumaOf(c);
    const yd = lumaOf(d);
    for (; blocks > 0; blocks--, luma += 2, blue++) {
      bytes[luma] = ya;
      bytes[luma + 1] = yb;
      bytes[luma + stride] = yc;
      bytes[luma + stride + 1] = yd;
      bytes[blue] = u;
      bytes[blue + plane] = v;
    }
  }
}
