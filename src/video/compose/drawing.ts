import { createCanvas, type SKRSContext2D } from '@napi-rs/canvas';
import type { Box } from '../../overlay/cues.js';
import { intersection } from '../../overlay/geometry.js';
import type { Layer } from '../../overlay/layer.js';
import { clipTo } from '../../overlay/shapes.js';
import { stripsOf, without } from '../boxes.js';
import { coreOf } from './card.js';
import type { Frame } from './projector.js';
import type { YuvFrame } from './yuv.js';

/** A canvas of up to this many pixels stays in the processor's cache, and in memory that is used again. */
const STRIP = 2 ** 18;

export function paintLayers(pen: SKRSContext2D, layers: Layer[], within: Box): void {
  pen.save();
  clipTo(pen, within);
  for (const layer of layers) if (intersection(layer.bounds, within)) layer.paint(pen);
  pen.restore();
}

/** Paints what shows of the card in `area`, part by part, as only its rim needs the costly rounded clip. */
export function paintInCard(
  pen: SKRSContext2D,
  area: Box,
  frame: Frame,
  paint: (part: Box) => void,
): void {
  const { card, radius } = frame;
  const core = coreOf(frame, area);
  for (const part of [...without(core, area), ...(core ? [core] : [])]) {
    if (!card || !intersection(card, part)) continue;
    pen.save();
    clipTo(pen, part);
    if (part !== core) clipTo(pen, card, radius);
    paint(part);
    pen.restore();
  }
}

export function paintOverlay(pen: SKRSContext2D, area: Box, frame: Frame): void {
  paintInCard(pen, area, frame, (part) => paintLayers(pen, frame.inside, part));
  paintLayers(pen, frame.over, area);
}

/**
 * Lays what `paint` draws over an area of `target`. Reading any pixel of a canvas that has been
 * drawn on costs a copy of all of it, so one that held the whole frame would be slow for a cursor.
 */
export function layOver(
  target: YuvFrame,
  area: Box,
  paint: (pen: SKRSContext2D, box: Box) => void,
): void {
  for (const box of stripsOf(area, STRIP)) {
    const canvas = createCanvas(box.width, box.height);
    const pen = canvas.getContext('2d');
    pen.translate(-box.x, -box.y);
    paint(pen, box);
    target.patch(box, { rgba: canvas.data(), box });
    // Frees its pixels now, and its copy of the bitmap, which the collector knows nothing of.
    canvas.width = 1;
  }
}
