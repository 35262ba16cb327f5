import { graphemesOf } from '../../demo/pacing.js';
import type { Box, NativeDialog, TimedCue } from '../cues.js';
import { boxOf, centreOf, grow, toPage, type Camera } from '../geometry.js';
import { layer, type Layer, type Part, type Pen } from '../layer.js';
import type { Look } from '../look.js';
import { Fade, progress } from '../motion.js';
import { clipTo, fillBox, NATIVE, nativePanel, PANEL_SHADOW, strokeBox } from '../shapes.js';
import { drawText, readsRightToLeft, shorten, wrap } from '../text.js';

const DIALOG = { width: 440, padding: 22, line: 22, control: 36, button: 84, mostLines: 8 };
/** From the click to the end of an answer, and the longest that the cursor travels. */
const TIMES = { fade: 160, afterClick: 200, travel: 560 };

/** When the button is clicked, in an answer that takes `duration`. */
export const answerClick = (duration: number): number =>
  Math.max(duration - TIMES.afterClick, duration * 0.7);

interface Layout {
  dialog: NativeDialog;
  title: string;
  lines: string[];
  panel: Box;
  field?: Box;
  buttons: { label: string; accepts: boolean; box: Box }[];
}

function layOut(look: Look, dialog: NativeDialog): Layout {
  const { padding, control, button } = DIALOG;
  const leaving = dialog.type === 'beforeunload';
  const width = Math.min(DIALOG.width, look.viewport.width - 24);
  const [x, inner] = [(look.viewport.width - width) / 2 + padding, width - 2 * padding];
  const top = Math.round(look.viewport.height * 0.16);
  const message = leaving ? 'Your changes may not be saved.' : dialog.message.slice(0, 2000);
  const all = wrap(look, message, look.font(15, 400), inner, false).map((line) => line.text);
  const lines = all.length > DIALOG.mostLines ? [...all.slice(0, DIALOG.mostLines - 1), '…'] : all;
  let y = top + padding + 32 + lines.length * DIALOG.line;
  const field =
    dialog.type === 'prompt' ? { x, y: y + 10, width: inner, height: control } : undefined;
  y += field ? control + 30 : 18;
  const labels = dialog.type === 'alert' ? ['OK'] : [leaving ? 'Leave' : 'OK', 'Cancel'];
  const title = leaving ? 'Leave this page?' : `${dialog.host || 'This page'} says`;
  return {
    dialog,
    title: shorten(look, title, look.font(16, 600), inner),
    lines,
    field,
    panel: { x: x - padding, y: top, width, height: y + control + padding - top },
    buttons: labels.map((label, index) => ({
      label,
      accepts: index === 0,
      box: { x: x + inner - button - index * (button + 10), y, width: button, height: control },
    })),
  };
}

/** An alert, confirm or prompt, which the browser draws outside the page. Zoom does not apply. */
export class Dialog implements Part {
  private readonly fade = new Fade(TIMES.fade);
  private layout: Layout | undefined;
  private answer: { typed?: string[]; since: number; typing: number } | undefined;

  constructor(
    private readonly look: Look,
    private readonly camera: () => Camera,
  ) {}

  /** The dialog on the screen, while it is open. */
  get panel(): Box | null {
    return this.fade.on ? (this.layout?.panel ?? null) : null;
  }

  /** An alert has one button for either answer. */
  buttonFor(accept: boolean): Box | undefined {
    const buttons = this.layout?.buttons ?? [];
    return (buttons.find(({ accepts }) => accepts === accept) ?? buttons[0])?.box;
  }

  cue(cue: TimedCue): TimedCue[] | void {
    if (cue.kind === 'dialog') {
      if (cue.dialog) [this.layout, this.answer] = [layOut(this.look, cue.dialog), undefined];
      this.fade.set(cue.dialog !== null, cue.at);
    }
    if (cue.kind !== 'answer' || !this.layout || !this.fade.on) return;
    const click = answerClick(cue.duration);
    const travel = Math.min(TIMES.travel, click * (cue.text ? 0.45 : 0.85));
    const leave = click * 0.92 - travel;
    const typed = cue.text === undefined ? undefined : graphemesOf(cue.text);
    this.answer = { typed, since: cue.at, typing: leave };
    const { x, y } = centreOf(this.buttonFor(cue.accept)!);
    const to = toPage({ x: x + 18, y: y + 4 }, this.camera());
    return [
      { kind: 'cursor', to, duration: travel, at: cue.at + Math.max(0, leave) },
      { kind: 'click', button: 'left', at: cue.at + click },
    ];
  }

  layers(time: number): Layer[] {
    const { layout, answer } = this;
    const alpha = this.fade.at(time);
    if (!layout || alpha === 0) return [];
    const count =
      answer?.typed && answer.typed.length * progress(time, answer.since, answer.typing);
    const entry = answer?.typed?.slice(0, Math.ceil(count!)).join('') ?? layout.dialog.defaultValue;
    const screen = boxOf(this.look.viewport);
    const state = [alpha, entry, JSON.stringify(layout.dialog)];
    return [
      layer('dialog-shade', screen, [alpha], (pen) =>
        fillBox(pen, screen, 0, `rgba(8, 8, 14, ${(0.28 * alpha).toFixed(3)})`),
      ),
      layer('dialog', grow(layout.panel, PANEL_SHADOW + 1), state, (pen) => {
        pen.globalAlpha = alpha;
        this.paint(pen, layout, entry);
      }),
    ];
  }

  private paint(
    pen: Pen,
    { dialog, title, lines, panel, field, buttons }: Layout,
    entry: string,
  ): void {
    const { look } = this;
    const font = look.font(15, 400);
    const inner = grow(panel, -DIALOG.padding);
    nativePanel(pen, panel, 14);
    drawText(
      pen,
      title,
      { x: inner.x, y: inner.y + 9 },
      { font: look.font(16, 600), color: NATIVE.text },
    );
    const rightToLeft = readsRightToLeft(dialog.message) ?? false;
    const style = {
      font,
      color: NATIVE.muted,
      rightToLeft,
      align: rightToLeft ? 'right' : 'left',
    } as const;
    lines.forEach((line, row) => {
      const x = rightToLeft ? inner.x + inner.width : inner.x;
      drawText(pen, line, { x, y: inner.y + 32 + (row + 0.5) * DIALOG.line }, style);
    });
    for (const { label, accepts, box } of buttons) {
      fillBox(pen, box, box.height / 2, accepts ? NATIVE.accent : '#e8eefb');
      const color = accepts ? '#ffffff' : NATIVE.accent;
      drawText(pen, label, centreOf(box), { font: look.font(14, 600), color, align: 'center' });
    }
    if (!field) return;
    strokeBox(pen, field, 8, NATIVE.accent, 2);
    clipTo(pen, grow(field, -4));
    // A long answer scrolls, so that its end stays in view.
    const x = field.x + Math.min(12, field.width - 12 - look.width(entry, font));
    drawText(pen, entry, { x, y: centreOf(field).y }, { font, color: NATIVE.text });
  }
}
