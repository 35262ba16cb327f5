import { once } from 'node:events';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Box } from '../../overlay/cues.js';
import { packageRoot } from '../../support/paths.js';
import { addTiming } from '../../support/timings.js';
import type { Encoder } from '../encode/encoder.js';
import type { VideoRequest } from '../plan.js';
import type { Composable, Take } from '../take.js';
import type { Composed, FromComposer, ToComposer } from './messages.js';

/** How far the camera may run ahead. A long lead evens out their loads; the bytes bound memory. */
const LEAD = { leastMs: 1000, mostMs: 20_000, bytes: 16 * 2 ** 20 };

export interface ThreadOptions {
  /** A preview has none. */
  encoder?: Pick<Encoder, 'write'>;
  /** The rows of each frame that it paints, if not all. */
  band?: Box;
  /** Ends the thread. */
  signal: AbortSignal;
  onProgress(doneMs: number): void;
  onFailure(error: unknown): void;
}

/**
 * Runs the composer beside the camera. On the camera's thread it would hold up the browser, and
 * its pixel buffers would set off collections of a heap that Playwright has made large.
 */
export class ComposerThread implements Take<Composable> {
  readonly exited: Promise<unknown>;
  private readonly worker: Worker;
  private readonly unsent: Composable[] = [];
  private shots: { at: number; bytes: number }[] = [];
  private doneMs = 0;
  private composed?: Composed;

  constructor(
    { output, viewport, theme, logo, video, estimateMs, isSilent, preview }: VideoRequest,
    private readonly options: ThreadOptions,
  ) {
    this.worker = new Worker(path.join(packageRoot, 'dist', 'video', 'compose', 'worker.js'), {
      workerData: {
        output,
        viewport,
        theme,
        logo,
        video,
        estimateMs,
        isSilent,
        preview,
        band: options.band,
      },
      execArgv: [],
    });
    this.exited = new Promise((resolve) => this.worker.once('exit', resolve));
    this.worker.on('error', options.onFailure);
    this.worker.on('message', (message) => this.receive(message).catch(options.onFailure));
    // Not `terminate`, which could come while Skia is decoding an image.
    options.signal.addEventListener('abort', () => this.send({ kind: 'stop' }));
  }

  add(event: Composable): void {
    this.unsent.push(event);
    if (event.kind === 'shot') this.shots.push({ at: event.at, bytes: event.png.length });
  }

  async reach(time: number): Promise<void> {
    this.send({ kind: 'reach', time, events: this.unsent.splice(0) });
    await this.until(() => {
      const bytes = this.shots.reduce((sum, shot) => sum + shot.bytes, 0);
      return time - this.doneMs <= (bytes > LEAD.bytes ? LEAD.leastMs : LEAD.mostMs);
    });
  }

  async finish(time: number): Promise<Composed> {
    this.send({ kind: 'finish', time, events: this.unsent.splice(0) });
    await this.until(() => this.composed !== undefined);
    return this.composed!;
  }

  private send(message: ToComposer): void {
    this.worker.postMessage(message);
  }

  private async until(holds: () => boolean): Promise<void> {
    const { signal } = this.options;
    while (!signal.aborted && !holds())
      await once(this.worker, 'message', { signal }).catch(() => {});
    signal.throwIfAborted();
  }

  private async receive(message: FromComposer): Promise<void> {
    if (message.kind === 'composed') {
      this.composed = message.composed;
      for (const [name, { ms, times }] of message.timings) addTiming(name, ms, times);
    } else if (message.kind === 'progress') {
      this.doneMs = message.doneMs;
      this.shots = this.shots.filter(({ at }) => at > message.doneMs);
      this.options.onProgress(message.doneMs);
    } else {
      await this.options.encoder?.write(message.frame, message.bytes);
      this.send({ kind: 'written' });
    }
  }
}
