import type { Box, Point } from '../../overlay/cues.js';
import { areaOf, boxOf, grow } from '../../overlay/geometry.js';
import { timed } from '../../support/timings.js';
import { mergeBoxes } from '../boxes.js';
import type { Layout } from '../layout.js';
import { isDamaged, joinDamage, type Damage, type Report } from '../page/report.js';
import type { Take } from '../take.js';
import { CAPTURE_OVERHEAD, Bitmaps, type View } from './bitmaps.js';
import { ChangeScanner, SCAN_DENSITY } from './change-scanner.js';
import { SelfMotion } from './real-time.js';
import type { Tabs } from './tabs.js';

/** How long, in demo time, the page may go without being checked against its pixels. */
const CHECK_MS = { always: 1000, afterScript: 250, quiet: 100 };
/** After a change that the page did not announce, this many more moments are checked. */
const RESTLESS_CHECKS = 8;
/** From this many CSS pixels a moment, a scroll is too fast for the eye to miss detail. */
const FAST_SCROLL = 8;
const MOVING_DETAIL = 2 / 3;
/** In real time, things move on between being found and being captured. */
const DRIFT = 48;
/** A new document that is still blank does not replace the one before, for this long. */
const BLANK_MS = 2000;

/**
 * Decides what to capture at each moment. A capture costs by the pixel, so it trusts the boxes that
 * the page names, scans for the rest, and scans now and then for what the page did not know of.
 */
export class Capturer {
  readonly selfMotion = new SelfMotion();
  private readonly scanner = new ChangeScanner();
  private readonly bitmaps: Bitmaps;
  private damage: Damage = 'somewhere';
  private report?: Report;
  private shotScroll: Point = { x: 0, y: 0 };
  private stirred = false;
  /** Captured on the page's word alone, since the last scan. */
  private trusted: Box[] = [];
  private soft = false;
  private restless = 0;
  private scannedAt = -Infinity;
  private damagedAt = -Infinity;
  private scrolledAt = -Infinity;
  private blankSince?: number;

  constructor(
    private readonly tabs: Tabs,
    take: Take,
    private readonly layout: Layout,
    /** The page's clock is running. */
    private readonly realTime: boolean,
  ) {
    this.bitmaps = new Bitmaps(tabs, take, layout);
  }

  /** No report means that the page could not be asked, and may have done anything. */
  note(report: Report | undefined): void {
    this.damage = joinDamage(this.damage, report?.damage ?? 'somewhere');
    this.stirred ||= report?.stirred ?? false;
    this.report = report;
  }

  /** Whether the page has changed since the last capture. */
  get pending(): boolean {
    return isDamaged(this.damage) || this.scrolled > 0;
  }

  private get scrolled(): number {
    const { x, y } = this.report?.scroll ?? this.shotScroll;
    return Math.hypot(x - this.shotScroll.x, y - this.shotScroll.y);
  }

  /** Whether moments can be skipped up to `at`, if the page does nothing. */
  rests(view: View, at: number): boolean {
    const owed = this.pending || this.trusted.length > 0 || this.soft || this.restless > 0;
    return !owed && !this.bitmaps.lacks(view, at);
  }

  /** Brings the picture up to date, as of `at`. */
  async capture(at: number, view: View): Promise<void> {
    const { report, scrolled } = this;
    if (!report || this.holdsBack(report, at)) return;
    const { scroll } = report;
    const damage = scrolled > 0 ? 'somewhere' : this.damage;
    const rushing = scrolled >= FAST_SCROLL && at - this.scrolledAt <= CHECK_MS.quiet;

    let boxes: Box[] | 'all' | undefined;
    let detail = 1;
    if (this.realTime ? scrolled > 0 : rushing) {
      this.scanner.forget();
      boxes = 'all';
      if (!this.realTime && this.layout.density > 1) detail = MOVING_DETAIL;
    } else if (damage === 'somewhere' || this.needsScan(damage, at)) {
      boxes = await this.scanFor(damage, at, scroll);
    } else {
      boxes = damage;
      this.trusted = mergeBoxes([...this.trusted, ...damage], 0);
    }
    if (this.realTime && Array.isArray(boxes)) boxes = boxes.map((box) => grow(box, DRIFT));
    const done = boxes && (await this.bitmaps.update(at, view, scroll, boxes, detail));
    if (!done) this.scanner.forget();
    this.damage = done ? [] : 'somewhere';
    if (!done) return;
    this.shotScroll = scroll;
    this.soft = detail < 1;
    if (scrolled > 0) this.scrolledAt = at;
    if (isDamaged(damage)) this.damagedAt = at;
  }

  private holdsBack({ blank }: Report, at: number): boolean {
    this.blankSince = blank ? (this.blankSince ?? at) : undefined;
    return this.blankSince !== undefined && this.blankSince > 0 && at - this.blankSince < BLANK_MS;
  }

  private needsScan(damage: Box[], at: number): boolean {
    const since = at - this.scannedAt;
    if (this.soft || this.restless > 0 || since >= CHECK_MS.always) return true;
    if (damage.length === 0) {
      const quiet = at - this.damagedAt >= CHECK_MS.quiet;
      return quiet && (this.trusted.length > 0 || (this.stirred && since >= CHECK_MS.afterScript));
    }
    // Often little changes inside a large box, and finding it costs less than capturing it all.
    const overhead = CAPTURE_OVERHEAD / this.layout.density ** 2;
    const area = mergeBoxes(damage, overhead).reduce((sum, box) => sum + areaOf(box), 0);
    return !this.realTime && area > 2 * overhead;
  }

  private async scanFor(
    damage: Damage,
    at: number,
    scroll: Point,
  ): Promise<Box[] | 'all' | undefined> {
    const png = await timed('shoot: scans', () =>
      this.tabs.capture(boxOf(this.layout.viewport), SCAN_DENSITY, scroll),
    );
    if (!png) return undefined;
    const found = await this.scanner.compare(png);
    const announced = isDamaged(damage) || this.trusted.length > 0;
    if (found && !announced && !this.stirred) this.selfMotion.note(at, found);
    if (found?.length && (!announced || this.restless > 0)) this.restless = RESTLESS_CHECKS;
    else if (this.restless > 0) this.restless--;
    // What was captured on trust may have changed back since, which two scans cannot show.
    const trusted = this.trusted.splice(0);
    [this.scannedAt, this.stirred] = [at, false];
    return found ? [...found, ...trusted] : 'all';
  }
}
