import { PACING } from '../../demo/pacing.js';
import type { Point, TimedCue } from '../cues.js';
import { grow } from '../geometry.js';
import { layer, type Layer, type Part, type Pen } from '../layer.js';
import type { Look } from '../look.js';
import { presence } from '../motion.js';
import { NATIVE, nativePanel, PANEL_SHADOW } from '../shapes.js';
import { drawText, shorten } from '../text.js';

const NOTICE = { height: 52, margin: 16, icon: 52, padding: 18, longestName: 260, fade: 220 };
/** An arrow into a tray, around the origin. */
const ICON = [
  [0, -7, 0, 3],
  [-4, -1, 0, 3, 4, -1],
  [-7, 4, -7, 7, 7, 7, 7, 4],
];

function paintIcon(pen: Pen, { x, y }: Point): void {
  pen.beginPath();
  pen.arc(x, y, 16, 0, 2 * Math.PI);
  pen.fillStyle = NATIVE.accent;
  pen.fill();
  pen.beginPath();
  for (const stroke of ICON) {
    for (let at = 0; at < stroke.length; at += 2)
      pen[at === 0 ? 'moveTo' : 'lineTo'](x + stroke[at]!, y + stroke[at + 1]!);
  }
  pen.lineCap = pen.lineJoin = 'round';
  pen.lineWidth = 1.8;
  pen.strokeStyle = NATIVE.panel;
  pen.stroke();
}

/** The notice of a download, where a browser's toolbar has it. It has no words to translate. */
export class Download implements Part {
  readonly pinned = true;
  private shown: { name: string; count: number; since: number; until: number } | undefined;

  constructor(private readonly look: Look) {}

  cue(cue: TimedCue): void {
    if (cue.kind !== 'download') return;
    const before = this.shown && cue.at < this.shown.until - NOTICE.fade ? this.shown : undefined;
    this.shown = {
      name: cue.name,
      count: (before?.count ?? 0) + 1,
      since: before?.since ?? cue.at,
      until: cue.at + PACING.download,
    };
  }

  layers(time: number): Layer[] {
    const { shown, look } = this;
    const alpha = shown ? presence(time, shown.since, shown.until, NOTICE.fade) : 0;
    if (!shown || alpha === 0) return [];
    const { height, margin, icon, padding } = NOTICE;
    const unit = Math.max(1, look.unit);
    const font = look.font(15, 600);
    const more = shown.count > 1 ? `  +${shown.count - 1}` : '';
    const fits = look.viewport.width / unit - 2 * margin - icon - padding - look.width(more, font);
    const label = shorten(look, shown.name, font, Math.min(NOTICE.longestName, fits)) + more;
    const width = icon + look.width(label, font) + padding;
    const drop = look.reducedMotion ? 0 : (alpha - 1) * 10;
    const box = {
      x: look.viewport.width - (width + margin) * unit,
      y: (margin + drop) * unit,
      width: width * unit,
      height: height * unit,
    };
    return [
      layer('download', grow(box, (PANEL_SHADOW + 1) * unit), [alpha, label], (pen) => {
        pen.globalAlpha = alpha;
        pen.translate(box.x, box.y);
        pen.scale(unit, unit);
        nativePanel(pen, { x: 0, y: 0, width, height }, 14);
        paintIcon(pen, { x: height / 2 + 1, y: height / 2 });
        drawText(pen, label, { x: icon, y: height / 2 }, { font, color: NATIVE.text });
      }),
    ];
  }
}
