import { allAnimations, Animations, isEndless, isRunning } from './animations.js';
import { PageClock } from './clock.js';
import { clockDelays } from './delays.js';
import { AnimatedImages } from './images.js';
import { scrollPosition } from './layout.js';
import { nextFrame, nextTask } from '../../dom/intercept.js';
import { Media } from './media.js';
import { Messages } from './messages.js';
import { HELPER_KEY, isDamaged, type Helper, type Report } from './report.js';
import { Roots } from './roots.js';
import { Scrollbars } from './scrollbars.js';
import { SmoothScrolling } from './scrolling.js';
import { Watcher } from './watcher.js';

const CONTENT = 'img, svg, canvas, video, iframe, embed, object, input, textarea, select, button';

/** Everything that moves a page, each taken over so that it moves only when it is told to. */
interface Frozen {
  clock: PageClock;
  animations: Animations;
  scrolling: SmoothScrolling;
  media: Media;
  images: AnimatedImages;
  messages: Messages;
}

class CameraHelper implements Helper {
  private readonly roots = new Roots();
  private readonly watcher = new Watcher(this.roots);
  private readonly scrollbars = new Scrollbars(this.roots);
  private frozen?: Frozen;
  private shown?: Document;
  private caret?: CSSStyleSheet;
  private slides = false;
  private animatesByScript = false;

  constructor() {
    this.roots.all();
  }

  freeze(slides: boolean): void {
    if (this.frozen) return;
    this.slides = slides && window === top;
    const clock = new PageClock();
    const now = (): number => clock.now();
    clockDelays();
    this.frozen = {
      clock,
      animations: new Animations(this.roots, now),
      scrolling: new SmoothScrolling(),
      media: new Media(this.roots),
      images: new AnimatedImages(this.roots),
      messages: new Messages(now),
    };
  }

  setDate(epochMs: number): void {
    this.frozen?.clock.setDate(epochMs);
  }

  async addImage(url: string, type: string, base64: string): Promise<void> {
    await this.frozen?.images.add(url, type, base64);
  }

  async step(ms: number, rendered: boolean): Promise<Report> {
    this.steadyCaret();
    if (rendered) await nextFrame();
    const { clock, animations, scrolling, media, images, messages } = this.frozen ?? {};
    await scrolling?.rewound;
    animations?.advance(ms);
    scrolling?.advance(ms);
    await media?.advance(ms);
    const ran = (await clock?.advance(ms)) ?? false;
    // React takes one task to render and another for its effects.
    for (let task = 0; task < (ran ? 3 : 1); task++) await nextTask();
    await scrolling?.rewound;

    const repainted = (await images?.advance(ms)) ?? [];
    const { alone, ...bars } = this.scrollbars.take();
    const { damage, stirred, ...seen } = this.watcher.look(
      repainted,
      this.slides ? alone : undefined,
    );
    const running = allAnimations(this.roots).filter(isRunning);
    if (ms > 0) this.animatesByScript = isDamaged(damage);
    const playing = Boolean(scrolling?.active) || running.some((one) => !isEndless(one));
    const moving = this.watcher.moving || media?.active || images?.active;
    const driven = messages?.drive(isDamaged(damage) && !ran && !playing && !moving);
    const dueIn = playing || moving ? 0 : (clock?.dueIn ?? Infinity);
    return {
      damage,
      ...seen,
      stirred: stirred || ran,
      scroll: scrollPosition(),
      ...bars,
      loading: document.readyState !== 'complete' || document.fonts.status === 'loading',
      blank: this.isBlank(),
      realTime: media?.live ? 'stream' : driven ? 'messages' : undefined,
      dueIn: dueIn === Infinity ? null : dueIn,
      busy: playing || Boolean(clock?.expectant || (clock?.wantsFrame && this.animatesByScript)),
    };
  }

  /** The caret blinks in real time, which would show as flicker. */
  private steadyCaret(): void {
    if (this.caret && document.adoptedStyleSheets.includes(this.caret)) return;
    this.caret = new CSSStyleSheet();
    this.caret.replaceSync(':root { caret-animation: manual }');
    document.adoptedStyleSheets.push(this.caret);
  }

  private isBlank(): boolean {
    if (this.shown === document) return false;
    const shows =
      this.roots.all().length > 1 ||
      document.body?.innerText.trim() ||
      this.roots.query(CONTENT).some((element) => element.checkVisibility());
    if (shows) this.shown = document;
    return !shows;
  }
}

const key = Symbol.for(HELPER_KEY);
if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: new CameraHelper() });
