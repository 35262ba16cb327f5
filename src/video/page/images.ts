import { isShown, surveyLayout } from './layout.js';
import type { Root, Roots } from './roots.js';

// Taken before the watcher listens to it: these rules restyle nothing but the images.
const { replaceSync } = CSSStyleSheet.prototype;

/** Browsers show a frame that asks for no more than the first of these for the second. */
const HASTY_MS = [10, 100] as const;
const CSS_URL = /url\("((?:[^"\\]|\\.)*)"\)/g;

/** One animated image, decoded as far as its time has come. */
class Reel {
  /** The frame that shows now, as a URL. */
  picture = '';
  private index = -1;
  private passes = 0;
  private leftMs = 0;

  constructor(private readonly decoder: ImageDecoder) {}

  /** Answers whether another frame shows. */
  async advance(ms: number): Promise<boolean> {
    const { frameCount, repetitionCount } = this.decoder.tracks.selectedTrack!;
    let frame: VideoFrame | undefined;
    for (this.leftMs -= ms; this.leftMs <= 1e-3;) {
      if (this.index === frameCount - 1 && ++this.passes > repetitionCount) this.leftMs = Infinity;
      else {
        frame?.close();
        this.index = (this.index + 1) % frameCount;
        frame = (await this.decoder.decode({ frameIndex: this.index })).image;
        const asked = (frame.duration ?? 0) / 1000;
        this.leftMs += asked <= HASTY_MS[0] ? HASTY_MS[1] : asked;
      }
    }
    if (!frame) return false;
    const canvas = document.createElement('canvas');
    [canvas.width, canvas.height] = [frame.displayWidth, frame.displayHeight];
    canvas.getContext('2d')!.drawImage(frame, 0, 0);
    frame.close();
    const image = Object.assign(new Image(), { src: canvas.toDataURL() });
    // This fails where the page's Content Security Policy allows no such image.
    await image.decode();
    this.picture = image.src;
    return true;
  }
}

/** A selector for this element alone, within its root. */
function pathTo(element: Element): string {
  const { parentNode } = element;
  if (parentNode instanceof Document) return ':root';
  const place = [...parentNode!.children].indexOf(element) + 1;
  return `${parentNode instanceof Element ? pathTo(parentNode) : ':host'} > :nth-child(${place})`;
}

/**
 * A browser plays animated images in real time, whatever it is told. So a style sheet covers each
 * with the still frame that is due, which leaves the app's elements as they are.
 */
export class AnimatedImages {
  /** Whether one is on screen. */
  active = false;
  /** Undefined for one that is still, or that cannot be played this way. */
  private readonly reels = new Map<string, Reel | undefined>();
  private readonly sheets = new WeakMap<Root, CSSStyleSheet>();

  constructor(private readonly roots: Roots) {}

  async add(url: string, type: string, base64: string): Promise<void> {
    if (this.reels.has(url)) return;
    this.reels.set(url, undefined);
    try {
      const data = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      // Only a secure context has a decoder.
      const decoder = new ImageDecoder({ type, data });
      await Promise.all([decoder.tracks.ready, decoder.completed]);
      if (decoder.tracks.selectedTrack!.frameCount > 1) this.reels.set(url, new Reel(decoder));
    } catch {
      // It plays in real time, and the camera warns of what it sees moving.
    }
  }

  /** Answers with the elements whose picture changed. */
  async advance(ms: number): Promise<Element[]> {
    for (const { currentSrc } of this.roots.query<HTMLImageElement>('img[src^="data:image/gif"]')) {
      await this.add(currentSrc, 'image/gif', currentSrc.slice(currentSrc.indexOf(',') + 1));
    }
    if (!this.active && ![...this.reels.values()].some(Boolean)) return [];
    // The app's own backgrounds can be read only while ours are off.
    for (const root of this.roots.all()) this.write(root, '');
    const uses = [...surveyLayout(this.roots).keys()].flatMap(
      (element) => this.useBy(element) ?? [],
    );
    const turned = new Set<string>();
    for (const url of new Set(uses.flatMap(({ urls }) => urls))) {
      const reel = this.reels.get(url)!;
      const moved = await reel.advance(reel.picture ? ms : 0).catch(() => {
        this.reels.set(url, undefined);
        return true;
      });
      if (moved) turned.add(url);
    }
    this.active = uses.length > 0;
    const still = (whole: string, url: string): string =>
      this.reels.get(url) ? `url("${this.reels.get(url)!.picture}")` : whole;
    for (const root of this.roots.all()) {
      const rules = uses
        .filter(({ element }) => element.getRootNode() === root)
        .map(
          ({ element, style }) =>
            `${pathTo(element)} { ${style.replace(CSS_URL, still)} !important }`,
        );
      this.write(root, rules.join('\n'));
    }
    return uses.filter(({ urls }) => urls.some((url) => turned.has(url))).map((use) => use.element);
  }

  private useBy(element: Element): { element: Element; style: string; urls: string[] } | undefined {
    const { backgroundImage, transitionProperty, transitionDuration } = getComputedStyle(element);
    const isImage = element instanceof HTMLImageElement;
    const style = isImage
      ? `content: url("${element.currentSrc}")`
      : `background-image: ${backgroundImage}`;
    const urls = Array.from(style.matchAll(CSS_URL), ([, url]) => url!).filter((url) =>
      this.reels.get(url),
    );
    if (urls.length === 0 || !isShown(element)) return undefined;
    // Each frame would start a cross-fade.
    const fades =
      /all|background(?!-[^i])/.test(transitionProperty) && /[1-9]/.test(transitionDuration);
    return fades && !isImage ? undefined : { element, style, urls };
  }

  private write(root: Root, rules: string): void {
    let sheet = this.sheets.get(root);
    if (!sheet && !rules) return;
    if (!sheet) this.sheets.set(root, (sheet = new CSSStyleSheet()));
    if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets.push(sheet);
    replaceSync.call(sheet, rules);
  }
}
