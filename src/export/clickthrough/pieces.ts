import { createCanvas, type Canvas } from '@napi-rs/canvas';
import type { Box } from '../../overlay/cues.js';
import { areaOf, boxOf, grow } from '../../overlay/geometry.js';
import { mergeBoxes, scaleBox, snapOut } from '../../video/boxes.js';
import { draw, type Setting } from '../draw.js';
import type { Files } from '../formats.js';
import { addPicture } from '../publish.js';
import type { Photo } from '../story.js';
import type { Picture, Piece } from './deck.js';

/** In pixels: a whole number of CSS pixels at each density, and of WebP's blocks. */
const TILE = 48;
/** A file and its request weigh about as much as this many more pixels. */
const PIECE_OVERHEAD = 40_000;
/** Beyond this share of the page, or this many files, a change is a whole picture. */
const MOST = { share: 0.6, pieces: 16 };
/** In bytes. The first two pictures load with the page. */
const WEIGHT = { perStep: 58_000, leastSteps: 15, opening: 80_000 };
/** From the finest down, each with about what it weighs beside the first. */
const GRADES = [
  { scale: 1, quality: 80, weight: 1 },
  { scale: 1, quality: 62, weight: 0.8 },
  { scale: 5 / 6, quality: 58, weight: 0.62 },
  { scale: 2 / 3, quality: 60, weight: 0.46 },
  { scale: 2 / 3, quality: 35, weight: 0.35 },
  { scale: 2 / 3, quality: 12, weight: 0.25 },
  { scale: 1 / 2, quality: 12, weight: 0.16 },
  { scale: 1 / 3, quality: 12, weight: 0.08 },
];

/** A part of a photo, in its pixels. */
interface Cutting {
  photo: Photo;
  box: Box;
  isOpening: boolean;
  grade: number;
  webp?: Buffer;
}

function changedBoxes(before: Buffer, after: Buffer, whole: Box): Box[] {
  const boxes: Box[] = [];
  const differs = (y: number, x: number, width: number): boolean => {
    const [from, to] = [
      4 * (y * whole.width + x),
      4 * (y * whole.width + Math.min(whole.width, x + width)),
    ];
    return before.compare(after, from, to, from, to) !== 0;
  };
  for (let y = 0; y < whole.height; y += TILE) {
    const all = Array.from({ length: Math.min(TILE, whole.height - y) }, (_, row) => y + row);
    const rows = all.filter((row) => differs(row, 0, whole.width));
    for (let x = 0; x < whole.width && rows.length > 0; x += TILE) {
      if (rows.some((row) => differs(row, x, TILE)))
        boxes.push({ x, y, width: TILE, height: TILE });
    }
  }
  // The margin keeps a piece's soft edge off what has changed.
  return mergeBoxes(boxes, PIECE_OVERHEAD).map((box) => snapOut(grow(box, 1), 6, whole)!);
}

function encode(canvas: Canvas, { box, grade }: Cutting): Promise<Buffer> {
  const { scale, quality } = GRADES[grade]!;
  const [width, height] = [Math.ceil(box.width * scale), Math.ceil(box.height * scale)];
  const pen = createCanvas(width, height).getContext('2d');
  pen.imageSmoothingQuality = scale < 1 ? 'high' : 'low';
  pen.drawImage(canvas, box.x, box.y, box.width, box.height, 0, 0, width, height);
  return pen.canvas.encode('webp', quality);
}

/** The first grade that takes a picture down to this share of its weight. */
function gradeFor(grade: number, share: number): number {
  const found = GRADES.findIndex(({ weight }) => weight <= GRADES[grade]!.weight * share);
  return found < 0 ? GRADES.length - 1 : found;
}

/** Turns photos into few, light files: after a whole page, only what changes on it. */
export class Pieces {
  private readonly cuttings: Cutting[] = [];
  private readonly pictures = new Map<Photo, Picture>();
  private readonly encoding: Promise<unknown>[] = [];
  private last?: { pixels: Buffer; picture: Picture };
  /** What the pages so far suggest, so that few pictures are encoded twice. */
  private grade = 0;

  constructor(private readonly setting: Setting) {}

  /** Photos come in the order in which they show. */
  async add(photo: Photo): Promise<Picture> {
    const known = this.pictures.get(photo);
    if (known) return known;
    const { last, cuttings } = this;
    const canvas = await draw(this.setting, photo);
    const [whole, pixels] = [boxOf(canvas), canvas.data()];
    const changes = last ? changedBoxes(last.pixels, pixels, whole) : [whole];
    const isWhole =
      changes.reduce((sum, box) => sum + areaOf(box), 0) > MOST.share * areaOf(whole) ||
      changes.length + (last?.picture.length ?? 0) > MOST.pieces;
    const picture = isWhole ? [] : [...last!.picture];
    for (const box of isWhole ? [whole] : changes) {
      const cutting: Cutting = { photo, box, grade: this.grade, isOpening: this.pictures.size < 2 };
      picture.push(cuttings.push(cutting) - 1);
      const encoded = encode(canvas, cutting).then((webp) => (cutting.webp = webp));
      this.encoding.push(encoded);
      if (!last) this.grade = gradeFor(0, (2 * WEIGHT.perStep) / (await encoded).length);
    }
    // Each canvas that waits for its turn holds megabytes.
    await this.encoding.at(-6);
    this.last = { pixels, picture };
    this.pictures.set(photo, picture);
    return picture;
  }

  /** Brings the weight within what `steps` may have, and adds the files. */
  async finish(files: Files, steps: number): Promise<Piece[]> {
    await Promise.all(this.encoding);
    const { cuttings, setting } = this;
    for (const photo of new Set(cuttings.filter((it) => it.isOpening).map((it) => it.photo)))
      await this.lighten(
        cuttings.filter((it) => it.photo === photo),
        WEIGHT.opening,
      );
    await this.lighten(cuttings, WEIGHT.perStep * Math.max(WEIGHT.leastSteps, steps));
    return cuttings.map(({ box, webp }) => ({
      file: addPicture(files, 'screen', 'webp', webp!),
      ...scaleBox(box, 1 / setting.density),
    }));
  }

  private async lighten(cuttings: Cutting[], most: number): Promise<void> {
    for (;;) {
      const share = most / cuttings.reduce((sum, { webp }) => sum + webp!.length, 0);
      const open = cuttings.filter(({ grade }) => grade < GRADES.length - 1);
      if (share >= 1 || open.length === 0) return;
      const encoding: Promise<unknown>[] = [];
      for (const photo of new Set(open.map((it) => it.photo))) {
        const canvas = await draw(this.setting, photo);
        for (const cutting of open.filter((it) => it.photo === photo)) {
          cutting.grade = gradeFor(cutting.grade, share);
          encoding.push(encode(canvas, cutting).then((webp) => (cutting.webp = webp)));
        }
        await encoding.at(-6);
      }
      await Promise.all(encoding);
    }
  }
}
