import type { Box } from '../../overlay/cues.js';
import { scaleBox } from '../boxes.js';
import type { Plane } from './plane.js';

/** Pixels with premultiplied alpha, and where in the frame they are. */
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

  /** Takes an area, all of whose sides are even, from a frame of the same size. */
  copy(area: Box, source: YuvFrame): void {
    this.planes.forEach(({ samples, width: stride }, index) => {
      const { x, y, width, height } = scaleBox(area, stride / this.width);
      const from = source.planes[index]!.samples;
      const [rows, length] = width === stride ? [1, width * height] : [height, width];
      for (let row = 0, at = y * stride + x; row < rows; row++, at += stride)
        samples.set(from.subarray(at, at + length), at);
    });
  }

  /** Lays `source` over an area that it covers, and all of whose sides are even. */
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
  const colour =
    11966 * (pixel & 255) + 40254 * ((pixel >> 8) & 255) + 4064 * ((pixel >> 16) & 255);
  return colour + 0x108000;
}

/** The share of what lies under a pixel that shows through it, in 2^16ths. */
const clearness = (pixel: number): number => 257 * (~pixel >>> 24);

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
    const first = x;
    x += 2;
    // Most of a page is flat colour, and most of an overlay clear.
    if (((a ^ b) | (a ^ c) | (a ^ d)) === 0) {
      while (
        x < end &&
        ((pixels[x]! ^ a) |
          (pixels[x + 1]! ^ a) |
          (pixels[x + below]! ^ a) |
          (pixels[x + below + 1]! ^ a)) ===
          0
      )
        x += 2;
      if (a === 0) continue;
    }
    const outer = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff);
    const green = ((a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00)) >> 8;
    const u = -6596 * (outer & 0xffff) - 22188 * green + 28784 * (outer >> 16) + 0x2020000;
    const v = 28784 * (outer & 0xffff) - 26145 * green - 2639 * (outer >> 16) + 0x2020000;
    const ya = lumaOf(a);
    const yb = lumaOf(b);
    const yc = lumaOf(c);
    const yd = lumaOf(d);
    const blocks = (x - first) >> 1;
    let top = luma + first - from;
    let colour = blue + ((first - from) >> 1);
    const last = colour + blocks;
    if ((a & b & c & d) >> 24 !== -1) {
      const ka = clearness(a);
      const kb = clearness(b);
      const kc = clearness(c);
      const kd = clearness(d);
      const all = ka + kb + kc + kd;
      for (; colour < last; colour++, top += 2) {
        bytes[top] = (ya + ka * (bytes[top]! - 16)) >> 16;
        bytes[top + 1] = (yb + kb * (bytes[top + 1]! - 16)) >> 16;
        bytes[top + stride] = (yc + kc * (bytes[top + stride]! - 16)) >> 16;
        bytes[top + stride + 1] = (yd + kd * (bytes[top + stride + 1]! - 16)) >> 16;
        bytes[colour] = (u + all * (bytes[colour]! - 128)) >> 18;
        bytes[colour + plane] = (v + all * (bytes[colour + plane]! - 128)) >> 18;
      }
    } else if (blocks >= LONG_RUN) {
      bytes.fill(ya >> 16, top, top + 2 * blocks);
      bytes.fill(ya >> 16, top + stride, top + stride + 2 * blocks);
      bytes.fill(u >> 18, colour, last);
      bytes.fill(v >> 18, colour + plane, last + plane);
    } else {
      for (; colour < last; colour++, top += 2) {
        bytes[top] = ya >> 16;
        bytes[top + 1] = yb >> 16;
        bytes[top + stride] = yc >> 16;
        bytes[top + stride + 1] = yd >> 16;
        bytes[colour] = u >> 18;
        bytes[colour + plane] = v >> 18;
      }
    }
  }
}
