import { createHash } from 'node:crypto';
import type { Box } from '../../overlay/cues.js';
import { centreOf, union } from '../../overlay/geometry.js';
import type { RealTime } from '../page/report.js';

/**
 * In demo time. This many different pictures, each soon after the last, are an animation. Fewer
 * may be a line that Chromium rounds one way in one scan, and the other way in the next.
 */
const RUN = { pictures: 5, gapMs: 1500 };
/** What a scan makes of a caret, which blinks in a Chromium too old to be told not to. */
const CARET_WIDTH = 18;

const CAUSES: Record<RealTime, string> = {
  stream: 'The page plays a live or stalling video',
  messages: 'A worker or the server keeps changing the page',
};

export function realTimeWarning(cause: RealTime | Box): string {
  const { x, y } = typeof cause === 'string' ? { x: 0, y: 0 } : centreOf(cause);
  const what =
    typeof cause === 'string'
      ? CAUSES[cause]
      : `Something near x ${Math.round(x)}, y ${Math.round(y)} moves by itself, such as an SVG image or a worker's canvas`;
  return `${what}. That keeps real time, and so has the wrong speed in the video. If it matters, set video.capture to live, or pass --capture live.`;
}

/** Notices pixels that keep changing while the page, with its clock stopped, knows of no change. */
export class SelfMotion {
  /** The first place where it was seen. */
  found?: Box;
  private readonly pictures = new Set<string>();
  private changedAt = -Infinity;

  note(at: number, unexplained: Box[], png: Buffer): void {
    const boxes = unexplained.filter(({ width }) => width > CARET_WIDTH);
    if (boxes.length === 0 || this.found) return;
    if (at - this.changedAt > RUN.gapMs) this.pictures.clear();
    this.pictures.add(createHash('sha1').update(png).digest('hex'));
    this.changedAt = at;
    if (this.pictures.size >= RUN.pictures) this.found = boxes.reduce(union);
  }
}
