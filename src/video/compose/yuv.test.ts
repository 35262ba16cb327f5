import fc from 'fast-check';
import { expect, it } from 'vitest';
import { YuvFrame } from './yuv.js';

const colour = fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255));
const lumaOf = ([r, g, b]: number[]): number => 0.2126 * r! + 0.7152 * g! + 0.0722 * b!;

it('converts a patch by the formulas of BT.709, and touches nothing else', () => {
  // Few colours, so that flat blocks and repeats turn up.
  const patches = fc
    .tuple(colour, colour)
    .chain((palette) => fc.array(fc.constantFrom(...palette), { minLength: 12, maxLength: 12 }));
  fc.assert(
    fc.property(patches, (pixels) => {
      const frame = new YuvFrame(8, 4);
      const rgba = new Uint8ClampedArray(pixels.flatMap((pixel) => [...pixel, 255]));
      const box = { x: 2, y: 2, width: 6, height: 2 };
      frame.patch(box, { rgba, box });
      const wanted = new Array<number>(48).fill(0);
      pixels.forEach((pixel, index) => {
        const [x, y] = [2 + (index % 6), 2 + Math.floor(index / 6)];
        wanted[y * 8 + x] = 16 + (lumaOf(pixel) * 219) / 255;
        wanted[36 + (x >> 1)]! += (128 + ((pixel[2] - lumaOf(pixel)) / 1.8556) * (224 / 255)) / 4;
        wanted[44 + (x >> 1)]! += (128 + ((pixel[0] - lumaOf(pixel)) / 1.5748) * (224 / 255)) / 4;
      });
      wanted.forEach((value, at) => expect(Math.abs(frame.bytes[at]! - value)).toBeLessThan(0.52));
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('converts a run of flat colour, long or short, as it does each block alone', () => {
  const run = fc.tuple(colour, fc.integer({ min: 1, max: 120 }));
  fc.assert(
    fc.property(fc.array(run, { minLength: 1, maxLength: 5 }), (runs) => {
      const row = runs.flatMap(([pixel, length]) => Array.from({ length }, () => [...pixel, 255]));
      const box = { x: 0, y: 0, width: row.length, height: 2 };
      const source = { rgba: new Uint8Array([...row, ...row].flat()), box };
      const width = row.length & ~1;
      const [together, apart] = [new YuvFrame(width + 2, 4), new YuvFrame(width + 2, 4)];
      together.patch({ ...box, width }, source);
      for (let x = 0; x < width; x += 2) apart.patch({ ...box, x, width: 2 }, source);
      expect(together.bytes).toEqual(apart.bytes);
    }),
    { seed: 1 },
  );
});

it('lays a translucent colour over another as if they had been mixed first', () => {
  const box = { x: 0, y: 0, width: 2, height: 2 };
  const layOn = (frame: YuvFrame, pixel: number[]): YuvFrame => {
    frame.patch(box, { rgba: new Uint8ClampedArray([pixel, pixel, pixel, pixel].flat()), box });
    return frame;
  };
  fc.assert(
    fc.property(colour, colour, fc.nat(255), (under, over, alpha) => {
      const premultiplied = over.map((value) => Math.round((value * alpha) / 255));
      const mixed = under.map((value, at) => premultiplied[at]! + value * (1 - alpha / 255));
      const laid = layOn(layOn(new YuvFrame(2, 2), [...under, 255]), [...premultiplied, alpha]);
      layOn(new YuvFrame(2, 2), [...mixed, 255]).bytes.forEach((value, at) =>
        expect(Math.abs(laid.bytes[at]! - value)).toBeLessThanOrEqual(1),
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});
