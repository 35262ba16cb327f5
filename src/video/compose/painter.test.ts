import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boxOf, WIDE } from '../../overlay/geometry.js';
import { layer } from '../../overlay/layer.js';
import { WindowShadow } from '../film/backdrop.js';
import { layOut } from '../layout.js';
import { blankCanvas } from './bitmap.js';
import { Painter } from './painter.js';
import type { Frame } from './projector.js';
import { YuvFrame } from './yuv.js';

const layout = layOut({ width: 160, height: 96 }, 1);
const whole = boxOf(layout);
const filled = (name: string, colour: string, box = whole) =>
  layer(name, box, [], (pen) => {
    pen.fillStyle = colour;
    pen.fillRect(box.x, box.y, box.width, box.height);
  });

const tenths = (min: number, max: number) =>
  fc.integer({ min: 10 * min, max: 10 * max }).map((value) => value / 10);
/** A camera position, and a mark that the app puts on its page at the same moment. */
const moment = fc.record({
  scale: tenths(1, 2),
  inset: tenths(2, 12),
  x: fc.nat(150),
  y: fc.nat(90),
});

function frameOf({ scale, inset }: { scale: number; inset: number }): Frame {
  return {
    under: [filled('ground', '#248')],
    card: { x: inset, y: inset, width: 160 - 2 * inset, height: 96 - 2 * inset },
    radius: 6,
    app: { x: 80 - 80 * scale, y: 48 - 48 * scale, scale },
    inside: [filled('cursor', '#0008', { x: 5 * inset, y: 40, width: 9, height: 9 })],
    over: [],
  };
}

/** The largest difference from a plain redraw, in luma alone or in all planes. */
function error(painter: Painter, frame: Frame, samples: number): number {
  const redrawn = new YuvFrame(layout.width, layout.height);
  redrawn.patch(whole, { rgba: painter.paintApart(frame).data(), box: whole });
  return painter.yuv.bytes
    .subarray(0, samples)
    .reduce((most, value, at) => Math.max(most, Math.abs(value - redrawn.bytes[at]!)), 0);
}

it('shows in a camera move what a redraw would, and at rest exactly that', async () => {
  const mark = blankCanvas({ width: 7, height: 5 });
  mark.fillStyle = '#c21';
  mark.fillRect(0, 0, 6, 5);
  const png = mark.canvas.encodeSync('png');
  const property = fc.asyncProperty(
    fc.array(moment, { minLength: 3, maxLength: 6 }),
    async (all) => {
      const painter = new Painter(layout);
      for (const { x, y, ...view } of all) {
        const area = { x, y, width: 7, height: 5 };
        await painter.addShot({ kind: 'shot', at: 0, viewpoint: WIDE, area, png, detail: 1 });
        painter.paint(frameOf(view));
        // Skia weighs neighbours in sixteenths.
        expect(error(painter, frameOf(view), 160 * 96)).toBeLessThan(18);
      }
      const rest = frameOf(all.at(-1)!);
      painter.paint(rest);
      expect(painter.paint(rest)).toBe(false);
      expect(error(painter, rest, Infinity)).toBeLessThan(18);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

it('leaves no trace of a window with a shadow and a bar, or of translucent layers that overlap', () => {
  const shadow = new WindowShadow(30);
  const windowOf = (view: { scale: number; inset: number }, x: number, y: number): Frame => {
    const frame = frameOf(view);
    const card = frame.card!;
    return {
      ...frame,
      bar: 12,
      under: [filled('ground', '#9bd'), shadow.layer(card, 0.2)],
      inside: [filled('bar', '#ddd', { ...card, height: 12 }), ...frame.inside],
      over: [
        filled('across', '#0a08', { x: 0, y, width: 160, height: 4 }),
        filled('down', '#00a8', { x, y: 0, width: 4, height: 96 }),
      ],
    };
  };
  const property = fc.property(fc.array(moment, { minLength: 2, maxLength: 4 }), (all) => {
    const painter = new Painter(layout);
    for (const { x, y, ...view } of all) {
      for (const by of [0, 3, 20]) {
        const frame = windowOf(view, x + by, y - by);
        painter.paint(frame);
        expect(error(painter, frame, 160 * 96)).toBeLessThan(18);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});
