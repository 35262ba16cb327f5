import type { Box, TimedCue } from '../cues.js';
import { centreOf, grow } from '../geometry.js';
import { layer, type Layer, type Part, type Pen } from '../layer.js';
import type { Look } from '../look.js';
import { presence } from '../motion.js';
import { dropShadow, fillBox, strokeBox } from '../shapes.js';
import { drawText } from '../text.js';

const TIMES = { shown: 1300, fade: 180 };
const NAMES: Record<string, string> = {
  Control: 'Ctrl',
  ControlOrMeta: 'Ctrl',
  Meta: 'Cmd',
  Escape: 'Esc',
  ' ': 'Space',
};
/** Quarter turns from pointing right. They are drawn, since the bundled font has only two. */
const ARROWS = ['ArrowRight', 'ArrowDown', 'ArrowLeft', 'ArrowUp'];

/** What the key caps of a chord say: `Control+KeyK` is Ctrl and K. */
export function capsOf(chord: string): string[] {
  return chord.split(/(?<=[^+])\+/).map((key) => {
    if (ARROWS.includes(key)) return key;
    const plain = key.replace(/^(Key|Digit)(?=.$)|(?<=Shift|Control|Alt|Meta)(Left|Right)$/, '');
    const name = Object.hasOwn(NAMES, plain) ? NAMES[plain]! : plain;
    return name.length === 1 ? name.toUpperCase() : name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  });
}

function paintArrow(pen: Pen, face: Box, turns: number, color: string): void {
  const { x, y } = centreOf(face);
  const arm = face.height * 0.19;
  pen.save();
  pen.translate(x, y);
  pen.rotate((turns * Math.PI) / 2);
  pen.beginPath();
  pen.moveTo(-arm, 0);
  pen.lineTo(arm, 0);
  pen.moveTo(arm * 0.2, -arm * 0.8);
  pen.lineTo(arm, 0);
  pen.lineTo(arm * 0.2, arm * 0.8);
  pen.lineCap = pen.lineJoin = 'round';
  pen.lineWidth = arm * 0.3;
  pen.strokeStyle = color;
  pen.stroke();
  pen.restore();
}

/** The key caps of a `press` step. The same key again counts up instead of flashing. */
export class Keys implements Part {
  readonly pinned = true;
  private shown: { chord: string; count: number; since: number; at: number; y: number } | undefined;

  /** `floor` is the room that the caps must leave below them. */
  constructor(
    private readonly look: Look,
    private readonly floor: (time: number) => number,
  ) {}

  cue(cue: TimedCue): void {
    if (cue.kind !== 'keys' || !this.look.theme.keys) return;
    const { shown, look } = this;
    const before = shown && cue.at < shown.at + TIMES.shown - TIMES.fade ? shown : undefined;
    this.shown = {
      chord: cue.keys,
      count: before?.chord === cue.keys ? before.count + 1 : 1,
      since: before?.since ?? cue.at,
      at: cue.at,
      y: Math.max(this.floor(cue.at) + 16 * look.unit, 40 * look.unit),
    };
  }

  layers(time: number): Layer[] {
    const { shown, look } = this;
    const alpha = shown ? presence(time, shown.since, shown.at + TIMES.shown, TIMES.fade) : 0;
    if (!shown || alpha === 0) return [];
    const { unit, viewport } = look;
    const font = look.font(19 * unit, 600);
    const [height, gap, lip, radius] = [46 * unit, 8 * unit, 4 * unit, 10 * unit];
    const caps = capsOf(shown.chord);
    if (shown.count > 1) caps.push(`${caps.pop()}\n×${shown.count}`);
    const widths = caps.map((cap) => {
      const text = cap.replace(/^Arrow\w+/, 'M').replace('\n', '  ');
      return Math.max(height, look.width(text, font) + 28 * unit);
    });
    const width = widths.reduce((sum, one) => sum + one + gap, -gap);
    // A subtitle that arrives meanwhile pushes the caps up.
    const floor = Math.max(shown.y, this.floor(time) + 16 * unit);
    const rise = look.reducedMotion ? 0 : (1 - alpha) * 8 * unit;
    const top = viewport.height - floor - height + rise;
    const row = { x: (viewport.width - width) / 2, y: top, width, height };
    return [
      layer('keys', grow(row, 13 * unit), [alpha, ...caps], (pen) => {
        pen.globalAlpha = alpha;
        let x = row.x;
        caps.forEach((cap, index) => {
          const body = { ...row, x, width: widths[index]! };
          const face = { ...body, height: height - lip };
          x += body.width + gap;
          dropShadow(pen, body, radius, 12 * unit, 0.25);
          fillBox(pen, body, radius, '#b9bbc6');
          fillBox(pen, face, radius, '#fcfcfe');
          strokeBox(pen, body, radius, 'rgba(20, 20, 30, 0.35)');
          const [name = '', count] = cap.split('\n');
          const counted = count ? look.width(`  ${count}`, font) : 0;
          const label = { ...face, width: face.width - counted };
          const color = '#1d1d22';
          if (ARROWS.includes(name)) paintArrow(pen, label, ARROWS.indexOf(name), color);
          else drawText(pen, name, centreOf(label), { font, color, align: 'center' });
          const end = { x: face.x + face.width - 14 * unit, y: centreOf(face).y };
          if (count) drawText(pen, count, end, { font, color: '#787a88', align: 'right' });
        });
      }),
    ];
  }
}
