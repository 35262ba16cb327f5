import type { TimedCue } from '../cues.js';
import { boxOf, grow } from '../geometry.js';
import { layer, type Layer, type Part } from '../layer.js';
import type { Font, Look } from '../look.js';
import { easeOut, presence, progress } from '../motion.js';
import { fillBox } from '../shapes.js';
import { drawText, readsRightToLeft, wrap } from '../text.js';

const TIMES = { backdrop: 320, delay: 140, enter: 520 };

/** A decoded picture. It stands on a `plate` of that colour, if it needs one to be seen. */
export interface Logo {
  image: unknown;
  ratio: number;
  plate?: string;
}

/** At a unit of 1. A square logo is taller than a wide one, so that both weigh the same. */
const LOGO = { area: 76 ** 2, height: 68, width: 280, gap: 14, plate: 14 };

interface Row {
  text: string;
  font: Font;
  y: number;
  isTitle: boolean;
  rightToLeft: boolean;
}

/** Shrinks the type until the card holds all of it. */
function layOut(
  look: Look,
  card: { title: string; text?: string; place?: string },
  size: number,
  room: number,
): { rows: Row[]; height: number } {
  const width = Math.min(
    look.viewport.width * 0.84,
    (look.viewport.width > 3 * look.viewport.height ? 26 : 17) * size,
  );
  const { title, text = '', place } = card;
  // The last words say where to go.
  const share = place === 'last' ? 0.52 : 0.42;
  const rows: Row[] = [];
  let height = size * 0.6;
  for (const [words, font, leading] of [
    [title, look.font(size, 600), 1.18],
    [text, look.font(Math.max(size * share, Math.min(size, 17)), 400), 1.45],
  ] as const) {
    const isTitle = rows.length === 0;
    const lines = wrap(look, words, font, width);
    if (!isTitle && lines.length > 0) height += size * 0.25;
    for (const line of lines) {
      const y = height + (font.size * leading) / 2;
      rows.push({
        text: line.text,
        font,
        y,
        isTitle,
        rightToLeft: readsRightToLeft(words) ?? false,
      });
      height += font.size * leading;
    }
  }
  const fits = height <= room || size < 12;
  return fits ? { rows, height } : layOut(look, card, size * 0.92, room);
}

/** A title card that covers the app. */
export class Chapter implements Part {
  private card:
    { rows: Row[]; height: number; since: number; until: number; logo?: Logo } | undefined;

  constructor(
    private readonly look: Look,
    private readonly logo?: Logo,
    private readonly fadeMs = TIMES.backdrop,
  ) {}

  cue(cue: TimedCue): void {
    if (cue.kind !== 'chapter') return;
    const size = (this.look.phone ? 46 : 58) * this.look.unit;
    const logo = cue.place && this.logo;
    const room = this.look.viewport.height * 0.8 - (logo ? LOGO.height * this.look.unit : 0);
    const layout = layOut(this.look, cue, size, room);
    const until = cue.place === 'last' ? Infinity : cue.at + cue.duration;
    this.card = { ...layout, since: cue.at, until, logo };
  }

  /** How far the card hides the app, from 0 to 1. */
  coverAt(time: number): number {
    const { card } = this;
    return card ? presence(time, card.since, card.until, this.fadeMs) : 0;
  }

  layers(time: number): Layer[] {
    const { card } = this;
    const alpha = this.coverAt(time);
    if (!card || alpha === 0) return [];
    const { theme, viewport, unit, reducedMotion } = this.look;
    const screen = boxOf(viewport);
    const backdrop = layer('chapter', screen, [alpha], (pen) => {
      pen.globalAlpha = alpha;
      fillBox(pen, screen, 0, theme.chapter.background);
    });

    const entered = (order: number): number =>
      easeOut(
        progress(
          time,
          card.since + this.fadeMs - TIMES.backdrop + order * TIMES.delay,
          TIMES.enter,
        ),
      );
    const [title, text] = [entered(1), entered(2)];
    const lift = reducedMotion ? 0 : 14 * unit;
    const { logo } = card;
    const tall = logo
      ? unit *
        Math.min(LOGO.height, LOGO.width / logo.ratio, Math.sqrt((LOGO.area * 1.6) / logo.ratio))
      : 0;
    const above = logo ? tall + (LOGO.gap + (logo.plate ? LOGO.plate : 0)) * unit : 0;
    const [x, top] = [viewport.width / 2, (viewport.height - card.height + above) / 2 - 8 * unit];
    const reach = above + LOGO.plate * unit + 2;
    const bounds = { ...screen, y: top - reach, height: card.height + reach + lift + 24 * unit };
    const state = [alpha, title, text, ...card.rows.map((row) => row.text)];
    const words = layer('chapter-text', bounds, state, (pen) => {
      // The words leave before the backdrop does, so they are never read against the app.
      const opacity = alpha ** 16;
      const bar = 48 * unit * (reducedMotion ? 1 : text);
      pen.globalAlpha = opacity * title;
      const rule = { x: x - bar / 2, y: top, width: bar, height: 4 * unit };
      if (logo) {
        const box = {
          x: x - (tall * logo.ratio) / 2,
          y: top - above,
          width: tall * logo.ratio,
          height: tall,
        };
        if (logo.plate) fillBox(pen, grow(box, LOGO.plate * unit), 16 * unit, logo.plate);
        pen.drawImage(logo.image, box.x, box.y, box.width, box.height);
      } else fillBox(pen, rule, 2 * unit, theme.chapter.rule ?? theme.subtitle.color);
      for (const { y, isTitle, ...row } of card.rows) {
        const share = isTitle ? title : text;
        pen.globalAlpha = opacity * share * (isTitle ? 1 : 0.8);
        const at = { x, y: top + y + lift * (1 - share) };
        drawText(pen, row.text, at, { ...row, color: theme.chapter.color, align: 'center' });
      }
    });
    return [backdrop, words];
  }
}
