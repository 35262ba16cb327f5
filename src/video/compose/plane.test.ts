import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boxOf, clamp } from '../../overlay/geometry.js';
import { PlaneScaler, type Plane } from './plane.js';

const planeOf = (width: number, height: number, value: number): Plane => ({
  samples: new Uint8Array(width * height).fill(value),
  width,
  height,
});

/** `x` and `y` count from the middle of the first sample. */
function bilinear({ samples, width, height }: Plane, x: number, y: number): number {
  const at = (column: number, row: number): number =>
    samples[clamp(row, 0, height - 1) * width + clamp(column, 0, width - 1)]!;
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const along = (row: number): number =>
    at(left, row) + (at(left + 1, row) - at(left, row)) * (x - left);
  return along(top) + (along(top + 1) - along(top)) * (y - top);
}

it('scales bilinearly, also where a mark has spoiled flat colour', () => {
  const mark = fc.record({ x: fc.nat(96), y: fc.nat(5), value: fc.nat(255) });
  const scale = fc.double({ min: 0.5, max: 3, noNaN: true });
  fc.assert(
    fc.property(fc.array(mark), scale, fc.nat(255), (marks, scale, ground) => {
      const source = planeOf(97, 6, ground);
      const scaler = new PlaneScaler(source);
      scaler.review(boxOf(source));
      for (const { x, y, value } of marks) {
        source.samples[y * source.width + x] = value;
        scaler.review({ x, y, width: 1, height: 1 });
      }
      const target = planeOf(Math.floor(97 * scale), Math.floor(6 * scale), 0);
      scaler.draw(target, boxOf(target), { x: 0, y: 0, width: 97 * scale, height: 6 * scale });
      const errors = Array.from(target.samples, (value, at) => {
        const [x, y] = [at % target.width, Math.floor(at / target.width)];
        return Math.abs(value - bilinear(source, (x + 0.5) / scale - 0.5, (y + 0.5) / scale - 0.5));
      });
      // Places are kept in 256ths, along each axis.
      expect(Math.max(...errors)).toBeLessThan(2.5);
    }),
    { seed: 1, numRuns: 300 },
  );
});
