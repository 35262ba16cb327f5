import type { Stage } from '../browser/stage.js';
import type { Demo } from '../demo/demo.js';
import type { TimeNotice } from '../overlay/cues.js';
import type { AppClock } from '../project/clock/app-clock.js';
import { shownTime } from '../support/wording.js';
import type { Runtime } from './runtime.js';
import { isTurnedAway } from './visitor.js';

/** Machines' clocks differ this much with no harm. */
const TOLERANCE_MS = 120_000;
const FROM_THE_APP = ['document', 'fetch', 'xhr'];

/** A run's present. It moves browser and server together, and notices a server that stays behind. */
export class DemoTime {
  readonly timezone: string;
  private readonly stage: Stage;
  private readonly server?: AppClock;
  /** How far the Date header of the app's latest answer was from the real time. */
  private seenOffset?: number;

  constructor(
    private readonly runtime: Runtime,
    demo: Demo,
    { stage, baseUrl }: { stage: Stage; baseUrl: string },
  ) {
    this.stage = stage;
    this.server = runtime.clock(baseUrl);
    this.timezone = demo.timezone ?? runtime.project.config.timezone;
    const home = `${new URL(baseUrl).origin}/`;
    stage.page.context().on('response', (response) => {
      const { date = '', age } = response.headers();
      const isOwn =
        response.url().startsWith(home) && FROM_THE_APP.includes(response.request().resourceType());
      if (isOwn && !age && Date.parse(date)) this.seenOffset = Date.parse(date) - Date.now();
    });
  }

  /** Does a `clock` step. The server goes first, since it may refuse. */
  async move(to: string): Promise<TimeNotice> {
    const { timeAfter } = await import('./time-move.js');
    const { clock } = this.stage;
    const { time, notice } = timeAfter(clock.now(), to, this.timezone);
    await this.server?.jump(time - Date.now(), this.runtime.signal());
    await clock.move(time);
    await clock.keepUp();
    if (this.server) this.seenOffset = undefined;
    return notice;
  }

  /** What to say, and to do, if the server's clock differs. */
  warning(): string | undefined {
    const difference = this.difference();
    if (!difference) return undefined;
    const advice = this.server
      ? 'app.clock does not reach the part of the app that sent this answer.'
      : "To put it on the demo's clock, set app.command and app.clock: true in the config.";
    return `${difference}, so dates that the server renders or stores will not match. ${advice}`;
  }

  /** Names the clocks as a likely cause of a failure. */
  async hint(failure: string): Promise<string | undefined> {
    const { clock, page } = this.stage;
    const difference = this.difference();
    const effect = 'can look expired or not yet valid';
    if (difference) {
      const fix = this.server ? '' : ' If that is the cause, set app.clock: true.';
      return `${difference}: a token or a session from one ${effect} on the other.${fix}`;
    }
    if (!clock.isShifted || !(await isTurnedAway(page, failure))) return undefined;
    return `The demo's clock says ${shownTime(clock.now())}: a token or a session from before it moved, or from a server on the real time, ${effect}.`;
  }

  private difference(): string | undefined {
    const { seenOffset } = this;
    const { clock } = this.stage;
    if (seenOffset === undefined || !clock.isShifted) return undefined;
    // A server that follows may give an old answer from a cache, but not one on the real time.
    if (this.server && Math.abs(seenOffset) > TOLERANCE_MS) return undefined;
    if (Math.abs(seenOffset - clock.offset) < TOLERANCE_MS) return undefined;
    const [server, demo] = [Date.now() + seenOffset, clock.now()].map(shownTime);
    return `The server's clock (${server}) differs from the demo's (${demo})`;
  }
}
