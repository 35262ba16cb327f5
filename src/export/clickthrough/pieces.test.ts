import { createCanvas } from '@napi-rs/canvas';
import { expect, it } from 'vitest';
import { boxOf } from '../../overlay/geometry.js';
import { DEFAULT_THEME } from '../../overlay/look.js';
import { EMPTY_SURVEY } from '../../video/survey.js';
import type { Files } from '../formats.js';
import { Pieces } from './pieces.js';

const viewport = { width: 480, height: 384 };

/** Noise, which weighs what a much larger page of text does. */
function photoOf(seed: number, dot = false) {
  const pen = createCanvas(viewport.width, viewport.height).getContext('2d');
  const image = pen.createImageData(viewport.width, viewport.height);
  image.data.forEach((_, at) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    image.data[at] = at % 4 === 3 ? 255 : seed >>> 24;
  });
  pen.putImageData(image, 0, 0);
  if (dot) pen.fillRect(100, 200, 2, 2);
  return { png: pen.canvas.toBuffer('image/png'), area: boxOf(viewport), survey: EMPTY_SURVEY };
}

const start = () => new Pieces({ viewport, density: 1, theme: DEFAULT_THEME });

it('keeps only what has changed on a page', async () => {
  const pieces = start();
  const pictures = [];
  for (const photo of [photoOf(1), photoOf(1, true), photoOf(1, true), photoOf(2)])
    pictures.push(await pieces.add(photo));
  expect(pictures).toEqual([[0], [0, 1], [0, 1], [2]]);
  const [, change] = await pieces.finish(new Map(), 3);
  expect(change).toMatchObject({ x: 90, y: 186, width: 60, height: 60 });
});

it('holds 15 steps of heavy pages under 1 MB, and the first two under 180 KB', async () => {
  const [pieces, files]: [Pieces, Files] = [start(), new Map()];
  for (let step = 0; step <= 15; step++) await pieces.add(photoOf(step));
  const weights = (await pieces.finish(files, 15)).map(({ file }) => files.get(file)!.length);
  expect(weights[0]! + weights[1]!).toBeLessThan(180_000);
  expect(weights.reduce((sum, one) => sum + one)).toBeLessThan(950_000);
});
