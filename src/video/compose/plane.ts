import type { Box } from '../../overlay/cues.js';

/** How many samples of a row are judged flat or not together. */
const BLOCK = 16;
const UNEVEN = -1;
/** Beyond this many samples, filling a run at once is faster. */
const LONG_RUN = 32;

/** One of a picture's three planes of samples. */
export interface Plane {
  samples: Uint8Array;
  width: number;
  height: number;
}

/** Along one axis, for each sample to write: the source's sample before it, and 256ths of the way on. */
function stepsOf(count: number, first: number, step: number, limit: number): Int32Array {
  const steps = new Int32Array(count);
  for (let at = 0; at < count; at++) {
    const place = Math.round(256 * (first + (at + 0.5) * step - 0.5));
    steps[at] = Math.max(0, Math.min(place, 256 * (limit - 1) - 1));
  }
  return steps;
}

const blockOf = (step: number): number => ((step >> 8) / BLOCK) | 0;

/**
 * Scales a plane bilinearly. Most of a page is flat colour, which it notes once and then fills in
 * without looking, so that a frame of a camera move costs a fraction of a redraw.
 */
export class PlaneScaler {
  private readonly blocks: number;
  /** For each block of each row: the value that it shares with its neighbours below and to the right. */
  private readonly flats: Int16Array;
  private readonly view: DataView;

  constructor(private readonly source: Plane) {
    this.blocks = Math.ceil(source.width / BLOCK);
    this.flats = new Int16Array(this.blocks * source.height).fill(UNEVEN);
    const { buffer, byteOffset, length } = source.samples;
    this.view = new DataView(buffer, byteOffset, length);
  }

  /** Call once an area of the source has changed. */
  review({ x, y, width, height }: Box): void {
    const { source, flats, blocks, view } = this;
    const stride = source.width | 0;
    const first = Math.floor(Math.max(0, x - 1) / BLOCK);
    // The last block has no neighbour to its right, and stays uneven.
    const end = Math.min(Math.ceil((x + width) / BLOCK), blocks - 1);
    const bottom = Math.min(y + height, source.height - 1);
    for (let row = Math.max(0, y - 1) | 0; row < bottom; row++) {
      for (let block = first; block < end; block++) {
        const at = row * stride + block * BLOCK;
        const value = view.getUint8(at + BLOCK);
        const four = Math.imul(value, 0x01010101);
        let odd = value ^ view.getUint8(at + stride + BLOCK);
        for (let word = at; odd === 0 && word < at + BLOCK; word += 4)
          odd = (four ^ view.getInt32(word, true)) | (four ^ view.getInt32(word + stride, true));
        flats[row * blocks + block] = odd === 0 ? value : UNEVEN;
      }
    }
  }

  /** Fills an area of `target`, in which the whole source would lie at `place`. */
  draw(target: Plane, area: Box, place: Box): void {
    const { source, blocks } = this;
    const [across, down] = [source.width / place.width, source.height / place.height];
    const xs = stepsOf(area.width, (area.x - place.x) * across, across, source.width);
    const ys = stepsOf(area.height, (area.y - place.y) * down, down, source.height);
    const starts = new Int32Array(blocks + 1).fill(xs.length);
    for (let x = 0, block = 0; x < xs.length; x++)
      while (block <= blockOf(xs[x]!)) starts[block++] = x;
    for (let y = 0; y < ys.length; y++)
      this.drawRow(ys[y]!, xs, starts, target.samples, ((area.y + y) * target.width + area.x) | 0);
  }

  /** @param starts For each block, the first sample to write from it. */
  private drawRow(
    y: number,
    xs: Int32Array,
    starts: Int32Array,
    target: Uint8Array,
    out: number,
  ): void {
    const { flats, view } = this;
    const below = this.source.width | 0;
    const top = Math.imul(y >> 8, below);
    const row = Math.imul(y >> 8, this.blocks);
    const share = y & 255;
    const last = blockOf(xs[xs.length - 1]!);
    for (let block = blockOf(xs[0]!); block <= last;) {
      const flat = flats[row + block]!;
      let x = starts[block]!;
      while (++block <= last && flats[row + block] === flat);
      const end = starts[block]!;
      if (flat === UNEVEN) {
        for (; x < end; x++) {
          const step = xs[x]!;
          const at = (top + (step >> 8)) | 0;
          // Both rows at once, each in half a word.
          const four = view.getUint16(at, true) | (view.getUint16((at + below) | 0, true) << 16);
          const left = four & 0xff00ff;
          const both = ((left << 8) + Math.imul(((four >> 8) & 0xff00ff) - left, step & 255)) | 0;
          const upper = both & 0xffff;
          target[(out + x) | 0] =
            ((upper << 8) + Math.imul((both >>> 16) - upper, share) + 0x8000) >> 16;
        }
      } else if (end - x > LONG_RUN) target.fill(flat, out + x, out + end);
      else for (; x < end; x++) target[(out + x) | 0] = flat;
    }
  }
}
