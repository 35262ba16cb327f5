import type { Point, TimedCue } from '../cues.js';
import { boxOf, centreOf, grow } from '../geometry.js';
import { layer, type Layer, type Part, type Pen } from '../layer.js';
import type { Look } from '../look.js';
import { easeInOut, presence, progress } from '../motion.js';
import { dropShadow, fillBox } from '../shapes.js';
import { drawText } from '../text.js';

const FADE_MS = 260;

/** A clock face whose minute hand has gone `turns` times round. */
function paintDial(pen: Pen, { x, y }: Point, radius: number, turns: number, color: string): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  for (const [length, angle] of [
    [0.62, turns * 2 * Math.PI],
    [0.42, ((2 + turns) / 12) * 2 * Math.PI],
  ] as const) {
    pen.moveTo(x, y);
    pen.lineTo(x + Math.sin(angle) * radius * length, y - Math.cos(angle) * radius * length);
  }
  pen.lineCap = 'round';
  pen.lineWidth = radius * 0.17;
  pen.strokeStyle = color;
  pen.stroke();
}

/** "14 days later", in the middle of the dimmed app. */
export class TimeNotice implements Part {
  private shown: Extract<TimedCue, { kind: 'time' }> | undefined;

  constructor(private readonly look: Look) {}

  cue(cue: TimedCue): void {
    if (cue.kind === 'time') this.shown = cue;
  }

  layers(time: number): Layer[] {
    const { shown, look } = this;
    const alpha = shown ? presence(time, shown.at, shown.at + shown.duration, FADE_MS) : 0;
    if (!shown || alpha === 0) return [];
    const { theme, unit, viewport, reducedMotion } = look;
    const screen = boxOf(viewport);
    const font = look.font(32 * unit, 600);
    const [height, radius, padding, gap] = [80 * unit, 15 * unit, 30 * unit, 16 * unit];
    const width = 2 * (padding + radius) + gap + look.width(shown.text, font) + 4 * unit;
    const { x, y } = centreOf(screen);
    const pill = { x: x - width / 2, y: y - height / 2, width, height };
    const share = reducedMotion ? 1 : easeInOut(progress(time, shown.at, shown.duration * 0.8));
    const turns = 2 * (shown.back ? 1 - share : share);
    const veil = layer('time-veil', screen, [alpha], (pen) => {
      pen.globalAlpha = alpha * 0.4;
      fillBox(pen, screen, 0, theme.chapter.background);
    });
    const notice = layer('time', grow(pill, 32 * unit), [alpha, turns, shown.text], (pen) => {
      const { color, background } = theme.chapter;
      pen.globalAlpha = alpha;
      dropShadow(pen, pill, height / 2, 24 * unit, 0.3);
      fillBox(pen, pill, height / 2, background);
      paintDial(pen, { x: pill.x + padding + radius, y }, radius, turns, color);
      const at = { x: pill.x + padding + 2 * radius + gap, y };
      drawText(pen, shown.text, at, { font, color, align: 'left' });
    });
    return [veil, { ...notice, pinned: true }];
  }
}
