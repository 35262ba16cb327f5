import { createCanvas, loadImage, type Canvas } from '@napi-rs/canvas';
import { DEFAULT_THEME } from '../../overlay/look.js';
import type { Layout } from '../layout.js';
import { overlayFont } from './fonts.js';

/** Models scale larger images down, so more pixels would show an agent nothing. */
const SHEET = { width: 1560, height: 1900, gap: 10, label: 24, mostFrames: 96 };
const THUMBNAIL = { width: 520, height: 600 };

/** Gathers the contact sheet's frames as the video goes by. */
export class ContactSheet {
  private readonly thumbnails: { label: string; time: number; jpeg: Buffer }[] = [];
  private readonly small: Canvas;

  constructor({ width, height }: Layout) {
    const shrink = Math.min(1, THUMBNAIL.width / width, THUMBNAIL.height / height);
    this.small = createCanvas(Math.ceil(width * shrink), Math.ceil(height * shrink));
  }

  add(frame: Canvas, time: number, label: string): void {
    const pen = this.small.getContext('2d');
    pen.imageSmoothingQuality = 'medium';
    pen.drawImage(frame, 0, 0, this.small.width, this.small.height);
    this.thumbnails.push({ label, time, jpeg: this.small.encodeSync('jpeg', 95) });
  }

  async jpeg(): Promise<Buffer> {
    const { gap, label } = SHEET;
    const every = Math.ceil(this.thumbnails.length / SHEET.mostFrames);
    const frames = this.thumbnails.filter((_, index) => index % every === 0);
    const { columns, width, height } = this.grid(frames.length);
    const rows = Math.ceil(frames.length / columns);
    const sheet = createCanvas(columns * (width + gap) + gap, rows * (height + label + gap) + gap);
    const pen = sheet.getContext('2d');
    pen.fillStyle = '#17171c';
    pen.fillRect(0, 0, sheet.width, sheet.height);
    pen.font = overlayFont(DEFAULT_THEME, 15);
    pen.imageSmoothingQuality = 'medium';
    for (const [index, frame] of frames.entries()) {
      const x = gap + (index % columns) * (width + gap);
      const y = gap + Math.floor(index / columns) * (height + label + gap);
      pen.drawImage(await loadImage(frame.jpeg), x, y, width, height);
      [pen.fillStyle, pen.textAlign] = ['#ececf2', 'left'];
      pen.fillText(frame.label, x, y + height + 19);
      [pen.fillStyle, pen.textAlign] = ['#9696a4', 'right'];
      pen.fillText(clockOf(frame.time), x + width, y + height + 19);
    }
    return sheet.encode('jpeg', 85);
  }

  /** The fewest columns with which the sheet is not too tall. */
  private grid(count: number): { columns: number; width: number; height: number } {
    const { gap, label } = SHEET;
    const { small } = this;
    for (let columns = Math.floor(SHEET.width / small.width); ; columns++) {
      const width = Math.min(small.width, Math.floor((SHEET.width - gap) / columns) - gap);
      const height = Math.round((width * small.height) / small.width);
      if (Math.ceil(count / columns) * (height + label + gap) > SHEET.height) continue;
      return { columns: Math.max(1, Math.min(columns, count)), width, height };
    }
  }
}

function clockOf(ms: number): string {
  const tenths = Math.round(ms / 100);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
}
