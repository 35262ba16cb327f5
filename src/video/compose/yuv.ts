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

/** Two rows of pixels, which share one of colour. */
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
  // Most of a page is flat colour, where the last block's result serves again. No pixel is 0.
  let [flat, y, u, v] = [0, 0, 0, 0];
  for (let x = from; x < from + count; x += 2, luma += 2, blue++) {
    const a = pixels[x]!;
    const b = pixels[x + 1]!;
    const c = pixels[x + below]!;
    const d = pixels[x + below + 1]!;
    if (((a ^ flat) | (b ^ flat) | (c ^ flat) | (d ^ flat)) === 0) {
      bytes[luma] = bytes[luma + 1] = bytes[luma + stride] = bytes[luma + stride + 1] = y;
    } else {
      bytes[luma] = y = lumaOf(a);
      bytes[luma + 1] = lumaOf(b);
      bytes[luma + stride] = lumaOf(c);
      bytes[luma + stride + 1] = lumaOf(d);
      const outer = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff);
      const green = ((a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00)) >> 8;
      u = (-6596 * (outer & 0xffff) - 22188 * green + 28784 * (outer >> 16) + 0x2020000) >> 18;
      v = (28784 * (outer & 0xffff) - 26145 * green - 2639 * (outer >> 16) + 0x2020000) >> 18;
      flat = a === b && a === c && a === d ? a : 0;
    }
    bytes[blue] = u;
    bytes[blue + plane] = v;
  }
}
