import type { Viewport } from '../demo/demo.js';
import type { Target } from '../demo/target.js';
import { sleep } from '../dom/clock.js';
import { endEntry } from '../dom/typing.js';
import type { NativeDialog } from '../overlay/cues.js';
import type { Driver, HttpRequest, Input } from '../steps/engine/driver.js';
import type { Frame } from '../steps/targets/found.js';
import { ShowrunnerError } from '../support/errors.js';
import { blurEverywhere } from './blurs.js';
import { frameOf } from './frames.js';
import { SyntheticInput } from './input/input.js';
import { LIMITS } from './limits.js';
import type { PageRequests } from './requests.js';
import { PageWatch } from './watch.js';

/** Drives the page that it runs in, with synthetic input. */
export class PageDriver implements Driver {
  ending: ShowrunnerError | undefined;
  readonly traffic: PageRequests;
  readonly abilities = Object.fromEntries(
    Object.entries(LIMITS).map(([name, { reason }]) => [name, reason]),
  ) as Driver['abilities'];
  private readonly synthetic = new SyntheticInput();

  constructor(private readonly watch = new PageWatch()) {
    this.traffic = watch.traffic;
  }

  get viewport(): Viewport {
    return { width: innerWidth, height: innerHeight };
  }

  get top(): Frame {
    return frameOf(document);
  }

  get url(): string {
    return location.href;
  }

  get dialog(): NativeDialog | undefined {
    return this.watch.dialogs?.unshown[0];
  }

  async input(send: (input: Input) => Promise<unknown>): Promise<void> {
    if (this.ending) throw this.ending;
    this.watch.dialogs?.intercept();
    await this.traffic.during(() => send(this.synthetic));
  }

  async open(url: string): Promise<undefined> {
    const [to, from] = [url, location.href].map((it) => it.split('#')[0]);
    location.assign(url);
    if (to !== from || !url.includes('#')) this.traffic.leave();
  }

  async request({ url, timeout, ...init }: HttpRequest): ReturnType<Driver['request']> {
    const reply = await fetch(url, { ...init, signal: AbortSignal.timeout(timeout) });
    return { status: reply.status, text: await reply.text() };
  }

  /** The page has had its answer already. */
  async answer(): Promise<void> {
    this.watch.dialogs?.unshown.shift();
  }

  async blur(target: Target): Promise<void> {
    blurEverywhere(target);
  }

  async loaded(atMost: number): Promise<void> {
    for (let left = atMost; left > 0 && this.traffic.loading; left -= 10) await sleep(10);
    if (this.ending) throw this.ending;
  }

  /** Lets go of the page. A running step fails. */
  close(): void {
    this.ending = new ShowrunnerError('CANCELLED', 'The demo was stopped.');
    this.watch.close();
    this.synthetic.release();
    endEntry();
  }
}
