import type { Box } from '../../overlay/cues.js';

/** How many samples of a row are judged flat or not together. */
const BLOCK = 16;
const UNEVEN = -1;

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

/**
 * Scales a plane bilinearly. Most of a page is flat colour, which it notes once and then fills in
 * without looking, so that a frame of a camera move costs a fraction of a redraw.
 */
export class PlaneScaler {
  private readonly blocks: number;
  /** For each block of each row: the value that it shares with its neighbours below and to the right. */
  private readonly flats: Int16Array;

  constructor(private readonly source: Plane) {
    this.blocks = Math.ceil(source.width / BLOCK);
    this.flats = new Int16Array(this.blocks * source.height).fill(UNEVEN);
  }

  /** Call once an area of the source has changed. */
  review({ x, y, width, height }: Box): void {
    const { source, flats, blocks } = this;
    const { samples, width: stride } = source;
    const [first, end] = [Math.floor(Math.max(0, x - 1) / BLOCK), Math.ceil((x + width) / BLOCK)];
    for (let row = Math.max(0, y - 1); row < Math.min(y + height, source.height - 1); row++) {
      for (let block = first; block < end; block++) {
        let at = row * stride + block * BLOCK;
        const last = Math.min(at + BLOCK, (row + 1) * stride - 1);
        const value = samples[at]!;
        while (at <= last && samples[at] === value && samples[at + stride] === value) at++;
        flats[row * blocks + block] = at > last ? value : UNEVEN;
      }
    }
  }

  /** Fills an area of `target`, in which the whole source would lie at `place`. */
  draw(target: Plane, area: Box, place: Box): void {
    const { source, flats, blocks } = this;
    const [across, down] = [source.width / place.width, source.height / place.height];
    const xs = stepsOf(area.width, (area.x - place.x) * across, across, source.width);
    const ys = stepsOf(area.height, (area.y - place.y) * down, down, source.height);
    const blockAt = (x: number): number => Math.floor((xs[x]! >> 8) / BLOCK);
    // The first sample to write from each block.
    const starts = new Int32Array(blocks + 1).fill(area.width);
    for (let x = 0, block = 0; x < area.width; x++) while (block <= blockAt(x)) starts[block++] = x;
    const [first, last] = [blockAt(0), blockAt(area.width - 1)];

    for (let y = 0; y < area.height; y++) {
      const row = ys[y]! >> 8;
      const share = ys[y]! & 255;
      const out = ((area.y + y) * target.width + area.x) | 0;
      for (let block = first; block <= last;) {
        const flat = flats[row * blocks + block]!;
        const from = starts[block]!;
        while (++block <= last && flats[row * blocks + block] === flat);
        const to = starts[block]!;
        if (flat === UNEVEN) blend(source, row, share, xs, from, to, target.samples, out);
        else target.samples.fill(flat, out + from, out + to);
      }
    }
  }
}

/** Writes the samples `from` up to `to` of the row that lies `share` 256ths below the source's `row`. */
function blend(
  { samples, width }: Plane,
  row: number,
  share: number,
  xs: Int32Array,
  from: number,
  to: number,
  target: Uint8Array,
  out: number,
): void {
  const below = width | 0;
  const top = Math.imul(row, below);
  const rest = 256 - share;
  for (let x = from; x < to; x++) {
    const step = xs[x]!;
    const at = (top + (step >> 8)) | 0;
    const left = Math.imul(samples[at]!, rest) + Math.imul(samples[at + below]!, share);
    const right = Math.imul(samples[at + 1]!, rest) + Math.imul(samples[at + below + 1]!, share);
    target[out + x] = ((left << 8) + Math.imul(right - left, step & 255) + 0x8000) >> 16;
  }
}
