import { atOnce } from '../../dom/at-once.js';
import { coversOf } from '../../dom/cover.js';
import { naming } from '../../dom/naming.js';
import { shownBox } from '../../dom/on-screen.js';
import { elementsIn, labelElementsOf, lineOf } from '../../dom/tree.js';
import { boxOf, faceOf, plainBox, viewOf } from '../../dom/visible.js';
import type { Box } from '../../overlay/cues.js';
import { contains, grow, intersection, union } from '../../overlay/geometry.js';
import { POSE_KEY, type PoseApi } from './contract.js';

/** An animation up to this long is an entrance. A longer one may end by hiding its element. */
const ENTRANCE_MS = 2000;
const LOADING_MS = 3000;
/** In pixels: less than any field but a checkbox, a radio button or a switch. */
const SMALL = 48;
const HIGHLIGHT = 'showrunner-secret';

const sheet = new CSSStyleSheet();
sheet.replaceSync(`* { caret-color: transparent !important }
  ::highlight(${HIGHLIGHT}) { color: transparent; background: #9ca3af; text-shadow: none }`);

const undoing: (() => void)[] = [];
const scrolled: (() => void)[] = [];
/** A picture that never arrives holds up one photo, and not each. */
const waitedFor = new WeakSet<Element>();
let holders: (Text | HTMLInputElement)[] = [];

/** Leaves each animation where it is on every run, so that the same page gives the same pixels. */
function rest(animation: Animation): void {
  if (animation.playState !== 'running' || animation.timeline !== document.timeline) return;
  const end = Number(animation.effect?.getComputedTiming().endTime ?? 0);
  if (end <= ENTRANCE_MS || animation instanceof CSSTransition) return animation.finish();
  const { currentTime, playbackRate } = animation;
  // Unlike pause(), this leaves the app's animation-play-state in charge.
  animation.playbackRate = 0;
  animation.currentTime = Number.isFinite(end) ? end / 2 : 0;
  undoing.push(() => Object.assign(animation, { playbackRate, currentTime }));
}

async function loaded(elements: Element[]): Promise<void> {
  const awaited = elements.filter(
    (it): it is HTMLImageElement =>
      it instanceof HTMLImageElement &&
      !it.complete &&
      !waitedFor.has(it) &&
      !!intersection(grow(boxOf(it), 1), viewOf(it)),
  );
  for (const image of awaited) waitedFor.add(image);
  const all = Promise.allSettled([document.fonts.ready, ...awaited.map((it) => it.decode())]);
  // Not a timer, which the stage would take for the app's and wait for.
  const late = new Promise((end) => AbortSignal.timeout(LOADING_MS).addEventListener('abort', end));
  await Promise.race([all, late]);
}

function holdersIn(element: Element): typeof holders {
  if (element.matches('script, style, [type=password], [type=hidden]')) return [];
  if (element.matches('input, textarea')) return [element as HTMLInputElement];
  return [...element.childNodes].filter((node) => node instanceof Text);
}

/** A label may be as wide as the page, but its words are not. */
function textBoxOf(label: Element): Box {
  const range = new Range();
  range.selectNodeContents(label);
  return plainBox(range.getBoundingClientRect());
}

const api: PoseApi = {
  async pose(withTexts) {
    await loaded(elementsIn(document));
    const elements = elementsIn(document);
    for (const root of [document, ...elements.flatMap((it) => it.shadowRoot ?? [])]) {
      if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets.push(sheet);
      for (const animation of root.getAnimations()) if (animation.playbackRate) rest(animation);
    }
    holders = withTexts ? elements.flatMap(holdersIn) : [];
    return holders.map((it) => (it instanceof Text ? it.data : it.value));
  },

  conceal(spans) {
    const highlight = new Highlight();
    for (const [index, from, to] of spans) {
      const holder = holders[index]!;
      if (holder instanceof Text) {
        const ends = { startOffset: from, endOffset: to };
        highlight.add(new StaticRange({ startContainer: holder, endContainer: holder, ...ends }));
      }
      // No highlight reaches into a field.
      const field = holder instanceof Text ? holder.parentElement?.closest('select') : holder;
      if (!field || field.style.getPropertyValue('-webkit-text-security')) continue;
      field.style.setProperty('-webkit-text-security', 'disc', 'important');
      undoing.push(() => field.style.removeProperty('-webkit-text-security'));
    }
    CSS.highlights.set(HIGHLIGHT, highlight);
    undoing.push(() => CSS.highlights.delete(HIGHLIGHT));
  },

  relax: () => undoing.splice(0).forEach((undo) => undo()),

  name: (element) => atOnce(() => naming(element)),

  sight(element, asField) {
    const box = shownBox(element);
    if (!box) return null;
    const labels = asField && box.width < SMALL ? labelElementsOf(element) : [];
    const beside = labels.flatMap(textBoxOf).filter((it) => intersection(grow(box, SMALL / 2), it));
    return { box: beside.reduce(union, box), covers: coversOf(element, box) };
  },

  present(element, padding) {
    const { scrollWidth: width, scrollHeight: height } =
      document.scrollingElement ?? document.documentElement;
    const measure = (): ReturnType<PoseApi['present']> => ({
      box: boxOf(faceOf(element)),
      page: { x: -scrollX, y: -scrollY, width, height },
    });
    const [{ box, page }, view, shown] = [measure(), viewOf(element), shownBox(element)];
    const area = intersection(grow(box, padding), page) ?? box;
    const isInView = shown && contains(shown, box) && contains(view, area);
    if (isInView && coversOf(element, box).length === 0) return { box, page };
    for (const part of lineOf(element)) {
      const { scrollLeft: left, scrollTop: top } = part;
      scrolled.push(() => part.scrollTo({ left, top, behavior: 'instant' }));
    }
    element.scrollIntoView({ block: 'center', inline: 'nearest', behavior: 'instant' });
    // At the top, a sticky header is in its own place and not across the element.
    if (area.height > view.height) scrollTo({ top: 0, behavior: 'instant' });
    return measure();
  },

  scrollBack: () => scrolled.splice(0).forEach((undo) => undo()),
};

Reflect.set(globalThis, Symbol.for(POSE_KEY), api);
