import { createCanvas, loadImage, type Canvas } from '@napi-rs/canvas';
import { DEFAULT_THEME } from '../../overlay/look.js';
import type { Picture } from '../../overlay/scene.js';
import type { Layout } from '../layout.js';
import { overlayFont } from './fonts.js';

/** Models scale larger images down, so more pixels would show an agent nothing. */
const SHEET = { width: 1560, frames: 12, gap: 12, label: 26 };

interface Thumbnail {
  time: number;
  jpeg: Buffer;
}

/** Picks the poster and the contact sheet's frames as the video goes by. */
export class Stills {
  private thumbnails: Thumbnail[] = [];
  private interval: number;
  private due = 0;
  private changed = false;
  private readonly small: Canvas;
  private readonly columns: number;
  private posterFrame?: { jpeg: Buffer; merit: number };

  constructor({ width, height }: Layout, estimateMs: number) {
    this.interval = Math.max(100, estimateMs / (1.5 * SHEET.frames));
    this.columns = width >= height ? 3 : 6;
    const cell = Math.floor((SHEET.width - SHEET.gap) / this.columns) - SHEET.gap;
    const shrink = Math.min(1, cell / width, 600 / height);
    this.small = createCanvas(Math.ceil(width * shrink), Math.ceil(height * shrink));
  }

  /** `calm` frames are the same as the one before: nothing in them is half way. */
  offer(frame: Canvas, time: number, { layers, camera }: Picture, calm: boolean): void {
    this.changed ||= !calm;
    if (time < this.due || (!calm && time < this.due + this.interval * 0.8)) return;
    const detail = this.keep(frame, time);
    const plain = calm && camera.scale === 1 && !layers.some(({ name }) => name === 'chapter');
    // The more a frame has in it, the larger its JPEG. A later frame must be clearly better.
    const merit = plain ? detail : 0;
    if (merit > 1.05 * (this.posterFrame?.merit ?? 0)) {
      this.posterFrame = { jpeg: frame.encodeSync('jpeg', 90), merit };
    }
    if (this.thumbnails.length >= 3 * SHEET.frames) {
      this.thumbnails = this.thumbnails.filter((_, index) => index % 2 === 0);
      this.interval *= 2;
    }
    this.due += this.interval;
  }

  last(frame: Canvas, time: number): void {
    this.keep(frame, time);
    this.posterFrame ??= { jpeg: frame.encodeSync('jpeg', 90), merit: 0 };
  }

  get poster(): Buffer {
    return this.posterFrame?.jpeg ?? Buffer.alloc(0);
  }

  async contactSheet(): Promise<Buffer> {
    const count = Math.min(SHEET.frames, this.thumbnails.length);
    const step = (this.thumbnails.length - 1) / Math.max(1, count - 1);
    const columns = Math.min(this.columns, count);
    const cell = {
      width: this.small.width + SHEET.gap,
      height: this.small.height + SHEET.label + SHEET.gap / 2,
    };
    const rows = Math.ceil(count / columns);
    const sheet = createCanvas(columns * cell.width + SHEET.gap, rows * cell.height + SHEET.gap);
    const pen = sheet.getContext('2d');
    pen.fillStyle = '#17171c';
    pen.fillRect(0, 0, sheet.width, sheet.height);
    pen.font = overlayFont(DEFAULT_THEME, 15);
    pen.fillStyle = '#d8d8e0';
    for (let index = 0; index < count; index++) {
      const { time, jpeg } = this.thumbnails[Math.round(index * step)]!;
      const x = SHEET.gap + (index % columns) * cell.width;
      const y = SHEET.gap + Math.floor(index / columns) * cell.height;
      pen.drawImage(await loadImage(jpeg), x, y);
      pen.fillText(labelOf(time), x, y + this.small.height + 20);
    }
    return sheet.encode('jpeg', 85);
  }

  /** Answers with the thumbnail's size in bytes, or 0 if the last one shows the same. */
  private keep(frame: Canvas, time: number): number {
    if (!this.changed) return 0;
    this.changed = false;
    const pen = this.small.getContext('2d');
    pen.imageSmoothingQuality = 'medium';
    pen.drawImage(frame, 0, 0, this.small.width, this.small.height);
    const jpeg = this.small.encodeSync('jpeg', 95);
    this.thumbnails.push({ time, jpeg });
    return jpeg.length;
  }
}

function labelOf(ms: number): string {
  const tenths = Math.round(ms / 100);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
}
