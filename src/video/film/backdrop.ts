import { createCanvas, type Canvas } from '@napi-rs/canvas';
import type { Viewport } from '../../demo/demo.js';
import type { Box } from '../../overlay/cues.js';
import { grow } from '../../overlay/geometry.js';
import { layer, type Layer } from '../../overlay/layer.js';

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

/** The shadow of a window of any size, stretched from one that is blurred once. */
export class WindowShadow {
  private readonly sample: Canvas;

  constructor(radius: number) {
    const { blur, reach, corner } = SHADOW;
    const side = 2 * corner + 2;
    const pen = createCanvas(side, side).getContext('2d');
    pen.shadowColor = 'rgba(0, 0, 0, 0.42)';
    pen.shadowBlur = blur;
    // Only the shadow falls on the canvas.
    pen.shadowOffsetX = side;
    pen.roundRect(reach - side, reach, side - 2 * reach, side - 2 * reach, radius);
    pen.fill();
    this.sample = pen.canvas;
  }

  /** `card` is in pixels of the video, of which `unit` make one of the design size. */
  layer(card: Box, unit: number): Layer {
    const { drop, reach, corner } = SHADOW;
    const bounds = grow({ ...card, y: card.y + drop * unit }, reach * unit);
    const cuts = (from: number, length: number): number[] => {
      const end = Math.min(corner * unit, length / 2);
      return [from, from + end, from + length - end, from + length].map(Math.round);
    };
    const [xs, ys] = [cuts(bounds.x, bounds.width), cuts(bounds.y, bounds.height)];
    const own = [0, corner, corner + 2, 2 * corner + 2];
    const span = (at: number[], index: number): [number, number] => [
      at[index]!,
      at[index + 1]! - at[index]!,
    ];
    return layer('shadow', grow(bounds, 1), [], (pen) => {
      for (const part of [0, 1, 2, 3, 5, 6, 7, 8]) {
        const [column, row] = [part % 3, Math.floor(part / 3)];
        const [[sx, sw], [sy, sh]] = [span(own, column), span(own, row)];
        const [[x, width], [y, height]] = [span(xs, column), span(ys, row)];
        pen.drawImage(this.sample, sx, sy, sw, sh, x, y, width, height);
      }
    });
  }
}
