import { availableParallelism } from 'node:os';
import type { Box } from '../../overlay/cues.js';
import type { Plan } from '../plan.js';
import type { Composable, Take } from '../take.js';
import type { Composed } from './messages.js';
import { ComposerThread, type ThreadOptions } from './thread.js';

/** Each thread holds the app's bitmaps for itself, so memory sets the limit. */
const MOST_THREADS = 3;

/** A film shares the machine with the encoder alone. Any other video waits for the browser anyway. */
function threadsFor({ film, request }: Plan): number {
  const share = Math.floor(availableParallelism() / 2);
  return film && !request.preview ? Math.max(1, Math.min(MOST_THREADS, share)) : 1;
}

/** A frame that not every thread has painted yet. */
interface Gathering {
  parts: Map<Box, Uint8Array>;
  waiting: (() => void)[];
}

/** Composers that each paint one band of every frame. */
export class ComposerCrew implements Take<Composable> {
  private readonly bands: Box[];
  private readonly threads: ComposerThread[] = [];
  private readonly gatherings = new Map<number, Gathering>();

  constructor(
    private readonly plan: Plan,
    private readonly options: Omit<ThreadOptions, 'band'>,
    count = threadsFor(plan),
  ) {
    const { width, height } = plan.layout;
    const top = (index: number): number => 2 * Math.round((height * index) / count / 2);
    this.bands = Array.from({ length: count }, (_, index) => ({
      x: 0,
      y: top(index),
      width,
      height: top(index + 1) - top(index),
    }));
    this.start();
  }

  get exited(): Promise<unknown> {
    return Promise.all(this.threads.map(({ exited }) => exited));
  }

  add(event: Composable): void {
    const threads = this.all();
    for (const thread of event.kind === 'still' ? threads.slice(0, 1) : threads) thread.add(event);
  }

  async reach(time: number): Promise<void> {
    await Promise.all(this.all().map((thread) => thread.reach(time)));
  }

  async finish(time: number): Promise<Composed> {
    const [first] = await Promise.all(this.all().map((thread) => thread.finish(time)));
    return first!;
  }

  /** All but the first start only when there is work, by when the browser has freed its memory. */
  private all(): ComposerThread[] {
    while (this.threads.length < this.bands.length && !this.options.signal.aborted) this.start();
    return this.threads;
  }

  private start(): void {
    const { plan, options, threads } = this;
    const band = this.bands[threads.length]!;
    threads.push(
      new ComposerThread(plan.request, {
        ...options,
        band,
        encoder: { write: (frame, bytes) => this.gather(frame, band, bytes) },
        onProgress: threads.length === 0 ? options.onProgress : () => {},
      }),
    );
  }

  /** Resolves once the whole frame is written. The last band to come gets the others copied in. */
  private async gather(frame: number, band: Box, bytes: Uint8Array): Promise<void> {
    const gathering: Gathering = this.gatherings.get(frame) ?? { parts: new Map(), waiting: [] };
    const { parts, waiting } = gathering;
    if (parts.size + 1 < this.bands.length) {
      parts.set(band, bytes);
      this.gatherings.set(frame, gathering);
      return new Promise((resolve) => waiting.push(resolve));
    }
    this.gatherings.delete(frame);
    const size = this.plan.layout.width * this.plan.layout.height;
    const planes = [
      [0, 1],
      [size, 1 / 4],
      [1.25 * size, 1 / 4],
    ] as const;
    for (const [{ y, width, height }, part] of parts) {
      for (const [start, share] of planes) {
        const from = start + y * width * share;
        bytes.set(part.subarray(from, from + height * width * share), from);
      }
    }
    await this.options.encoder?.write(frame, bytes);
    // Not sooner, since a thread expects its frames back in order.
    for (const release of waiting) release();
  }
}
