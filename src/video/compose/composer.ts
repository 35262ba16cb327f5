import { setImmediate as nextTurn } from 'node:timers/promises';
import { PACING } from '../../demo/pacing.js';
import type { Scene } from '../../overlay/scene.js';
import type { Plan } from '../plan.js';
import type { Take, TakeEvent } from '../take.js';
import type { Composed } from './messages.js';
import { Painter } from './painter.js';
import { Stills } from './stills.js';
import { YuvFrame } from './yuv.js';

/** A chapter that comes this soon opens the demo. Its card is there, at rest, from the first frame. */
const OPENING = { ms: PACING.opening + 200, cardSince: -1000 };
const EPSILON = 1e-6;

export interface Outlet {
  /** A frame stays on screen until the next that is written. Resolves once `bytes` may change. */
  write(frame: number, bytes: Uint8Array): Promise<void>;
  onProgress(doneMs: number): void;
}

/** Turns a take into frames while it is being shot. */
export class Composer implements Take {
  private readonly scene: Scene;
  private readonly painter: Painter;
  private readonly stills: Stills;
  private readonly yuv: YuvFrame;
  private readonly queue: TakeEvent[] = [];
  private frame = 0;
  private written = -Infinity;
  private writing: Promise<void> = Promise.resolve();
  private reached = 0;
  private running: Promise<void> = Promise.resolve();

  constructor(
    private readonly plan: Plan,
    private readonly outlet: Outlet,
  ) {
    this.scene = plan.newScene();
    this.painter = new Painter(plan.layout, plan.frame);
    this.stills = new Stills(plan.layout, plan.estimateMs);
    this.yuv = new YuvFrame(plan.layout.width, plan.layout.height);
  }

  add(event: TakeEvent): void {
    if (event.kind !== 'chapter' || event.at > OPENING.ms) return void this.queue.push(event);
    const duration = event.at + event.duration - OPENING.cardSince;
    this.scene.add({ ...event, at: OPENING.cardSince, duration });
  }

  async reach(time: number): Promise<void> {
    if (time > OPENING.ms) await this.composeUpTo(time);
  }

  async finish(time: number): Promise<Composed> {
    const { stills, outlet } = this;
    await this.composeUpTo(Math.max(time, 1));
    await this.writing;
    // The encoder repeats a frame only up to the next one.
    if (this.written < this.frame - 1) await outlet.write(this.frame - 1, this.yuv.bytes);
    stills.last(this.painter.canvas, this.time);
    return {
      durationMs: this.time,
      poster: stills.poster,
      contactSheet: await stills.contactSheet(),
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
      while (this.time + EPSILON < this.reached) {
        await this.composeFrame();
        // Skia's buffers are freed, and a stop is heard, only between turns of the event loop.
        await nextTurn();
      }
    });
    return this.running;
  }

  private async composeFrame(): Promise<void> {
    const { scene, painter, stills, outlet, time, queue } = this;
    const { fps } = this.plan;
    while (queue[0] && queue[0].at <= time + EPSILON) await this.play(queue.shift()!);
    const picture = scene.at(time + EPSILON);
    const areas = painter.paint(picture);
    stills.offer(painter.canvas, time, picture, areas.length === 0);
    // Repeats now and then let the encoder sharpen a picture. Keyframes fall on whole seconds.
    if (areas.length > 0 || this.frame - this.written >= fps / 2 || this.frame % fps === 0) {
      const patches = areas.map((area) => ({ area, pixels: painter.pixelsOf(area) }));
      await this.writing;
      for (const { area, pixels } of patches) this.yuv.patch(area, pixels);
      this.writing = outlet.write(this.frame, this.yuv.bytes);
      this.written = this.frame;
    }
    if (++this.frame % Math.ceil(fps / 4) === 0) outlet.onProgress(this.time);
  }

  private async play(event: TakeEvent): Promise<void> {
    if (event.kind === 'shot') await this.painter.addShot(event);
    else if (event.kind === 'drop') this.painter.drop(event.viewpoint);
    else this.scene.add(event);
  }
}
