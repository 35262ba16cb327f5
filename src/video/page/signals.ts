import { blockOf } from './layout.js';
import { observeCalls } from '../../dom/intercept.js';
import { lineOf, type Root, type Roots } from './roots.js';

/** After these, selectors match differently or something has loaded. */
const RESTYLING = [
  ...['pointerdown', 'pointerup', 'dragenter', 'dragleave', 'dragend'],
  ...['focusin', 'focusout', 'change', 'invalid', 'toggle', 'fullscreenchange'],
  ...['load', 'error', 'loadeddata', 'seeked', 'pause'],
];
/** The app may answer these with script. */
const STIRRING = ['pointermove', 'keydown', 'keyup', 'click', 'wheel', 'dragover', 'drop'];

/** Attributes whose values selectors do not match in practice, and which change with each key. */
const LOCAL_ATTRIBUTE = /^(style|value|placeholder|title|aria-(label|valuenow|valuetext))$/;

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
  /** The outermost elements that the pointer has entered or left. That can restyle any other. */
  crossed: Element[];
  stirred: boolean;
}

/** Listens for everything that a page announces and that can change its pixels. */
export class Signals {
  private since: Happenings = { touched: new Set(), vague: true, crossed: [], stirred: false };
  private readonly attributes: MutationRecord[] = [];
  private readonly observer = new MutationObserver((records) => this.read(records));
  private readonly loads = new PerformanceObserver((list) => this.readLoads(list.getEntries()));

  constructor(roots: Roots) {
    const vague = (): void => void (this.since.vague = true);
    const stirred = (): void => void (this.since.stirred = true);
    roots.onRoot((root) => this.listen(root, vague, stirred));
    for (const type of ['resize', 'hashchange']) addEventListener(type, vague);
    addEventListener('message', stirred);
    this.loads.observe({ type: 'resource' });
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
    this.readAttributes();
    this.readLoads(this.loads.takeRecords());
    const { since } = this;
    this.since = { touched: new Set(), vague: false, crossed: [], stirred: false };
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
      characterDataOldValue: true,
      attributeOldValue: true,
    });
    const options = { capture: true, passive: true };
    for (const type of RESTYLING) root.addEventListener(type, vague, options);
    for (const type of STIRRING) root.addEventListener(type, stirred, options);
    const crossed = (event: Event): void => {
      const { target, relatedTarget } = event as MouseEvent;
      if (!(target instanceof Element && relatedTarget instanceof Element)) return vague();
      const shared = lineOf(relatedTarget);
      const own = lineOf(target).filter((element) => !shared.includes(element));
      this.since.crossed.push(...own.slice(-1));
    };
    for (const type of ['mouseover', 'mouseout']) root.addEventListener(type, crossed, options);
    const scrolled = ({ target }: Event): void => {
      // Fields and scrollers with elements inside are found sooner, by looking.
      const plain = target instanceof Element && !target.firstElementChild && !('value' in target);
      if (plain) this.touch(target);
    };
    root.addEventListener('scroll', scrolled, options);
    if (root instanceof Document) root.fonts.addEventListener('loadingdone', vague);
  }

  private readLoads(entries: PerformanceEntry[]): void {
    for (const { initiatorType } of entries as PerformanceResourceTiming[]) {
      if (/^(fetch|xmlhttprequest|beacon|ping)$/.test(initiatorType)) this.since.stirred = true;
      else this.since.vague = true;
    }
  }

  private read(records: MutationRecord[]): void {
    for (const record of records) {
      if (this.since.vague) return;
      if (record.type !== 'attributes') this.readContent(record);
      else this.attributes.push(record);
    }
  }

  /** Frameworks take a class off and put it back, so only where an attribute ends up counts. */
  private readAttributes(): void {
    const seen = new Map<Node, Set<string>>();
    for (const { target, attributeName, attributeNamespace, oldValue } of this.attributes.splice(
      0,
    )) {
      const [element, name] = [target as Element, attributeName ?? ''];
      const names = seen.get(element) ?? new Set();
      if (names.has(name) || !element.isConnected) continue;
      seen.set(element, names.add(name));
      const value = element.getAttributeNS(attributeNamespace, name);
      if (name === 'class' ? classesOf(value) === classesOf(oldValue) : value === oldValue)
        continue;
      // React mirrors each key there, and the watcher reads fields for itself.
      if (name === 'value' && element instanceof HTMLInputElement) continue;
      const drawn = element instanceof SVGElement && !element.closest('defs, symbol, filter, mask');
      this.touch(LOCAL_ATTRIBUTE.test(name) || (drawn && name !== 'class') ? element : null);
    }
  }

  private readContent({ target, oldValue, addedNodes, removedNodes }: MutationRecord): void {
    if (target instanceof Comment || !target.isConnected) return;
    const holder = target instanceof Text ? target.parentElement : target;
    if (holder instanceof HTMLTitleElement || holder instanceof HTMLTextAreaElement) return;
    const [before, after] =
      target instanceof Text ? [oldValue, target.data] : [textOf(removedNodes), textOf(addedNodes)];
    const onlyText = before !== undefined && after !== undefined;
    if (onlyText && before === after) return;
    const shown = holder instanceof Element && !holder.matches('style, option');
    this.touch(onlyText && shown ? blockOf(holder) : null);
  }
}

function classesOf(value: string | null): string {
  return (value?.match(/\S+/g) ?? []).sort().join(' ');
}

/** Undefined unless all of the nodes are text. */
function textOf(list: NodeList): string | undefined {
  const nodes = [...list];
  return nodes.every((node) => node instanceof Text)
    ? nodes.map(({ data }) => data).join('')
    : undefined;
}
