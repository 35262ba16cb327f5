import { PACING } from '../../demo/pacing.js';
import type { Box, TimedCue } from '../cues.js';
import { areaOf, grow, intersection, mix } from '../geometry.js';
import { layer, type Layer, type Part, type Pen } from '../layer.js';
import type { Font, Look } from '../look.js';
import { easeOut, Fade, progress } from '../motion.js';
import { clipTo, fillBox, strokeBox } from '../shapes.js';
import { drawText } from '../text.js';
import { pagesOf, SUBTITLE, subtitleFont, type SubtitlePage } from './subtitle-pages.js';

const TIMES = { fade: 220, word: 170, resize: 200, leave: 110, arrive: 220 };

type Side = 'top' | 'bottom';
type Size = Pick<Box, 'width' | 'height'>;

/** The narration: a box of fixed size in which words appear, out of the way of the action. */
export class Subtitle implements Part {
  private readonly font: Font;
  private readonly fade = new Fade(TIMES.fade);
  private pages: SubtitlePage[] = [];
  private since = 0;
  /** The box of the subtitle before, which this one grows or shrinks from. */
  private previous: Size | undefined;
  private side: Side;
  private movedAt = -Infinity;

  constructor(private readonly look: Look) {
    this.font = subtitleFont(look);
    this.side = look.theme.subtitle.position;
  }

  cue(cue: TimedCue): void {
    // What was said before a chapter must not come back after its card.
    if (cue.kind === 'chapter') this.fade.set(false, cue.at);
    if (cue.kind !== 'subtitle') return;
    const pages = pagesOf(this.look, cue.text ?? '', cue.duration);
    if (pages.length > 0) {
      this.previous = this.fade.at(cue.at) > 0 ? this.pageAt(cue.at).size : undefined;
      this.pages = pages;
      this.since = cue.at;
    }
    this.fade.set(pages.length > 0, cue.at);
  }

  /** Changes side if that uncovers these boxes of the screen. It goes home only with new text. */
  avoid(boxes: Box[], time: number): void {
    if (!this.fade.on) return;
    const size = {
      width: Math.max(...this.pages.map((page) => page.width)),
      height: Math.max(...this.pages.map((page) => page.height)),
    };
    const covered = (side: Side): number => {
      const place = grow(this.place(size, side), 10);
      return boxes.reduce((sum, box) => sum + areaOf(intersection(box, place)) / areaOf(box), 0);
    };
    const fresh = time === this.since;
    const first = fresh ? this.look.theme.subtitle.position : this.side;
    const other = first === 'top' ? 'bottom' : 'top';
    // The very edge of a large element is no reason to move.
    const side = covered(other) < covered(first) / 2 - 0.01 ? other : first;
    if (side === this.side) return;
    this.side = side;
    if (fresh) this.previous = undefined;
    this.movedAt = fresh ? time - TIMES.leave : time;
  }

  /** How much of the bottom of the screen the subtitle takes, its margin included. */
  floor(time: number): number {
    if (!this.fade.on || this.side === 'top') return 0;
    return this.look.viewport.height - this.place(this.pageAt(time).page, 'bottom').y;
  }

  layers(time: number): Layer[] {
    const leaving = progress(time, this.movedAt, TIMES.leave);
    const arriving = easeOut(progress(time, this.movedAt + TIMES.leave, TIMES.arrive));
    const alpha = this.fade.at(time) * (leaving < 1 ? 1 - leaving : arriving);
    if (alpha === 0) return [];
    const side = leaving === 1 ? this.side : this.side === 'top' ? 'bottom' : 'top';
    const { page, size } = this.pageAt(time);
    const slide = this.look.reducedMotion ? 0 : (1 - alpha) * 8 * (side === 'top' ? -1 : 1);
    const box = this.place(size, side, slide);
    const words = page.lines.flatMap((line) => line.words);
    const age = Math.min(
      time - this.since - page.start,
      (words.length - 1) * PACING.word + TIMES.word,
    );
    const radius = SUBTITLE.radius * this.font.size;
    return [
      layer('subtitle', grow(box, 1), [alpha, age, words.join('')], (pen) => {
        pen.globalAlpha = alpha;
        fillBox(pen, box, radius, this.look.theme.subtitle.background);
        // Sets the box off from a dark app.
        strokeBox(pen, grow(box, -0.5), radius - 0.5, 'rgba(255, 255, 255, 0.16)');
        clipTo(pen, box);
        this.paintWords(pen, page, this.place(page, side, slide), age, alpha);
      }),
    ];
  }

  /** Whole lines are drawn through clips, so that shaping and direction are the platform's own. */
  private paintWords(pen: Pen, page: SubtitlePage, box: Box, age: number, alpha: number): void {
    const { font } = this;
    const style = { font, color: this.look.theme.subtitle.color, rightToLeft: page.rightToLeft };
    let count = 0;
    page.lines.forEach((line, row) => {
      const x = box.x + (box.width - line.width) / 2;
      const y =
        box.y + box.height / 2 + (row - (page.lines.length - 1) / 2) * SUBTITLE.line * font.size;
      const shares = line.spans.map(() => progress(age, count++ * PACING.word, TIMES.word));
      for (const share of new Set(shares)) {
        if (share === 0) continue;
        pen.save();
        if (shares.some((other) => other < 1)) {
          pen.beginPath();
          line.spans.forEach(({ left, right }, word) => {
            if (shares[word] === share) pen.rect(x + left, box.y, right - left, box.height);
          });
          pen.clip();
        }
        pen.globalAlpha = alpha * easeOut(share);
        drawText(pen, line.text, { x, y }, style);
        pen.restore();
      }
    });
  }

  private pageAt(time: number): { page: SubtitlePage; size: Size } {
    const index = Math.max(
      0,
      this.pages.findLastIndex((page) => this.since + page.start <= time),
    );
    const page = this.pages[index]!;
    const from = this.pages[index - 1] ?? this.previous ?? page;
    const duration = this.look.reducedMotion ? 0 : TIMES.resize;
    const share = easeOut(progress(time, this.since + page.start, duration));
    const width = mix(from.width, page.width, share);
    return { page, size: { width, height: mix(from.height, page.height, share) } };
  }

  private place({ width, height }: Size, side: Side, slide = 0): Box {
    const { viewport, unit } = this.look;
    const margin = Math.round(32 * unit);
    const y = side === 'top' ? margin : viewport.height - margin - height;
    return { x: (viewport.width - width) / 2, y: y + slide, width, height };
  }
}
