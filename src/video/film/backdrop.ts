import { createCanvas, type Canvas } from '@napi-rs/canvas';
import type { Viewport } from '../../demo/demo.js';
import type { Box } from '../../overlay/cues.js';
import { clamp, grow } from '../../overlay/geometry.js';
import { layer } from '../../overlay/layer.js';
import { scaleBox, snapOut } from '../boxes.js';
import type { PlaneLayer } from '../compose/projector.js';
import type { YuvFrame } from '../compose/yuv.js';

/** A gradient with a soft light in a corner, whose `glow` is `#rrggbb`. It never moves, so it costs the encoder nothing. */
export function paintBackdrop(
  { width, height }: Viewport,
  colors: string[],
  glow?: string,
): Canvas {
  const pen = createCanvas(width, height).getContext('2d');
  const gradient = pen.createLinearGradient(0, 0, width * 0.7, height * 1.15);
  colors.forEach((color, index) => gradient.addColorStop(index / (colors.length - 1 || 1), color));
  pen.fillStyle = colors.length > 1 ? gradient : colors[0]!;
  pen.fillRect(0, 0, width, height);
  if (!glow) return pen.canvas;
  const [x, y] = [width, 0];
  const light = pen.createRadialGradient(x, y, 0, x, y, Math.max(width, height) * 0.7);
  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    light.addColorStop(
      share,
      glow +
        Math.round(235 * (1 - share) ** 2)
          .toString(16)
          .padStart(2, '0'),
    );
  }
  pen.fillStyle = light;
  pen.fillRect(0, 0, width, height);
  return pen.canvas;
}

/** In pixels of the design size. */
const SHADOW = { blur: 44, drop: 14, reach: 64, corner: 150 };

/** What black is in each plane of a frame. */
const BLACK = [16, 128, 128];

/** The shadow of a window of any size, stretched from one that is blurred once. */
export class WindowShadow {
  private sample?: { unit: number; corner: number; canvas: Canvas; alphas: Uint8Array };

  constructor(private readonly radius: number) {}

  /** `card` is in pixels of the video, of which `unit` make one of the design size. */
  layer(card: Box, unit: number): PlaneLayer {
    const { corner, canvas, alphas } = this.sampleAt(unit);
    const side = canvas.width;
    const bounds = grow({ ...card, y: card.y + SHADOW.drop * unit }, SHADOW.reach * unit);
    const cuts = (from: number, length: number): number[] => {
      const end = Math.min(corner, length / 2);
      return [from, from + end, from + length - end, from + length].map(Math.round);
    };
    const [xs, ys] = [cuts(bounds.x, bounds.width), cuts(bounds.y, bounds.height)];
    const own = [0, corner, side - corner, side];
    const span = (at: number[], index: number): [number, number] => [
      at[index]!,
      at[index + 1]! - at[index]!,
    ];
    /** Along one axis: which of the sample's pixels lie under `count` samples that are `step` pixels wide. */
    const sampled = (at: number[], first: number, count: number, step: number): Int32Array => {
      const found = new Int32Array(count);
      for (let index = 0; index < count; index++) {
        const place = (first + index + 0.5) * step;
        const part = place < at[1]! ? 0 : place < at[2]! ? 1 : 2;
        const share = (place - at[part]!) / (at[part + 1]! - at[part]!);
        found[index] = clamp(own[part]! + share * (own[part + 1]! - own[part]!), 0, side - 1);
      }
      return found;
    };
    const drawn = layer('shadow', grow(bounds, 1), [], (pen) => {
      for (const part of [0, 1, 2, 3, 5, 6, 7, 8]) {
        const [column, row] = [part % 3, Math.floor(part / 3)];
        const [[sx, sw], [sy, sh]] = [span(own, column), span(own, row)];
        const [[x, width], [y, height]] = [span(xs, column), span(ys, row)];
        pen.drawImage(canvas, sx, sy, sw, sh, x, y, width, height);
      }
    });
    const paintPlanes = ({ planes }: YuvFrame, within: Box): void => {
      const area = snapOut(bounds, 2, within);
      if (!area) return;
      const lookups = [1, 2].map((step) => {
        const { x, y, width, height } = scaleBox(area, 1 / step);
        return { x, y, columns: sampled(xs, x, width, step), rows: sampled(ys, y, height, step) };
      });
      planes.forEach(({ samples, width }, index) => {
        const { x, y, columns, rows } = lookups[Math.min(index, 1)]!;
        const view = new DataView(samples.buffer, samples.byteOffset, samples.length);
        for (let row = 0; row < rows.length; row++)
          darken(
            view,
            ((y + row) * width + x) | 0,
            BLACK[index]!,
            alphas,
            rows[row]! * side,
            columns,
          );
      });
    };
    return { ...drawn, paintPlanes };
  }

  private sampleAt(unit: number): NonNullable<WindowShadow['sample']> {
    if (this.sample?.unit === unit) return this.sample;
    const [corner, reach] = [Math.round(SHADOW.corner * unit), SHADOW.reach * unit];
    const side = 2 * corner + 2;
    const canvas = createCanvas(side, side);
    const pen = canvas.getContext('2d');
    pen.shadowColor = 'rgba(0, 0, 0, 0.42)';
    pen.shadowBlur = SHADOW.blur * unit;
    // Only the shadow falls on the canvas.
    pen.shadowOffsetX = side;
    pen.roundRect(reach - side, reach, side - 2 * reach, side - 2 * reach, this.radius * unit);
    pen.fill();
    const alphas = canvas.data().filter((_, at) => at % 4 === 3);
    return (this.sample = { unit, corner, canvas, alphas });
  }
}

/** Moves a row of samples towards `black`, by the `alphas` at these `columns` from `start` on. */
function darken(
  samples: DataView,
  from: number,
  black: number,
  alphas: Uint8Array,
  start: number,
  columns: Int32Array,
): void {
  const count = columns.length;
  for (let x = 0; x < count;) {
    const alpha = alphas[start + columns[x]!]!;
    const kept = 256 - alpha;
    const added = alpha * black + 128;
    // Along an edge the shade is even, so four samples go at once, two in each half of a word.
    if (x + 3 < count && alphas[start + columns[x + 3]!] === alpha) {
      const four = samples.getInt32(from + x, true);
      const twice = added | (added << 16);
      const even = (Math.imul(four & 0xff00ff, kept) + twice) >> 8;
      const odd = Math.imul((four >> 8) & 0xff00ff, kept) + twice;
      samples.setInt32(from + x, (even & 0xff00ff) | (odd & ~0xff00ff), true);
      x += 4;
    } else {
      samples.setUint8(from + x, (samples.getUint8(from + x) * kept + added) >> 8);
      x++;
    }
  }
}
