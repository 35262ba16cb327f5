import type { Box, TimedCue } from '../cues.js';
import { clamp, grow, toScreen, type Camera } from '../geometry.js';
import { layer, type Layer, type Part } from '../layer.js';
import type { Look } from '../look.js';
import { Fade } from '../motion.js';
import { NATIVE, nativePanel, PANEL_SHADOW } from '../shapes.js';
import { drawText, wrap } from '../text.js';

const TIP = {
  size: 14,
  line: 19,
  padding: 9,
  widest: 360,
  mostLines: 6,
  belowCursor: 28,
  margin: 6,
};
/** What takes the pointer or the page from under it. */
const ENDS: TimedCue['kind'][] = [
  'cursor',
  'idle',
  'click',
  'keys',
  'typing',
  'address',
  'scrolled',
  'dialog',
];

/** The tooltip of a `title`, which the browser draws outside the page. */
export class Tooltip implements Part {
  private readonly fade = new Fade(140);
  private shown: { lines: string[]; box: Box } | undefined;

  constructor(private readonly look: Look) {}

  get panel(): Box | undefined {
    return this.shown?.box;
  }

  cue(cue: TimedCue): void {
    if (ENDS.includes(cue.kind)) this.fade.set(false, cue.at);
    if (cue.kind !== 'tooltip') return;
    const { look } = this;
    const { viewport } = look;
    const { padding, margin } = TIP;
    const font = look.font(TIP.size, 400);
    const room = Math.min(TIP.widest, viewport.width - 2 * (margin + padding));
    const all = wrap(look, cue.text, font, room, false).map((line) => line.text);
    const lines = all.length > TIP.mostLines ? [...all.slice(0, TIP.mostLines - 1), '…'] : all;
    const width = Math.max(0, ...lines.map((line) => look.width(line, font))) + 2 * padding;
    const height = lines.length * TIP.line + padding;
    const below = cue.point.y + TIP.belowCursor;
    const y = below + height + margin > viewport.height ? cue.point.y - height - 12 : below;
    const x = clamp(cue.point.x, margin, viewport.width - width - margin);
    this.shown = { lines, box: { x, y, width, height } };
    this.fade.set(true, cue.at);
  }

  layers(time: number, camera: Camera): Layer[] {
    const alpha = this.fade.at(time);
    if (!this.shown || alpha === 0) return [];
    const { lines, box } = this.shown;
    const bounds = toScreen(grow(box, PANEL_SHADOW + 1), camera);
    return [
      layer('tooltip', bounds, [alpha, ...lines], (pen) => {
        const { x, y } = toScreen(box, camera);
        pen.globalAlpha = alpha;
        pen.translate(x, y);
        pen.scale(camera.scale, camera.scale);
        nativePanel(pen, { ...box, x: 0, y: 0 }, 6);
        const style = { font: this.look.font(TIP.size, 400), color: NATIVE.text };
        lines.forEach((line, row) =>
          drawText(
            pen,
            line,
            { x: TIP.padding, y: TIP.padding / 2 + (row + 0.5) * TIP.line },
            style,
          ),
        );
      }),
    ];
  }
}
