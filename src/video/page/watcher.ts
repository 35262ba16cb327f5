import type { Box } from '../../overlay/cues.js';
import { grow, intersection, union } from '../../overlay/geometry.js';
import { allAnimations, animatedDrawings, isEndless, isRunning } from './animations.js';
import { CaretFollower } from './caret.js';
import { stateOf, typedLines, type Field, type FieldState } from './fields.js';
import { frostIn } from './frost.js';
import { inkOf, paintsCanvas } from './ink.js';
import { blockOf, isNearScreen, isShown, screenBox, surveyLayout } from './layout.js';
import { isDamaged, type Frost, type Report, type Scroll } from './report.js';
import type { Roots } from './roots.js';
import { Signals, type Happenings } from './signals.js';
import { Slides, type Scrolled } from './slides.js';

/** Past this many elements, comparing two small pictures is quicker than reading their styles. */
const MOST_ELEMENTS = 150;

const sameBox = (a: Box, b: Box): boolean =>
  a.x === b.x && a.y === b.y && a.width === b.width && a.height === b.height;

const holdsText = (element: Element | null): element is Element =>
  [...(element?.childNodes ?? [])].some((node) => node instanceof Text && node.data.trim());

/**
 * Says where a document's pixels may have changed. It names boxes only for causes whose reach is
 * known: typing, text, inline styles, animations, drawing, and what they push around.
 */
export class Watcher {
  private readonly signals: Signals;
  private readonly slides: Slides;
  private layout = new Map<Element, Box>();
  private readonly inks = new WeakMap<Element, Box>();
  private readonly fields = new WeakMap<Field, FieldState>();
  private animations = new Map<Animation, string>();
  private readonly typing = new CaretFollower();
  private frost: Frost[] = [];
  private selection: unknown[] = [];
  private caretBlock: Element | null = null;

  /** Whether something on screen changes without any event, so each moment must be looked at. */
  moving = false;

  constructor(private readonly roots: Roots) {
    this.signals = new Signals(roots);
    this.slides = new Slides(roots);
  }

  /** `repainted` are elements that have changed without a trace in the page. */
  look(
    repainted: Element[],
    scrolled?: Scrolled,
  ): Pick<Report, 'damage' | 'slide' | 'stirred' | 'caret' | 'loop' | 'frost'> {
    const before = this.layout;
    this.layout = surveyLayout(this.roots);
    const happenings = this.signals.take();
    for (const element of repainted) happenings.touched.add(element);
    this.typing.look();
    const lines = this.readFields(happenings, scrolled !== undefined);
    this.readSelection(happenings);
    const { touched, crossed, stirred } = happenings;
    const isQuiet = !happenings.vague && touched.size + crossed.length + lines.length === 0;
    const phase = this.readMotion(happenings);
    const slides = scrolled && !happenings.vague && lines.length === 0;
    if (!slides) this.slides.forget();
    const slide = slides ? this.readSlide(scrolled, happenings, before) : undefined;
    const boxes = slide ? undefined : this.inkOfChanges(touched, before);
    const vague = happenings.vague || crossed.length > 0;
    const loop = phase ? { phase, isAlone: isQuiet } : undefined;
    const damage =
      vague || !boxes
        ? 'somewhere'
        : [...lines, ...boxes].flatMap((box) => intersection(box, screenBox()) ?? []);
    if (isDamaged(damage)) this.frost = frostIn(this.layout);
    return { damage, slide, stirred, loop, caret: this.typing.caret, frost: this.frost };
  }

  /** A hover that restyles something distant shows when the scroll is over, as in any browser. */
  private readSlide(
    scrolled: Scrolled,
    { touched, crossed }: Happenings,
    before: Map<Element, Box>,
  ): Scroll | undefined {
    const { slides, layout } = this;
    const changed = new Set([...touched, ...slides.review([...touched, ...crossed], layout)]);
    return slides.read(scrolled, before, layout, (rest) => this.inkOfChanges(changed, rest));
  }

  private readFields(happenings: Happenings, hasScrolled: boolean): Box[] {
    const lines: Box[] = [];
    for (const field of this.roots.query<Field>('input, textarea, select')) {
      // A hidden checkbox can still restyle its label.
      if (!this.layout.has(field) && !/^(checkbox|radio)$/.test(field.type)) continue;
      const [before, after] = [this.fields.get(field), stateOf(field)];
      this.fields.set(field, after);
      if (!before && hasScrolled) continue;
      if (!before || before.flags !== after.flags) happenings.vague = true;
      else if (field === this.typing.appendedTo) continue;
      else if ((['value', 'selection', 'scroll'] as const).some((k) => before[k] !== after[k])) {
        const typed = typedLines(field, before, after);
        if (typed) lines.push(typed);
        else happenings.touched.add(field);
      }
    }
    return lines;
  }

