import { createHash } from 'node:crypto';
import { createCanvas, loadImage, type SKRSContext2D } from '@napi-rs/canvas';
import type { Page } from 'playwright';
import type { Viewport } from '../../src/demo/demo.js';
import type { Box } from '../../src/overlay/cues.js';
import type { Layer } from '../../src/overlay/layer.js';

export { measure } from '../../src/video/compose/fonts.js';

export type Color = (rgba: number[]) => boolean;

function render({ width, height }: Viewport, paint: (pen: SKRSContext2D) => void) {
  const pen = createCanvas(width, height).getContext('2d');
  paint(pen);
  return pen.getImageData(0, 0, width, height);
}

/** The box around all pixels of a colour. */
function inkOf({ data, width }: ReturnType<typeof render>, wanted?: Color): Box | null {
  let [left, top, right, bottom] = [Infinity, Infinity, -1, -1];
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3] === 0 || (wanted && !wanted([data[at]!, data[at + 1]!, data[at + 2]!])))
      continue;
    const x = (at / 4) % width;
    bottom = Math.floor(at / 4 / width);
    if (x < left) left = x;
    if (x > right) right = x;
    if (bottom < top) top = bottom;
  }
  return right < 0 ? null : { x: left, y: top, width: right + 1 - left, height: bottom + 1 - top };
}

export function painted(layer: Layer, viewport: Viewport, wanted?: Color) {
  const image = render(viewport, (pen) => layer.paint(pen));
  return { ink: inkOf(image, wanted), digest: createHash('md5').update(image.data).digest('hex') };
}

export function pixelsOf(viewport: Viewport, paint: (pen: SKRSContext2D) => void) {
  const { data, width } = render(viewport, paint);
  return (x: number, y: number): number[] => {
    const at = 4 * (Math.floor(y) * width + Math.floor(x));
    return [...data.subarray(at, at + 4)];
  };
}

/** Where a colour shows in a picture of a page. */
async function inkIn(picture: Buffer, wanted: Color): Promise<Box | null> {
  const image = await loadImage(picture);
  return inkOf(
    render(image, (pen) => pen.drawImage(image, 0, 0)),
    wanted,
  );
}

export async function inkOn(page: Page, wanted: Color): Promise<Box | null> {
  return inkIn(await page.screenshot({ caret: 'initial' }), wanted);
}

function near(...color: number[]): Color {
  return (rgba) => color.every((part, index) => Math.abs(part - rgba[index]!) < 14);
}

export const SUBTITLE_YELLOW = near(0xff, 0xdf, 0x52);
export const TOUR_BLUE = near(0x25, 0x63, 0xeb);
export const RING_RED = near(0xf4, 0x3f, 0x4e);
export const NOTE_RED = near(0xde, 0x24, 0x3c);
export const CARD_BLACK = near(0x0e, 0x0e, 0x12);
export const PURE_BLUE = near(0, 0, 255);
