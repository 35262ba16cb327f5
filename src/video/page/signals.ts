import { blockOf } from './layout.js';
import { observeCalls } from './real.js';
import type { Root, Roots } from './roots.js';

/** After these, selectors match differently or something has loaded. */
const RESTYLING = [
  ...['mouseover', 'mouseout', 'pointerdown', 'pointerup', 'dragenter', 'dragleave', 'dragend'],
  ...['focusin', 'focusout', 'change', 'invalid', 'toggle', 'fullscreenchange'],
  ...['load', 'error', 'loadeddata', 'seeked', 'pause'],
];
/** The app may answer these with script. */
const STIRRING = ['pointermove', 'keydown', 'keyup', 'click', 'wheel', 'dragover', 'drop'];

const DRAWING_2D = [
  ...['clearRect', 'fillRect', 'strokeRect', 'fill', 'stroke', 'fillText', 'strokeText'],
  ...['drawImage', 'putImageData', 'reset'],
];
const DRAWING_GL = [
  ...['clear', 'drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced'],
  ...['drawRangeElements', 'blitFramebuffer'],
];
const DRAWING = {
  CanvasRenderingContext2D: DRAWING_2D,
  WebGLRenderingContext: DRAWING_GL,
  WebGL2RenderingContext: DRAWING_GL,
  ImageBitmapRenderingContext: ['transferFromImageBitmap'],
  GPUCanvasContext: ['getCurrentTexture'],
};
const STYLING = {
  CSSStyleSheet: ['insertRule', 'deleteRule', 'replace', 'replaceSync'],
  CSSGroupingRule: ['insertRule', 'deleteRule'],
  StyleSheet: ['disabled'],
  Document: ['adoptedStyleSheets'],
  ShadowRoot: ['adoptedStyleSheets'],
  CustomElementRegistry: ['define'],
  CustomStateSet: ['add', 'delete', 'clear'],
  HighlightRegistry: ['set', 'delete', 'clear'],
};

function prototypeOf<T>(name: string): T | undefined {
  return (globalThis as unknown as Record<string, { prototype: T } | undefined>)[name]?.prototype;
}

/** What has happened in a document. */
export interface Happenings {
  /** Elements whose own pixels, and those of their descendants, may have changed. */
  touched: Set<Element>;
  /** Something may have changed anywhere. */
  vague: boolean;
  stirred: boolean;
}

/** Listens for everything that a page announces and that can change its pixels. */
export class Signals {
  private since: Happenings = { touched: new Set(), vague: true, stirred: false };
  private readonly observer = new MutationObserver((records) => this.read(records));

  constructor(roots: Roots) {
    const vague = (): void => void (this.since.vague = true);
    const stirred = (): void => void (this.since.stirred = true);
    roots.onRoot((root) => this.listen(root, vague, stirred));
    for (const type of ['resize', 'hashchange']) addEventListener(type, vague);
    addEventListener('message', stirred);
    new PerformanceObserver((list) => {
      const entries = list.getEntries() as PerformanceResourceTiming[];
      const forScript = /^(fetch|xmlhttprequest|beacon|ping)$/;
      if (entries.every((entry) => forScript.test(entry.initiatorType))) stirred();
      else vague();
    }).observe({ type: 'resource' });
    for (const [owner, names] of Object.entries(STYLING)) {
      observeCalls(prototypeOf<object>(owner), names, vague);
    }
    for (const [owner, names] of Object.entries(DRAWING)) {
      observeCalls(prototypeOf<{ canvas: unknown }>(owner), names, ({ canvas }) => {
        if (canvas instanceof Element && canvas.isConnected) this.touch(canvas);
      });
    }
  }

  take(): Happenings {
    this.read(this.observer.takeRecords());
    const { since } = this;
    this.since = { touched: new Set(), vague: false, stirred: false };
    return since;
  }

  private touch(element: Element | null): void {
    if (element) this.since.touched.add(element);
    else this.since.vague = true;
  }

  private listen(root: Root, vague: () => void, stirred: () => void): void {
    vague();
    this.observer.observe(root, {
      subtree: true,
      childList: true,
      characterData: true,
      attributeOldValue: true,
    });
    const options = { capture: true, passive: true };
    for (const type of RESTYLING) root.addEventListener(type, vague, options);
    for (const type of STIRRING) root.addEventListener(type, stirred, options);
    const scrolled = ({ target }: Event): void => {
      // Fields and scrollers with elements inside are found sooner, by looking.
      const plain = target instanceof Element && !target.firstElementChild && !('value' in target);
      if (plain) this.touch(target);
    };
    root.addEventListener('scroll', scrolled, options);
    if (root instanceof Document) root.fonts.addEventListener('loadingdone', vague);
  }

  private read(records: MutationRecord[]): void {
    for (const record of records) {
      if (this.since.vague) return;
      if (record.type === 'attributes') this.readAttribute(record);
      else this.readContent(record);
    }
  }

  private readAttribute({
    target,
    attributeName,
    attributeNamespace,
    oldValue,
  }: MutationRecord): void {
    const element = target as Element;
    if (element.getAttributeNS(attributeNamespace, attributeName ?? '') === oldValue) return;
    // React copies what is typed into this attribute; the field itself is watched.
    if (attributeName === 'value' && element instanceof HTMLInputElement) return;
    const drawing = element instanceof SVGElement && !element.closest('defs, symbol, filter, mask');
    const local = attributeName === 'style' || (drawing && attributeName !== 'class');
    this.touch(local ? element : null);
  }

  private readContent({ target, addedNodes, removedNodes }: MutationRecord): void {
    if (target instanceof Comment || !target.isConnected) return;
    const holder = target instanceof Text ? target.parentElement : target;
    if (holder instanceof HTMLTitleElement || holder instanceof HTMLTextAreaElement) return;
    const onlyText = [...addedNodes, ...removedNodes].every((node) => node instanceof Text);
    const shown = holder instanceof Element && !holder.matches('style, option');
    this.touch(onlyText && shown ? blockOf(holder) : null);
  }
}
