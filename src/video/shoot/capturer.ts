import type { Box, Point } from '../../overlay/cues.js';
import { areaOf, boxOf, grow } from '../../overlay/geometry.js';
import { timed } from '../../support/timings.js';
import { mergeBoxes } from '../boxes.js';
import type { Layout } from '../layout.js';
import { isDamaged, joinDamage, type Damage, type Report, type Scroll } from '../page/report.js';
import type { Drop, Shot, Take } from '../take.js';
import { CAPTURE_OVERHEAD, Bitmaps, type View } from './bitmaps.js';
import { ChangeScanner, SCAN_DENSITY } from './change-scanner.js';
import { Loops } from './loops.js';
import { SelfMotion } from './real-time.js';
import { Slider } from './slider.js';
import type { Tabs } from './tabs.js';
import { TypedLine } from './typed-line.js';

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

const isShot = (picture: Shot | Drop): picture is Shot => picture.kind === 'shot';

/**
 * Decides what to capture at each moment. A capture costs by the pixel, so it trusts the boxes that
 * the page names, scans for the rest, and scans now and then for what the page did not know of.
 */
export class Capturer {
  readonly selfMotion = new SelfMotion();
  private readonly scanner = new ChangeScanner();
  private readonly bitmaps: Bitmaps;
  private readonly loops = new Loops();
  private readonly line = new TypedLine();
  private readonly slider = new Slider();
  /** While keys are typed one by one: the last moment that was seen. */
  private typing?: { at?: number; view?: View };
  /** Pictures wait here for those of typed text that come before them. */
  private readonly held: (Shot | Drop)[] = [];
  private damage: Damage = 'somewhere';
  private report?: Report;
  private shotScroll: Point = { x: 0, y: 0 };
  private stirred = false;
  /** Captured on the page's word alone, since the last scan. */
  private trusted: Box[] = [];
  /** The picture is good enough only while it moves. */
  private soft = false;
  private restless = 0;
  private scannedAt = -Infinity;
  private damagedAt = -Infinity;
  private scrolledAt = -Infinity;
  private blankSince?: number;

  constructor(
    private readonly tabs: Tabs,
    private readonly take: Take,
    private readonly layout: Layout,
    /** The page's clock is running. */
    private readonly realTime: boolean,
  ) {
    this.bitmaps = new Bitmaps(tabs, layout);
  }

  /** No report means that the page could not be asked, and may have done anything. */
  note(report: Report | undefined): void {
    this.slider.note(report, this.pending);
    this.damage = joinDamage(this.damage, report?.damage ?? 'somewhere');
    this.loops.note(report?.loop);
    this.add(this.line.note(report?.caret));
    this.stirred ||= report?.stirred ?? false;
    if (report?.panes.length) this.trust(report.panes);
    if (report) this.bitmaps.frost = report.frost;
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
    const owed =
      this.pending || this.line.owed || this.trusted.length > 0 || this.soft || this.restless > 0;
    return !owed && !this.bitmaps.lacks(view, at);
  }

  /** The take is complete only up to this time, if there is one. */
  get heldSince(): number | undefined {
    return this.line.since;
  }

  /** A character is about to be typed, so one capture may serve it and the next ones. */
  expectKey(): void {
    if (!this.realTime) this.typing ??= {};
  }

  /** Call before anything else is done to the page. */
  async endTyping(): Promise<void> {
    await this.fillInLine();
    this.typing = undefined;
  }

  /** Brings the picture up to date, as of `at`. */
  async capture(at: number, view: View): Promise<void> {
    const { report, line, typing } = this;
    if (!report || this.holdsBack(report, at)) return;
    if (typing && this.bitmaps.steadyFor(view, at)) {
      Object.assign(typing, { at, view });
      if (!line.mark(at)) await this.fillInLine();
    } else {
      await this.fillInLine();
      this.add(line.giveUp());
    }
    await this.captureChanges(at, view, report.scroll);
    this.handOn();
  }

  private add(damage: Damage): void {
    this.damage = joinDamage(this.damage, damage);
    if (!isDamaged(damage)) return;
    this.loops.note(undefined);
    this.slider.drop();
  }

  private async fillInLine(): Promise<void> {
    const { line, report, typing } = this;
    const { owed, since } = line;
    if (!owed || since === undefined || !report) return;
    const pictures = await this.bitmaps.update(typing!.at!, typing!.view!, report.scroll, [owed]);
    if (pictures) {
      this.held.push(...(await line.fillIn(pictures.filter(isShot), this.layout.density)));
      this.trust([owed]);
      this.loops.doubt();
      this.damagedAt = typing!.at!;
    } else {
      this.add(line.giveUp());
    }
    this.handOn();
  }

  private handOn(): void {
    if (this.line.since !== undefined) return;
    for (const picture of this.held.splice(0).sort((a, b) => a.at - b.at)) this.take.add(picture);
  }

  private trust(boxes: Box[] | 'all'): void {
    if (boxes === 'all') this.scanner.forget();
    else this.trusted = mergeBoxes([...this.trusted, ...boxes], 0);
  }

