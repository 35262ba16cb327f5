import type { Point } from '../../overlay/cues.js';
import { mix } from '../../overlay/geometry.js';
import { intercept, nextFrame } from '../../dom/intercept.js';
import { lineOf } from './roots.js';

const { scrollTo } = Element.prototype;

interface Glide {
  from: Point;
  to: Point;
  elapsed: number;
  duration: number;
  /** Where it left the element; anywhere else means that something has taken over. */
  last: Point;
}

interface HashNavigation {
  hashChange: boolean;
  destination: { url: string };
}

const offsetOf = (element: Element): Point => ({ x: element.scrollLeft, y: element.scrollTop });
const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
const page = (): Element => document.scrollingElement ?? document.documentElement;

function jump(element: Element, { x, y }: Point): void {
  Reflect.apply(scrollTo, element, [{ left: x, top: y, behavior: 'instant' }]);
}

function isSmooth(element: Element, behavior: unknown): boolean {
  if (behavior === 'smooth' || behavior === 'instant') return behavior === 'smooth';
  const styled = element === page() ? document.documentElement : element;
  return getComputedStyle(styled).scrollBehavior === 'smooth';
}

function optionsOf([first, second]: unknown[]): ScrollToOptions {
  if (second === undefined) return Object(first) as ScrollToOptions;
  return { left: Number(first), top: Number(second) };
}

/**
 * The browser scrolls smoothly in real time, on a thread that no clock reaches. So each smooth
 * scroll is done at once to learn where it ends, undone, and then played on the page's clock.
 */
export class SmoothScrolling {
  /** Resolves once a jump to an anchor has been taken back. No picture may be taken before. */
  rewound: Promise<void> = Promise.resolve();
  private readonly glides = new Map<Element, Glide>();

  constructor() {
    for (const owner of [globalThis, Element.prototype] as object[]) {
      for (const name of ['scroll', 'scrollTo', 'scrollBy']) {
        intercept(owner, name, (self, args, proceed) => {
          const options = optionsOf(args);
          const scroller = self instanceof Element ? self : page();
          if (!scroller || !isSmooth(scroller, options.behavior)) return proceed(...args);
          return this.replay([scroller], () => proceed({ ...options, behavior: 'instant' }));
        });
      }
    }
    for (const [name, axis] of Object.entries({ scrollLeft: 'x', scrollTop: 'y' })) {
      intercept(Element.prototype, name, (self, [value], proceed) => {
        if (!isSmooth(self, 'auto')) return proceed(value);
        return this.replay([self], () => jump(self, { ...offsetOf(self), [axis]: value }));
      });
    }
    intercept(Element.prototype, 'scrollIntoView', (self, [given], proceed) => {
      const options = (given === false ? { block: 'end' } : Object(given)) as ScrollIntoViewOptions;
      const smooth = lineOf(self).filter((element) => isSmooth(element, options.behavior));
      if (smooth.length === 0) return proceed(given);
      return this.replay(smooth, () => proceed({ ...options, behavior: 'instant' }));
    });
    this.followAnchors();
  }

  get active(): boolean {
    return this.glides.size > 0;
  }

  advance(ms: number): void {
    for (const [element, glide] of this.glides) {
      if (distance(offsetOf(element), glide.last) > 2) {
        this.glides.delete(element);
        continue;
      }
      glide.elapsed += ms;
      const share = (1 - Math.cos(Math.PI * Math.min(1, glide.elapsed / glide.duration))) / 2;
      const { from, to } = glide;
      jump(element, { x: mix(from.x, to.x, share), y: mix(from.y, to.y, share) });
      glide.last = offsetOf(element);
      if (glide.elapsed >= glide.duration) this.glides.delete(element);
    }
  }

  private replay(scrollers: Element[], scroll: () => unknown): unknown {
    const starts = scrollers.map(offsetOf);
    const result = scroll();
    this.rewind(scrollers, starts);
    return result;
  }

  private rewind(scrollers: Element[], starts: Point[]): void {
    scrollers.forEach((element, index) => {
      const [from, to] = [starts[index]!, offsetOf(element)];
      if (distance(from, to) === 0) return;
      jump(element, from);
      // Chromium's own timing.
      const duration = Math.min(700, (Math.sqrt(distance(from, to)) * 1000) / 60);
      this.glides.set(element, { from, to, elapsed: 0, duration, last: offsetOf(element) });
    });
  }

  /** A link to `#section` scrolls inside the browser, which only a style can make jump instead. */
  private followAnchors(): void {
    const { navigation } = globalThis as { navigation?: EventTarget };
    navigation?.addEventListener('navigate', (event) => {
      const { hashChange, destination } = event as Event & HashNavigation;
      const target = hashChange && anchorOf(destination.url);
      if (!target) return;
      const scrollers = lineOf(target).filter((element) => isSmooth(element, 'auto'));
      if (scrollers.length === 0) return;
      const starts = scrollers.map(offsetOf);
      const instant = new CSSStyleSheet();
      instant.replaceSync('* { scroll-behavior: auto !important }');
      document.adoptedStyleSheets.push(instant);
      this.rewound = nextFrame().then(() => {
        this.rewind(scrollers, starts);
        document.adoptedStyleSheets = document.adoptedStyleSheets.filter((one) => one !== instant);
      });
    });
  }
}

function anchorOf(url: string): Element {
  let name = new URL(url).hash.slice(1);
  try {
    name = decodeURIComponent(name);
  } catch {
    // The browser, too, then takes it as it is written.
  }
  return document.getElementById(name) ?? document.getElementsByName(name)[0] ?? page();
}
