import type { Box, TimedCue } from '../../overlay/cues.js';
import { centreOf } from '../../overlay/geometry.js';
import { layer, type Layer, type Part } from '../../overlay/layer.js';
import { pagesOf, SUBTITLE, type SubtitlePage } from '../../overlay/layers/subtitle-pages.js';
import type { Font, Look } from '../../overlay/look.js';
import { easeOut, progress } from '../../overlay/motion.js';
import { fillBox } from '../../overlay/shapes.js';
import { drawText } from '../../overlay/text.js';

/** One text has left before the next comes, so that two are never read through each other. */
const TIMES = { leave: 130, enter: 240 };
/** In ems. */
const LONGEST_LINE = 44;

interface Shown {
  page: SubtitlePage;
  since: number;
  until: number;
}

/** A film's subtitle: whole lines that fade in and out, in a band that the window never enters. */
export class Caption implements Part {
  private readonly font: Font;
  private shown: Shown[] = [];

  constructor(
    private readonly look: Look,
    private readonly band: Box,
    private readonly style: { size: number; color: string; background?: string },
  ) {
    // Two lines must fit the band.
    this.font = look.font(Math.min(style.size, band.height / 3), 500);
  }

  cue(cue: TimedCue): void {
    if (cue.kind !== 'subtitle' && cue.kind !== 'chapter') return;
    const leaving = this.shown.filter(({ since, until }) => since < cue.at && until > cue.at);
    const text = cue.kind === 'subtitle' ? (cue.text ?? '') : '';
    const pages = pagesOf(this.look, text, cue.duration, this.font, LONGEST_LINE);
    const wait = leaving.length > 0 ? TIMES.leave : 0;
    this.shown = [
      ...leaving.map((old) => ({ ...old, until: Math.min(old.until, cue.at + TIMES.leave) })),
      ...pages.map((page, index) => ({
        page,
        since: cue.at + wait + page.start,
        until: cue.at + wait + (pages[index + 1]?.start ?? Infinity),
      })),
    ];
  }

  layers(time: number): Layer[] {
    const now = this.shown.find(({ since, until }) => since < time && time < until);
    if (!now) return [];
    const { font, band, style } = this;
    const { lines, width, height, rightToLeft } = now.page;
    const left = 1 - progress(time, now.until - TIMES.leave, TIMES.leave);
    const alpha = easeOut(progress(time, now.since, TIMES.enter)) * left;
    const { x, y } = centreOf(band);
    const box = { x: x - width / 2, y: y - height / 2, width, height };
    return [
      layer('subtitle', box, [alpha, now.since], (pen) => {
        pen.globalAlpha = alpha;
        if (style.background) fillBox(pen, box, SUBTITLE.radius * font.size, style.background);
        lines.forEach(({ text }, row) => {
          const at = { x, y: y + (row - (lines.length - 1) / 2) * 1.28 * font.size };
          drawText(pen, text, at, { font, color: style.color, align: 'center', rightToLeft });
        });
      }),
    ];
  }
}
