import type { Report, Scroll } from '../page/report.js';
import { SlideCheck } from './slide-check.js';

/** Up to this many moments in a row, a scroll may be a nudge that the eye can follow. */
const START = 2;

/** Keeps the scroll that has happened since the last capture, if the picture can follow it by sliding. */
export class Slider {
  private scroll?: Scroll;
  private isScrolling = false;
  private captures = 0;
  private fastest = 0;
  private check = new SlideCheck();

  /** @param isBehind The picture lacks something from before this report. */
  note(report: Report | undefined, isBehind: boolean): void {
    const hasScrolled = Boolean(report?.panes.length);
    this.isScrolling ||= hasScrolled;
    if (!report || hasScrolled) this.scroll = isBehind ? undefined : report?.slide;
    else if (report.damage === 'somewhere') this.drop();
    else this.scroll?.damage.push(...report.damage);
  }

  drop(): void {
    this.scroll = undefined;
  }

  /** Call at each capture. Answers with a scroll that `pays` and is borne out by scans. */
  async take(
    pays: (scroll: Scroll, fastest: number) => boolean,
    scan: () => Promise<Buffer | undefined>,
  ): Promise<Scroll | undefined> {
    const { scroll, isScrolling, check } = this;
    [this.scroll, this.isScrolling] = [undefined, false];
    if (!isScrolling) this.captures = this.fastest = 0;
    else if (++this.captures > START)
      this.fastest = Math.max(this.fastest, Math.abs(scroll?.by ?? 0));
    if (scroll && pays(scroll, this.fastest) && (await check.allows(scroll, scan))) return scroll;
    if (isScrolling) check.interrupt();
    else this.check = new SlideCheck();
    return undefined;
  }
}
