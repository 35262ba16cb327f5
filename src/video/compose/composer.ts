import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Canvas } from '@napi-rs/canvas';
import { PACING } from '../../demo/pacing.js';
import type { Box } from '../../overlay/cues.js';
import { resolveTheme } from '../../overlay/theme.js';
import { timed } from '../../support/timings.js';
import { KEYFRAME_S } from '../encode/formats.js';
import { FilmProjector } from '../film/projector.js';
import type { Plan } from '../plan.js';
import type { Composable, Cut, Still, Take } from '../take.js';
import { loadLogo } from './logo.js';
import type { Composed } from './messages.js';
import { Painter } from './painter.js';
import { PlainProjector, type Projector } from './projector.js';
import { ContactSheet } from './stills.js';

/** A chapter that comes this soon opens the demo. Its card is there, at rest, from the first frame. */
const OPENING = { ms: PACING.opening + 200, cardSince: -1000 };
/** A film's encoder is coarse after motion, and sharpens a picture that is repeated so long after it came to rest. */
const SHARPEN_S = [1 / 12, 0.5];
const EPSILON = 1e-6;

export interface Outlet {
  /** A frame stays on screen until the next that is written. Resolves once `bytes` may change. */
  write(frame: number, bytes: Uint8Array): Promise<void>;
  onProgress(doneMs: number): void;
}

/** Turns a take into frames while it is being shot. */
export class Composer implements Take<Composable> {
  private projector?: Projector;
  private cut?: Cut;
  private poster?: Canvas;
  /** The last frame that differed from the one before it. */
  private changed = 0;
  private readonly painter: Painter;
  private readonly sheet: ContactSheet;
  private readonly queue: Exclude<Composable, { kind: 'cut' }>[] = [];
  private frame = 0;
  private written = -Infinity;
  private reached = 0;
  private running: Promise<void> = Promise.resolve();

  constructor(
    private readonly plan: Plan,
    private readonly outlet: Outlet,
    band?: Box,
  ) {
    this.painter = new Painter(plan.layout, band);
    this.sheet = new ContactSheet(plan.layout);
  }

  add(event: Composable): void {
    if (event.kind === 'cut') return void (this.cut = event.cut);
    const { cardSince } = OPENING;
    const opens = event.kind === 'chapter' && event.at <= OPENING.ms;
    const placed = opens
      ? { ...event, at: cardSince, duration: event.at + event.duration - cardSince }
      : event;
    this.queue.splice(this.queue.findLastIndex(({ at }) => at <= placed.at) + 1, 0, placed);
  }

  async reach(time: number): Promise<void> {
    if (time > OPENING.ms) await this.composeUpTo(time);
  }

  async finish(time: number): Promise<Composed> {
    await this.composeUpTo(Math.max(time, 1));
    for (const event of this.queue) if (event.kind === 'still') this.keep(event);
    // The encoder repeats a frame only up to the next one.
    if (!this.plan.request.preview && this.written < this.frame - 1)
      await this.write(this.frame - 1);
    return {
      durationMs: this.time,
      poster: this.plan.request.preview
        ? undefined
        : await (this.poster ?? this.painter.paintApart(this.projector!.at(this.time))).encode(
            'jpeg',
            92,
          ),
      contactSheet: await this.sheet.jpeg(),
    };
  }

  stop(): void {
    this.reached = 0;
  }

  private get time(): number {
    return (this.frame * 1000) / this.plan.fps;
  }

  private composeUpTo(time: number): Promise<void> {
    this.reached = time;
    this.running = this.running.then(async () => {
      this.projector ??= await this.newProjector();
      while (this.time + EPSILON < this.reached) {
        await this.composeFrame();
        // Skia's buffers are freed, and a stop is heard, only between turns of the event loop.
        await nextTurn();
      }
    });
    return this.running;
  }

  private async newProjector(): Promise<Projector> {
    const { plan, cut } = this;
    const { logo: bytes, theme } = plan.request;
    const logo =
      bytes && (await loadLogo(bytes, resolveTheme(theme, cut?.setting).chapter.background));
    return plan.film && cut
      ? new FilmProjector(plan, plan.film, cut, logo)
      : new PlainProjector(plan, logo);
  }

  private async composeFrame(): Promise<void> {
    const { outlet, time, queue } = this;
    while (queue[0] && queue[0].at <= time + EPSILON) {
      const event = queue.shift()!;
      if (event.kind === 'still') timed('compose: stills', () => this.keep(event));
      else await this.play(event);
    }
    if (!this.plan.request.preview) await this.encode();
    if (++this.frame % Math.ceil(this.plan.fps / 4) === 0) outlet.onProgress(this.time);
  }

  private async encode(): Promise<void> {
    const { fps, film } = this.plan;
    const hasChanged = this.painter.paint(this.projector!.at(this.time + EPSILON));
    if (hasChanged) this.changed = this.frame;
    const still = this.frame - this.changed;
    const sharpens = film && SHARPEN_S.some((after) => still === Math.ceil(after * fps));
    if (hasChanged || sharpens || this.frame % (KEYFRAME_S * fps) === 0)
      await this.write(this.frame);
  }

  private write(frame: number): Promise<void> {
    this.written = frame;
    return timed('compose: waiting for the encoder', () =>
      this.outlet.write(frame, this.painter.yuv.bytes),
    );
  }

  private keep({ label }: Still): void {
    const { painter, projector, time } = this;
    if (label !== undefined) this.sheet.add(painter.paintApart(projector!.at(time)), time, label);
    else if (!this.plan.request.preview) this.poster = painter.paintApart(projector!.poster(time));
  }

  private async play(event: Exclude<Composable, { kind: 'cut' | 'still' }>): Promise<void> {
    if (event.kind === 'shot') await timed('compose: decoding', () => this.painter.addShot(event));
    else if (event.kind === 'drop') this.painter.drop(event.viewpoint);
    else this.projector!.add(event);
  }
}