  private readSelection(happenings: Happenings): void {
    const selection = getSelection();
    if (!selection) return;
    const { anchorNode, anchorOffset, focusNode, focusOffset } = selection;
    const now = [anchorNode, anchorOffset, focusNode, focusOffset];
    if (now.every((part, index) => part === this.selection[index])) return;
    const caret = selection.isCollapsed && focusNode instanceof Text;
    const block = caret ? blockOf(focusNode) : null;
    if (block && block === this.caretBlock) happenings.touched.add(block);
    else happenings.vague = true;
    [this.selection, this.caretBlock] = [now, block];
  }

  /** Answers with the phase of what moves, if all of that repeats, and has since the last look. */
  private readMotion(happenings: Happenings): string | undefined {
    const before = this.animations;
    const phases: number[] = [];
    let repeats = true;
    this.animations = new Map();
    for (const animation of allAnimations(this.roots)) {
      const { effect } = animation;
      if (!(effect instanceof KeyframeEffect) || !effect.target) continue;
      if (!before.has(animation) && !effect.pseudoElement && !isShown(effect.target)) continue;
      const { progress, currentIteration, duration } = effect.getComputedTiming();
      const phase = `${progress} ${currentIteration}`;
      this.animations.set(animation, phase);
      const loops = isRunning(animation) && isEndless(animation) && before.has(animation);
      // To a millisecond, so that sums of fractions meet again.
      if (loops) phases.push(Math.round((progress ?? -1) * Number(duration)));
      if (before.get(animation) === phase) continue;
      repeats &&= loops;
      const unseen = effect.target.parentElement?.checkVisibility({ opacityProperty: true });
      if (unseen === false && !effect.target.checkVisibility({ opacityProperty: true })) continue;
      if (effect.pseudoElement || !isRunning(animation))
        happenings.vague ||= isShown(effect.target) || before.has(animation);
      else happenings.touched.add(effect.target);
    }
    // The end of one may hide things, and its events need the frame that a scan draws.
    const hasEnded = [...before.keys()].some((animation) => !this.animations.has(animation));
    happenings.vague ||= hasEnded;

    const videos = this.roots.query<HTMLVideoElement>('video');
    const playing = videos.filter((video) => !video.paused && !video.ended && isShown(video));
    const selfMoving = [...playing, ...animatedDrawings(this.roots).filter(isShown)];
    for (const element of selfMoving) happenings.touched.add(element);
    this.moving = selfMoving.length > 0 || [...this.animations.keys()].some(isRunning);
    return repeats && !hasEnded && selfMoving.length === 0 ? phases.join() : undefined;
  }

  /** Undefined when there is no telling. */
  private inkOfChanges(touched: Set<Element>, before: Map<Element, Box>): Box[] | undefined {
    if ([...touched].some(paintsCanvas)) return undefined;
    const changed = new Set<Element>();
    const addTree = (element: Element): void => {
      if (changed.size > MOST_ELEMENTS) return;
      if (this.layout.has(element) || before.has(element)) changed.add(element);
      const shadow = this.roots.shadowOf(element);
      const slotted = element instanceof HTMLSlotElement ? element.assignedElements() : [];
      [...element.children, ...(shadow?.children ?? []), ...slotted].forEach(addTree);
    };
    touched.forEach(addTree);
    for (const element of new Set([...this.layout.keys(), ...before.keys()])) {
      const [old, box] = [before.get(element), this.layout.get(element)];
      if (old && box && sameBox(old, box)) continue;
      if (![old, box].some((place) => place && isNearScreen(place))) continue;
      if (!box || element.checkVisibility({ opacityProperty: true })) changed.add(element);
      if (holdsText(element.parentElement)) changed.add(blockOf(element.parentElement) ?? element);
      if (changed.size > MOST_ELEMENTS) break;
    }
    if (changed.size > MOST_ELEMENTS) return undefined;

    const boxes: Box[] = [];
    for (const element of changed) {
      const [old, box] = [before.get(element), this.layout.get(element)];
      const place = box ?? old;
      const ink = place && inkOf(element, place);
      if (!place || !ink) return undefined;
      // Where it was, with the reach that it had then, or else has now.
      const was = this.inks.get(element) ?? grow(old ?? place, place.x - ink.x);
      boxes.push(old ? union(was, grow(old, place.x - ink.x)) : ink, ink);
      this.inks.set(element, ink);
    }
    return boxes;
  }
}
