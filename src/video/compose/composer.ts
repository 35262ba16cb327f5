import { setImmediate as nextTurn } from 'node:timers/promises';
import { PACING } from '../../demo/pacing.js';
import type { Scene } from '../../overlay/scene.js';
import type { Encoder } from '../encode/encoder.js';
import type { Plan } from '../plan.js';
import type { Take, TakeEvent } from '../take.js';
import { Painter } from './painter.js';
import { Stills } from './stills.js';
import { YuvFrame } from './yuv.js';

/** How far the camera may run ahead. A long lead evens out their loads; the bytes bound memory. */
const LEAD = { ms: 20_000, bytes: 16 * 2 ** 20 };
/** A chapter that comes this soon opens the demo. Its card is there, at rest, from the first frame. */
const OPENING = { ms: PACING.opening + 200, cardSince: -1000 };
const EPSILON = 1e-6;

/** Turns a take into frames while it is being shot. */
export class Composer implements Take {
  readonly stills: Stills;
  private readonly scene: Scene;
  private readonly painter: Painter;
  private readonly queue: TakeEvent[] = [];
  private readonly yuv: YuvFrame;
  private queuedBytes = 0;
  private frame = 0;
  private written = -Infinity;
  private writing: Promise<void> = Promise.resolve();
  private reached = 0;
  private running?: Promise<void>;
  private onFrame?: () => void;
  private failure?: unknown;

  constructor(
    private readonly plan: Plan,
    private readonly encoder: Encoder,
    private readonly onProgress: (doneMs: number) => void,
  ) {
    this.scene = plan.newScene();
    this.painter = new Painter(plan.layout, plan.frame);
    this.stills = new Stills(plan.layout, plan.estimateMs);
    this.yuv = new YuvFrame(plan.layout.width, plan.layout.height);
  }

  add(event: TakeEvent): void {
    if (event.kind === 'chapter' && event.at <= OPENING.ms) {
      const duration = event.at + event.duration - OPENING.cardSince;
      return this.scene.add({ ...event, at: OPENING.cardSince, duration });
    }
    this.queue.push(event);
    if (event.kind === 'shot') this.queuedBytes += event.png.length;
  }

  async reach(time: number): Promise<void> {
    if (time > OPENING.ms) await this.composeUpTo(time);
  }

  /** Composes up to `time`, and answers with the video's length, which is whole frames. */
  async finish(time: number): Promise<number> {
    await this.composeUpTo(Math.max(time, 1));
    await this.running;
    if (this.failure) throw this.failure;
    await this.writing;
    // The encoder repeats a frame only up to the next one.
    if (this.written < this.frame - 1) await this.encoder.write(this.frame - 1, this.yuv.bytes);
    this.stills.last(this.painter.canvas, this.time);
    return this.time;
  }

  stop(): void {
    this.reached = 0;
  }

  private get time(): number {
    return (this.frame * 1000) / this.plan.fps;
  }

  private async composeUpTo(time: number): Promise<void> {
    this.reached = time;
    if (this.time + EPSILON < time) this.running ??= this.run();
    while (this.running && (time - this.time > LEAD.ms || this.queuedBytes > LEAD.bytes)) {
      await new Promise<void>((resolve) => (this.onFrame = resolve));
    }
    if (this.failure) throw this.failure;
  }

  private async run(): Promise<void> {
    try {
      do {
        // The camera shares this thread, and the browser is waiting for it.
        await nextTurn();
        await this.composeFrame();
        this.onFrame?.();
      } while (this.time + EPSILON < this.reached);
    } catch (error) {
      this.failure = error;
    }
    this.running = undefined;
    this.onFrame?.();
  }

  private async composeFrame(): Promise<void> {
    const { scene, painter, stills, time, queue } = this;
    const { fps } = this.plan;
    while (queue[0] && queue[0].at <= time + EPSILON) await this.play(queue.shift()!);
    const picture = scene.at(time + EPSILON);
    const areas = painter.paint(picture);
    stills.offer(painter.canvas, time, picture, areas.length === 0);
    // Repeats now and then let the encoder sharpen a picture, and keep keyframes coming.
    if (areas.length > 0 || this.frame - this.written >= fps / 2) {
      await this.writing;
      for (const area of areas) this.yuv.patch(area, painter.pixelsOf(area));
      this.writing = this.encoder.write(this.frame, this.yuv.bytes);
      this.writing.catch(() => {});
      this.written = this.frame;
    }
    this.frame++;
    if (this.frame % Math.ceil(fps / 4) === 0) this.onProgress(this.time);
  }

  private async play(event: TakeEvent): Promise<void> {
    const { scene, painter } = this;
    if (event.kind === 'strike') return painter.strike(event.lens);
    if (event.kind !== 'shot') return scene.add(event);
    this.queuedBytes -= event.png.length;
    await painter.develop(event);
  }
}
