import type { Box, TimedCue } from '../cues.js';
import { clamp, grow, mix, toScreen, type Camera } from '../geometry.js';
import { layer, type Layer, type Part, type Pen } from '../layer.js';
import type { Font, Look } from '../look.js';
import { easeInOut, presence, progress } from '../motion.js';
import { clipTo, fillBox, NATIVE, nativePanel, PANEL_SHADOW } from '../shapes.js';
import { drawText, shorten } from '../text.js';

const MENU = { row: 28, padding: 5, indent: 28, mostRows: 9, radius: 9, fade: 110 };
/** Shares of the menu's time: the cursor travels between the first two, and clicks at the third. */
const BEATS = { leave: 0.14, arrive: 0.64, click: 0.76 };

/** When the option is clicked, in a menu that is open for `duration`. */
export const menuClick = (duration: number): number => duration * BEATS.click;

type MenuCue = Extract<TimedCue, { kind: 'menu' }>;

interface OpenMenu extends MenuCue {
  panel: Box;
  rows: number;
  /** The first row in view when the list opens, and when the choice is made. */
  scroll: [number, number];
}

function paintTick(pen: Pen, x: number, y: number, color: string): void {
  pen.beginPath();
  pen.moveTo(x - 4, y);
  pen.lineTo(x - 1, y + 3.5);
  pen.lineTo(x + 4.5, y - 4);
  pen.lineCap = pen.lineJoin = 'round';
  pen.lineWidth = 1.7;
  pen.strokeStyle = color;
  pen.stroke();
}

/** The list of a native `<select>`, which the browser draws outside the page. */
export class Menu implements Part {
  private readonly font: Font;
  private menu: OpenMenu | undefined;

  constructor(private readonly look: Look) {
    this.font = look.font(14, 400);
  }

  /** The list on the page, while it is open. */
  panelAt(time: number): Box | null {
    return this.menu && time < this.menu.at + this.menu.duration ? this.menu.panel : null;
  }

  /** The row of the chosen option, once the list has scrolled to it. */
  get choice(): Box | undefined {
    if (!this.menu) return undefined;
    const { panel, chosen, scroll } = this.menu;
    const list = grow(panel, -MENU.padding);
    return { ...list, y: list.y + (chosen - scroll[1]) * MENU.row, height: MENU.row };
  }

  cue(cue: TimedCue): TimedCue[] | void {
    if (cue.kind !== 'menu' || cue.options.length === 0) return;
    const { panel } = (this.menu = this.open(cue));
    const to = { x: panel.x + panel.width - 30, y: this.choice!.y + MENU.row / 2 };
    const duration = cue.duration * (BEATS.arrive - BEATS.leave);
    return [
      { kind: 'cursor', to, duration, straight: true, at: cue.at + cue.duration * BEATS.leave },
      { kind: 'click', button: 'left', at: cue.at + menuClick(cue.duration) },
    ];
  }

  layers(time: number, camera: Camera): Layer[] {
    const { menu, font } = this;
    const alpha = menu ? presence(time, menu.at, menu.at + menu.duration, MENU.fade) : 0;
    if (!menu || alpha === 0) return [];
    const { panel, options, chosen, current, rows, duration } = menu;
    const travel = duration * (BEATS.arrive - BEATS.leave);
    const share = easeInOut(progress(time, menu.at + duration * BEATS.leave, travel));
    const first = mix(...menu.scroll, share);
    const lit = Math.round(mix(Math.max(0, current), chosen, share));
    const ticked = time >= menu.at + menuClick(duration) ? chosen : current;
    const { backdrop: isBranded, highlight } = this.look.theme;
    const { plate = NATIVE.accent, note: ink = '#ffffff' } = isBranded ? highlight : {};
    const bounds = toScreen(grow(panel, PANEL_SHADOW + 1), camera);
    return [
      layer('menu', bounds, [menu.at, alpha, first, lit, ticked], (pen) => {
        pen.scale(camera.scale, camera.scale);
        pen.translate(-camera.x, -camera.y);
        pen.globalAlpha = alpha;
        nativePanel(pen, panel, MENU.radius);
        const list = grow(panel, -MENU.padding);
        clipTo(pen, list);
        for (let index = Math.floor(first); index < first + rows; index++) {
          const row = { ...list, y: list.y + (index - first) * MENU.row, height: MENU.row };
          const [y, color] = [row.y + MENU.row / 2, index === lit ? ink : NATIVE.text];
          if (index === lit) fillBox(pen, row, 5, plate);
          if (index === ticked && options[index]?.trim()) paintTick(pen, row.x + 13, y, color);
          const text = shorten(this.look, options[index] ?? '', font, row.width - MENU.indent - 8);
          drawText(pen, text, { x: row.x + MENU.indent, y }, { font, color });
        }
      }),
    ];
  }

  private open(cue: MenuCue): OpenMenu {
    const { box, options, current, chosen } = cue;
    const { viewport } = this.look;
    const rowsIn = (room: number): number =>
      clamp(
        Math.floor((room - 12 - 2 * MENU.padding) / MENU.row),
        1,
        Math.min(MENU.mostRows, options.length),
      );
    const [below, above] = [rowsIn(viewport.height - box.y - box.height), rowsIn(box.y)];
    const opensUp = above > below && below < 5;
    const rows = opensUp ? above : below;
    const firstFor = (index: number): number =>
      clamp(index - Math.floor(rows / 2), 0, options.length - rows);
    const opening = firstFor(current);
    const closing = chosen >= opening && chosen < opening + rows ? opening : firstFor(chosen);
    const seen = [opening, closing].flatMap((first) => options.slice(first, first + rows));
    const text = Math.max(...seen.map((option) => this.look.width(option, this.font)));
    const width = Math.min(Math.max(box.width, text + MENU.indent + 52), viewport.width - 16);
    const height = rows * MENU.row + 2 * MENU.padding;
    const panel = {
      x: clamp(box.x, 8, viewport.width - 8 - width),
      y: clamp(opensUp ? box.y - 4 - height : box.y + box.height + 4, 0, viewport.height - height),
      width,
      height,
    };
    return { ...cue, panel, rows, scroll: [opening, closing] };
  }
}
