import { createCanvas, loadImage, type Canvas, type SKRSContext2D } from '@napi-rs/canvas';
import type { Box, Point } from '../overlay/cues.js';
import { around, boxOf, centreOf, clamp, grow, toScreen, WIDE } from '../overlay/geometry.js';
import type { Layer, Part } from '../overlay/layer.js';
import { Dialog } from '../overlay/layers/dialog.js';
import { Menu } from '../overlay/layers/menu.js';
import { Ring } from '../overlay/layers/ring.js';
import { Tooltip } from '../overlay/layers/tooltip.js';
import { createLook, type Look } from '../overlay/look.js';
import { fillBox } from '../overlay/shapes.js';
import { drawText } from '../overlay/text.js';
import { measure } from '../video/compose/fonts.js';
import type { Action, Aim, Mark, Photo, Story } from './story.js';

/** By this time, in milliseconds, whatever was cued at 0 has come to rest. */
const AT_REST = 1000;
/** A list that is open this long then has its choice lit, but not yet ticked. */
const MENU_MS = AT_REST / 0.7;
const BADGE = 11;

export type Setting = Pick<Story, 'theme' | 'viewport' | 'density'>;

export interface NumberedMark extends Mark {
  number?: number;
}

export function lookOf({ theme, viewport }: Pick<Story, 'theme' | 'viewport'>): Look {
  // Measuring registers the font.
  measure('', '10px serif');
  return createLook(theme, viewport, measure);
}

/** The overlay's own drawing of a dialog, a list or a tooltip. */
function nativePart(look: Look, cue: NonNullable<Photo['native']>): Part {
  const part =
    cue.kind === 'dialog'
      ? new Dialog(look, () => WIDE)
      : cue.kind === 'menu'
        ? new Menu(look)
        : new Tooltip(look);
  part.cue(cue.kind === 'menu' ? { ...cue, at: 0, duration: MENU_MS } : { ...cue, at: 0 });
  return part;
}

/** Where to click, and the dialog or list that this is part of, which only the overlay knows. */
export function placeOf(story: Setting, { step }: Action, aim: Aim): { box?: Box; panel?: Box } {
  const { native } = aim.photo;
  const part = native && nativePart(lookOf(story), native);
  if (part instanceof Menu) return { box: part.choice, panel: part.panelAt(0) ?? undefined };
  if (!(part instanceof Dialog) || step.kind !== 'dialog') {
    const isPoint = 'offset' in step && step.offset && step.kind !== 'drag' && aim.point;
    return { box: isPoint ? around(isPoint, 14) : aim.box };
  }
  return { box: part.buttonFor(step.answer !== 'dismiss'), panel: part.panel ?? undefined };
}

function ringLayers(look: Look, { box, covers, note }: Mark, origin: Point): Layer[] {
  const camera = { ...origin, scale: 1 };
  const ring = new Ring(look);
  const placed = { box: toScreen(box, camera), covers: covers?.map((it) => toScreen(it, camera)) };
  ring.cue({ kind: 'highlight', ...placed, note, at: 0 });
  return ring.layers(AT_REST, WIDE);
}

/** On the ring's upper right corner, since a label is usually at the left. */
function paintBadge(pen: SKRSContext2D, look: Look, box: Box, number: number): void {
  const { x, y, width, height } = grow(boxOf(look.viewport), -BADGE - 3);
  const out = box.height < 30 || box.width < 60 ? 9 : 4;
  const centre = {
    x: clamp(box.x + box.width + out, x, x + width),
    y: clamp(box.y - out, y, y + height),
  };
  const disc = around(centre, BADGE);
  const { color, plate = color, note } = look.theme.highlight;
  fillBox(pen, grow(disc, 2), BADGE + 2, '#ffffff');
  fillBox(pen, disc, BADGE, plate);
  const font = look.font(number < 100 ? 13 : 10, 600);
  drawText(pen, String(number), centreOf(disc), { font, color: note, align: 'center' });
}

/** A part of a photo, with rings that keep inside it. */
export async function draw(
  setting: Setting,
  photo: Photo,
  area: Box = photo.area,
  marks: NumberedMark[] = [],
): Promise<Canvas> {
  const { density, theme } = setting;
  const pixels = (length: number): number => Math.round(length * density);
  const pen = createCanvas(pixels(area.width), pixels(area.height)).getContext('2d');
  const image = await loadImage(photo.png);
  pen.drawImage(image, pixels(photo.area.x - area.x), pixels(photo.area.y - area.y));
  pen.scale(density, density);

  const page = lookOf(setting);
  // Two spotlights would dim each other's element.
  const highlight = {
    ...theme.highlight,
    spotlight: theme.highlight.spotlight && marks.length < 2,
  };
  const look = { ...page, viewport: area, theme: { ...theme, highlight } };
  pen.save();
  pen.translate(-area.x, -area.y);
  const native = photo.native ? nativePart(page, photo.native).layers(AT_REST, WIDE) : [];
  for (const layer of native) layer.paint(pen);
  pen.restore();
  for (const layer of marks.flatMap((mark) => ringLayers(look, mark, area))) layer.paint(pen);
  for (const { box, number } of marks) {
    if (number) paintBadge(pen, look, toScreen(box, { ...area, scale: 1 }), number);
  }
  return pen.canvas;
}
