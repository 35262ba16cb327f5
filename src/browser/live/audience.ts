import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright';
import type { Cue, Mark } from '../../overlay/cues.js';
import type { Theme } from '../../overlay/look.js';
import { Memory } from '../../overlay/memory.js';
import {
  REMOTE,
  type Greeting,
  type Remote,
  type RemoteSettings,
} from '../../player/live/remote.js';
import { markedOf, type Subject } from '../../steps/engine/audience.js';
import type { Found } from '../../steps/targets/found.js';
import { pageScript } from '../../support/paths.js';
import type { BrowserAudience, StageView } from '../audience.js';
import { locatorOf } from '../frames.js';
import { PageFonts } from './fonts.js';

export interface LiveOptions {
  theme: Theme;
  /** When false, the overlay jumps to where it would come to rest, and no step waits for it. */
  paced: boolean;
  /** 2 plays twice as fast. */
  speed?: number;
}

type Globals = Record<string, Remote>;

const BEAT_MS = 16;
const POLL_MS = 50;
const WITH_TEXT: Cue['kind'][] = ['subtitle', 'chapter', 'keys', 'menu'];
/** The cues that leave something to see once all motion is over. */
const AT_REST: Cue['kind'][] = ['subtitle', 'chapter', 'aim', 'cursor'];

/** A person who watches the browser itself: the overlay is drawn in the page, in real time. */
export function liveAudience(options: LiveOptions): BrowserAudience {
  return new LiveAudience(options);
}

class LiveAudience implements BrowserAudience {
  readonly paced: boolean;
  private readonly settings: RemoteSettings;
  /** A page forgets everything when it loads, so what is on show is remembered here. */
  private readonly memory = new Memory();
  private readonly fonts = new PageFonts();
  private readonly subjects: Partial<Record<Mark, Subject>> = {};
  private stage!: StageView;
  private shownOn: Page | undefined;
  private startedAt = performance.now();
  private hasZoomed = false;

  constructor({ theme, paced, speed = 1 }: LiveOptions) {
    this.paced = paced;
    this.settings = { theme, paced, speed };
  }

  async prepare(stage: StageView): Promise<void> {
    this.stage = stage;
    await stage.context.exposeBinding(REMOTE.greet, ({ page, frame }) =>
      frame === page.mainFrame() ? this.greeting(this.fonts.loaded) : undefined,
    );
    const settings = `window.${REMOTE.settings} = ${JSON.stringify(this.settings)};`;
    await stage.context.addInitScript(
      `if (window === top) {${settings}\n${pageScript('overlay')}}`,
    );
  }

  async standBy(): Promise<void> {}

  async begin(): Promise<void> {
    this.startedAt = performance.now();
  }

  async end(): Promise<void> {}

  now(): number {
    return (performance.now() - this.startedAt) * this.settings.speed;
  }

  async pass(ms: number): Promise<void> {
    const until = this.now() + (this.paced ? ms : 0);
    // In slices, so that closing the window does not leave a long wait running.
    while (this.now() < until && !this.stage.page.isClosed()) {
      await sleep(Math.min(200, (until - this.now()) / this.settings.speed));
    }
  }

  idle(): Promise<void> {
    return sleep(BEAT_MS);
  }

  async cue(cue: Cue): Promise<void> {
    // The page is frozen while a native dialog is open, and the viewer sees the browser's own.
    if (cue.kind === 'dialog' || cue.kind === 'answer') return;
    await this.changeTab();
    if (!this.paced && !AT_REST.includes(cue.kind)) return;
    const fonts = WITH_TEXT.includes(cue.kind) ? this.fonts.cover(JSON.stringify(cue)) : [];
    if (fonts.length > 0) await this.send('greet', { keepsake: { cues: [], marks: {} }, fonts });
    this.memory.note({ ...cue, at: this.now() });
    await this.send('cue', cue);
  }

  async follow(mark: Mark, subject: Subject | null): Promise<void> {
    await this.changeTab();
    delete this.subjects[mark];
    delete this.memory.marks[mark];
    if (!subject) return this.send('follow', mark, null);
    this.subjects[mark] = subject;
    const locator = locatorOf(subject.found);
    const marked = markedOf(subject);
    const { scale, note } = marked;
    this.hasZoomed ||= mark === 'zoom';
    this.memory.marks[mark] = marked;
    const reached = await locator.evaluate(
      async (element, [key, kind, marked]) => {
        // Asking a frame of another origin for anything throws.
        try {
          await (top as unknown as Globals)[key]!.follow(kind, { ...marked, element });
          return true;
        } catch {
          return false;
        }
      },
      [REMOTE.overlay, mark, marked] as [string, Mark, object],
    );
    if (reached) return;
    delete this.memory.marks[mark];
    await this.send('follow', mark, { scale, note, box: await locator.boundingBox() });
    void this.poll(mark, subject);
  }

  async approach(found: Found): Promise<void> {
    const box =
      this.hasZoomed &&
      (await locatorOf(found)
        .boundingBox({ timeout: 1000 })
        .catch(() => null));
    if (box) await this.send('approach', box);
  }

  /** Follows an element in a frame of another origin, which the overlay cannot see into. */
  private async poll(mark: Mark, subject: Subject): Promise<void> {
    const locator = locatorOf(subject.found);
    const page = locator.page();
    const current = (): boolean => this.subjects[mark] === subject && !page.isClosed();
    for (let last = ''; current(); await sleep(POLL_MS, undefined, { ref: false })) {
      if (this.stage.dialogOpen || page !== this.stage.page) continue;
      const box = await locator.boundingBox({ timeout: 500 }).catch(() => null);
      if (!current() || JSON.stringify(box) === last) continue;
      last = JSON.stringify(box);
      await this.send('cue', { kind: 'moved', mark, box });
    }
  }

  private greeting(fonts: Greeting['fonts']): Greeting {
    return { keepsake: this.memory.pack(this.now()), fonts };
  }

  /** A tab that comes back on stage has missed the cues since it left. */
  private async changeTab(): Promise<void> {
    const changed = this.shownOn !== undefined && this.shownOn !== this.stage.page;
    this.shownOn = this.stage.page;
    if (!changed) return;
    for (const mark of ['highlight', 'zoom'] as const) await this.send('follow', mark, null);
    await this.send('greet', this.greeting(this.fonts.loaded));
  }

  /**
   * A page that is on its way out may refuse the call: the next one is told when it greets. One
   * that a dialog has frozen takes the call later, and is not waited for.
   */
  private async send<Call extends keyof Remote>(
    call: Call,
    ...args: Parameters<Remote[Call]>
  ): Promise<void> {
    let pending = true;
    const sent = this.stage.page
      .evaluate(
        ([key, name, given]) =>
          Reflect.apply((window as unknown as Globals)[key]![name], null, given),
        [REMOTE.overlay, call, args] as [string, keyof Remote, unknown[]],
      )
      .catch(() => undefined)
      .then(() => (pending = false));
    while (pending && !this.stage.dialogOpen) await Promise.race([sent, sleep(POLL_MS)]);
  }
}