  private async captureChanges(at: number, view: View, scroll: Point): Promise<void> {
    const { scrolled, loops } = this;
    const damage = scrolled > 0 ? 'somewhere' : this.damage;
    const rushing = scrolled >= FAST_SCROLL && at - this.scrolledAt <= CHECK_MS.quiet;
    const turn = this.turnAt(at, view);
    if (turn && (await this.repeat(turn, at, view, scroll))) {
      [this.damage, this.damagedAt] = [[], at];
      return;
    }

    const slid = await this.slider.take(
      (one, fastest) => this.isTrue(one, fastest) && this.pays(one, at, view, rushing),
      () => this.scan(scroll),
    );
    let boxes: Box[] | 'all' | undefined;
    let detail = 1;
    if (slid) {
      this.trust((boxes = slid.damage.map((box) => grow(box, 1))));
    } else if (this.realTime ? scrolled > 0 : rushing) {
      this.trust((boxes = 'all'));
      if (!this.realTime && this.layout.density > 1) detail = MOVING_DETAIL;
    } else if (damage === 'somewhere' || this.needsScan(damage, at)) {
      boxes = await this.scanFor(damage, at, scroll);
    } else {
      this.trust((boxes = damage));
    }
    if (this.realTime && Array.isArray(boxes)) boxes = boxes.map((box) => grow(box, DRIFT));
    const pictures = boxes && (await this.bitmaps.update(at, view, scroll, boxes, detail));
    this.damage = [];
    if (!pictures) {
      this.scanner.forget();
      return this.add('somewhere');
    }
    this.held.push(...(slid ? this.bitmaps.slide(at, slid) : []), ...pictures);
    if (turn && !slid) loops.keep(turn, boxes!, pictures.filter(isShot));
    this.shotScroll = scroll;
    this.soft = detail < 1 || slid !== undefined;
    if (scrolled > 0) this.scrolledAt = at;
    if (isDamaged(damage)) this.damagedAt = at;
  }

  /** A pane, unlike the page, may be drawn between two pixels, which a slide cannot follow. */
  private isTrue({ by }: Scroll, fastest: number): boolean {
    return this.scrolled > 0 || fastest >= FAST_SCROLL || (by * this.layout.density) % 1 === 0;
  }

  /** A slide is sharper than the picture of a rushing page, so it may cost a little more. */
  private pays({ damage }: Scroll, at: number, view: View, rushing: boolean): boolean {
    if (this.line.owed || this.line.since !== undefined || this.restless > 0) return false;
    const share = rushing ? MOVING_DETAIL : 1;
    const most = CAPTURE_OVERHEAD + share * areaOf(this.layout.page);
    return this.bitmaps.costOf(damage, view, at) < most;
  }

  /** Names this moment, if the page has only gone on with animations that repeat. */
  private turnAt(at: number, view: View): string | undefined {
    const turn = this.loops.turn();
    const bitmaps = this.bitmaps.steadyFor(view, at);
    const isCheckDue = at - this.scannedAt >= CHECK_MS.always;
    const isUnsure = this.scrolled > 0 || this.soft || this.restless > 0;
    // Script may have changed what nothing observes.
    if (isUnsure || (isCheckDue && this.stirred)) this.loops.doubt();
    const isPlain = !isUnsure && !isCheckDue && !this.realTime && this.line.since === undefined;
    return turn && bitmaps && isPlain && isDamaged(this.damage) ? `${turn} ${bitmaps}` : undefined;
  }

  /** Uses the shots of an earlier period, if there are any that still hold. */
  private async repeat(name: string, at: number, view: View, scroll: Point): Promise<boolean> {
    const turn = this.loops.recall(name);
    if (!turn) return false;
    if (turn.isDoubted) {
      const pictures = await this.bitmaps.update(at, view, scroll, turn.boxes);
      if (!this.loops.confirm(turn, pictures?.filter(isShot) ?? [])) return false;
    }
    this.held.push(...turn.shots.map((shot) => ({ ...shot, at })));
    this.trust(turn.boxes);
    return true;
  }

  private holdsBack({ blank }: Report, at: number): boolean {
    this.blankSince = blank ? (this.blankSince ?? at) : undefined;
    return this.blankSince !== undefined && this.blankSince > 0 && at - this.blankSince < BLANK_MS;
  }

  private needsScan(damage: Box[], at: number): boolean {
    const since = at - this.scannedAt;
    if (this.soft || this.restless > 0 || since >= CHECK_MS.always) return true;
    if (damage.length === 0) {
      const quiet = at - this.damagedAt >= CHECK_MS.quiet && !this.line.owed;
      return quiet && (this.trusted.length > 0 || (this.stirred && since >= CHECK_MS.afterScript));
    }
    // Often little changes inside a large box, and finding it costs less than capturing it all.
    const overhead = CAPTURE_OVERHEAD / this.layout.density ** 2;
    const area = mergeBoxes(damage, overhead).reduce((sum, box) => sum + areaOf(box), 0);
    return !this.realTime && area > 2 * overhead;
  }

  private scan(scroll: Point): Promise<Buffer | undefined> {
    return timed('shoot: scans', () =>
      this.tabs.capture(boxOf(this.layout.viewport), SCAN_DENSITY, scroll),
    );
  }

  private async scanFor(
    damage: Damage,
    at: number,
    scroll: Point,
  ): Promise<Box[] | 'all' | undefined> {
    const png = await this.scan(scroll);
    if (!png) return undefined;
    const found = await this.scanner.compare(png);
    const announced = isDamaged(damage) || this.trusted.length > 0 || Boolean(this.line.owed);
    if (found && !announced && !this.stirred) this.selfMotion.note(at, found, png);
    if (found?.length && (!announced || this.restless > 0)) this.restless = RESTLESS_CHECKS;
    else if (this.restless > 0) this.restless--;
    // What was captured on trust may have changed back since, which two scans cannot show.
    const trusted = this.trusted.splice(0);
    [this.scannedAt, this.stirred] = [at, false];
    return found ? [...found, ...trusted] : 'all';
  }
}
