import { createCanvas, loadImage } from '@napi-rs/canvas';
import { contrast } from '../../overlay/brand.js';
import type { Logo } from '../../overlay/layers/chapter.js';

/** A vector logo is drawn this high, which is sharp in a 4K video. */
const VECTOR_HEIGHT = 400;
const SAMPLE = 48;

/** Decodes a PNG or SVG. One that would not stand out from `ground` gets a plate. */
export async function loadLogo(bytes: Uint8Array, ground: string): Promise<Logo> {
  const image = await loadImage(bytes);
  const ratio = image.width / image.height;
  if (!(ratio > 0 && ratio < Infinity)) throw new Error('it has no size');
  const isPng = bytes[0] === 0x89;
  if (!isPng) [image.width, image.height] = [Math.round(VECTOR_HEIGHT * ratio), VECTOR_HEIGHT];

  const pen = createCanvas(SAMPLE, SAMPLE).getContext('2d');
  pen.drawImage(image, 0, 0, SAMPLE, SAMPLE);
  const { data } = pen.getImageData(0, 0, SAMPLE, SAMPLE);
  let [inked, faint] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3]! < 128) continue;
    inked++;
    if (contrast(`rgb(${data[at]} ${data[at + 1]} ${data[at + 2]})`, ground) < 2) faint++;
  }
  const plate = contrast('#ffffff', ground) > 2 ? '#ffffff' : '#16161c';
  // One that fills its box brings its own ground.
  const isLost = faint > inked / 4 && inked < 0.9 * SAMPLE ** 2;
  return { image, ratio, plate: isLost ? plate : undefined };
}
