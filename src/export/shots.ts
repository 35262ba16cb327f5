import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { createCanvas, loadImage, type Canvas } from '@napi-rs/canvas';
import type { Box } from '../overlay/cues.js';
import { centreOf, contains, grow, around, intersection, union } from '../overlay/geometry.js';
import { notePlaces } from '../overlay/layers/note.js';
import { snapOut } from '../video/boxes.js';
import { draw, lookOf } from './draw.js';
import type { Files } from './formats.js';
import type { Mark, Still, Story } from './story.js';

/** Two runs may round a shadow or a curve's edge differently, by this much of 255. */
const NOISE = 3;
const RING_GAP = 5;
const NOTE_MARGIN = 14;

/** The part to keep. It grows where a note has no room inside, since half a note says nothing. */
function framing(story: Story, { photo, area, ring }: Still): { area: Box; ring?: Mark } {
  if (!ring || !intersection(ring.box, area)) return { area };
  if (!ring.note || contains(area, photo.area)) return { area, ring };
  if (!contains(area, around(centreOf(ring.box), 0)))
    return { area, ring: { ...ring, note: undefined } };
  const look = lookOf(story);
  const places = notePlaces(look, grow(ring.box, RING_GAP * Math.max(1, look.unit)), ring.note);
  const { box, side } = places.find((it) => contains(area, grow(it.box, 6))) ?? places[0]!;
  const grown = contains(area, grow(box, 6)) ? area : union(area, grow(box, NOTE_MARGIN));
  return { area: snapOut(grown, 1, photo.area)!, ring: { ...ring, note: { ...ring.note, side } } };
}

async function looksAlike(png: Buffer, canvas: Canvas): Promise<boolean> {
  const image = await loadImage(png).catch(() => undefined);
  if (image?.width !== canvas.width || image.height !== canvas.height) return false;
  const old = createCanvas(image.width, image.height);
  old.getContext('2d').drawImage(image, 0, 0);
  const [before, now] = [old.data(), canvas.data()];
  return before.equals(now) || before.every((value, at) => Math.abs(value - now[at]!) <= NOISE);
}

/** A PNG for each still. Where `dir` holds the same picture already, it is that file's bytes. */
export async function shots(story: Story, dir: string): Promise<Files> {
  const files: Files = new Map();
  for (const still of story.moments.filter((moment) => moment.kind === 'still')) {
    const { area, ring } = framing(story, still);
    const name = `${still.name}.png`;
    const canvas = await draw(story, still.photo, area, ring && [ring]);
    const old = await readFile(path.join(dir, name)).catch(() => undefined);
    files.set(name, old && (await looksAlike(old, canvas)) ? old : await canvas.encode('png'));
  }
  return files;
}
