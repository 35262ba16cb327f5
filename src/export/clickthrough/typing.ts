import type { Canvas } from '@napi-rs/canvas';
import { graphemesOf } from '../../demo/pacing.js';
import type { Box } from '../../overlay/cues.js';
import { boxOf, grow } from '../../overlay/geometry.js';
import { readsRightToLeft } from '../../overlay/text.js';
import { MASK } from '../../support/secrets.js';
import { scaleBox, snapOut } from '../../video/boxes.js';
import { draw, type Setting } from '../draw.js';
import type { Typing } from './deck.js';
import type { Draft } from './slides.js';

/** Past a field's border and its focus ring, in CSS pixels. */
const INSET = 4;
/** A pixel that differs by this much, of 3 times 255, is another colour. */
const DISTINCT = 48;

const pixelsOf = (canvas: Canvas): Uint32Array =>
  new Uint32Array(new Uint8Array(canvas.data()).buffer);

function differs(a: number, b: number): boolean {
  const by = (shift: number): number => Math.abs(((a >> shift) & 255) - ((b >> shift) & 255));
  return a !== b && by(0) + by(8) + by(16) > DISTINCT;
}

function commonest(pixels: Uint32Array): number {
  const counts = new Map<number, number>();
  for (let at = 0; at < pixels.length; at += 7)
    counts.set(pixels[at]!, (counts.get(pixels[at]!) ?? 0) + 1);
  return [...counts].reduce((most, one) => (one[1] > most[1] ? one : most))[0];
}

/** The lines of text that are new in a field, in pixels. */
function newLines(before: Uint32Array, after: Uint32Array, width: number, ground: number): Box[] {
  const lines: Box[] = [];
  for (let y = 0; y * width < after.length; y++) {
    let [from, to] = [width, 0];
    for (let x = 0, at = y * width; x < width; x++, at++) {
      if (differs(after[at]!, ground) && differs(after[at]!, before[at]!))
        [from, to] = [Math.min(from, x), x + 1];
    }
    if (to === 0) continue;
    const line = lines.at(-1);
    // The dots and accents above a line are part of it.
    if (line && (y - line.y - line.height < 2 || line.height < 6)) {
      [from, to] = [Math.min(from, line.x), Math.max(to, line.x + line.width)];
      Object.assign(line, { x: from, width: to - from, height: y + 1 - line.y });
    } else lines.push({ x: from, y, width: to - from, height: 1 });
  }
  return lines;
}

/** Finds the typed text in the pixels, so that it appears in the app's own font and colours. */
export async function typingOf(
  setting: Setting,
  { photo, hotspot, typed }: Draft,
): Promise<Omit<Typing, 'picture'> | undefined> {
  const inside = (box: Box): Box | null => snapOut(grow(box, -INSET), 2, boxOf(setting.viewport));
  const area = typed && inside(typed.box);
  if (!typed || !area) return undefined;
  const was = {
    ...area,
    ...(hotspot && { x: area.x + hotspot.x - typed.box.x, y: area.y + hotspot.y - typed.box.y }),
  };
  const [before, after] = await Promise.all([
    draw(setting, photo, was),
    draw(setting, typed.photo, area),
  ]);
  const pixels = pixelsOf(after);
  const ground = commonest(pixels);
  const lines = newLines(pixelsOf(before), pixels, after.width, ground).map((line) => {
    const { x, y, width, height } = grow(scaleBox(line, 1 / setting.density), 2);
    // In a field without padding, the text starts within the inset.
    const [left, right] = [x < 0 ? INSET : 0, x + width > area.width ? INSET : 0];
    const whole = { x: area.x + x - left, y: area.y + y, width: width + left + right, height };
    return snapOut(whole, 1, grow(typed.box, 2))!;
  });
  const text = typed.isSecret ? MASK : typed.text;
  const isSent = lines.length === 0 || text.endsWith('\n');
  return {
    box: typed.box,
    lines,
    ground: `rgb(${ground & 255} ${(ground >> 8) & 255} ${(ground >> 16) & 255})`,
    characters: graphemesOf(text).length,
    rightToLeft: readsRightToLeft(text) || undefined,
    text: isSent && hotspot && !text.trim().includes('\n') ? text.trim() : undefined,
  };
}
