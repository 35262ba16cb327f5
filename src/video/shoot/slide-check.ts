import type { Box } from '../../overlay/cues.js';
import { boxOf, grow } from '../../overlay/geometry.js';
import { outside, snapIn, snapOut } from '../boxes.js';
import type { Scroll } from '../page/report.js';
import { landings, raised } from '../slide.js';
import { decodeScan, SCAN_DENSITY, type Scan } from './change-scanner.js';

/** In CSS pixels: how far a scroll must go to show anything, and goes between checks. A slow moment counts as a `stride`. */
const CHECK = { least: 8, every: 400, stride: 14 };
/** Of 255: what antialiasing and dithering may differ by. */
const TOLERANCE = 12;
/** A few pixels may be a caret, or a corner that is smoothed another way. */
const MOST_WRONG = 12;
/** A scan's pixel covers this many CSS pixels each way. */
const CELL = 1 / SCAN_DENSITY;
/** No scan has a transparent pixel. */
const UNKNOWN = 0;

/** Holds the slides of one scroll against the page: it moves a scan as they say, and compares that with a later one. */
export class SlideCheck {
  /** With a row for each CSS pixel, so that it can move by an odd number. */
  private expected?: Scan;
  private offset = 0;
  private dueIn = 0;
  private hasFailed = false;

  /** Something else has changed the picture. */
  interrupt(): void {
    this.expected = undefined;
  }

  async allows(scroll: Scroll, scan: () => Promise<Buffer | undefined>): Promise<boolean> {
    if (this.hasFailed) return false;
    const { expected } = this;
    if (expected) move(expected, scroll);
    this.dueIn -= Math.max(CHECK.stride, Math.abs(scroll.by));
    this.offset += scroll.by;
    const compares = expected && this.offset % CELL === 0 && Math.abs(this.offset) >= CHECK.least;
    if (this.dueIn > 0 || (expected && !compares && this.dueIn > -CHECK.every)) return true;
    const png = await scan();
    if (!png) return false;
    const seen = await decodeScan(png);
    if (compares) this.hasFailed = countWrong(expected, seen) > MOST_WRONG;
    [this.expected, this.offset, this.dueIn] = [stretched(seen), 0, compares ? CHECK.every : 0];
    return !this.hasFailed;
  }
}

function move({ pixels, width }: Scan, { view, by, kept, damage }: Scroll): void {
  const whole = boxOf({ width, height: pixels.length / width });
  const inScan = (box: Box): Box => ({ ...box, x: box.x / CELL, width: box.width / CELL });
  const eachRow = (box: Box | null, visit: (from: number, to: number) => void): void => {
    for (let row = 0; box && row < box.height; row++) {
      const from = (box.y + row) * width + box.x;
      visit(from, from + box.width);
    }
  };
  const [old, way] = [pixels.slice(), Math.round(by) * width];
  const slide = {
    view: snapIn(inScan(view), 1, whole) ?? whole,
    by: Math.round(by),
    kept: kept.flatMap((box) => snapOut(inScan(box), 1, whole) ?? []),
  };
  for (const part of landings(slide)) {
    eachRow(part, (from, to) => pixels.set(old.subarray(from + way, to + way), from));
  }
  // A pixel on an edge is partly of each side.
  const edges = [view, ...kept].flatMap((box) => outside(box, grow(box, 0.5)));
  for (const box of [...damage, ...edges, ...edges.map((edge) => raised(edge, by))]) {
    eachRow(snapOut(inScan(grow(box, CELL)), 1, whole), (from, to) =>
      pixels.fill(UNKNOWN, from, to),
    );
  }
}

function stretched({ pixels, width }: Scan): Scan {
  const rows = new Uint32Array(pixels.length * CELL);
  for (let row = 0; row * width < rows.length; row++) {
    const from = Math.floor(row / CELL) * width;
    rows.set(pixels.subarray(from, from + width), row * width);
  }
  return { pixels: rows, width };
}

function differ(a: number, b: number): boolean {
  const gap = (shift: number): number => Math.abs(((a >> shift) & 255) - ((b >> shift) & 255));
  return Math.max(gap(0), gap(8), gap(16)) > TOLERANCE;
}

function countWrong(expected: Scan, { pixels, width }: Scan): number {
  let wrong = 0;
  for (let at = 0; at < pixels.length; at++) {
    const pixel = expected.pixels[at + Math.floor(at / width) * (CELL - 1) * width] ?? UNKNOWN;
    if (pixel !== UNKNOWN && pixel !== pixels[at] && differ(pixel, pixels[at]!)) wrong++;
  }
  return wrong;
}
