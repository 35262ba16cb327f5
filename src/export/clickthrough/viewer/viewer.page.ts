import type { Box } from '../../../overlay/cues.js';
import { boxOf, grow, intersection } from '../../../overlay/geometry.js';
import type { Phrase } from '../../../steps/instruction.js';
import type { Deck, Progress, Slide } from '../deck.js';
import { calloutPlace, isCramped, pageOnStage } from './layout.js';
import { Screen } from './screen.js';

/** The least size of something to tap, and the ring's distance from its element. */
const [TOUCH, RING_GAP] = [44, 3];
const LONGEST_VALUE = 70;

const part = (id: string): HTMLElement => document.getElementById(id)!;
const deck = JSON.parse(part('deck').textContent) as Deck;
const { slides, viewport } = deck;
const [player, stage, callout, ring] = [
  part('player'),
  part('stage'),
  part('callout'),
  part('ring'),
];
const chapters = document.querySelector('select');
const screen = new Screen(part('screen'), deck);
const hotspot = Object.assign(document.createElement('button'), { type: 'button' });
hotspot.dataset.hotspot = '';

/** Where each chapter starts, and its part of the progress bar. */
const starts = slides.flatMap(({ card }, index) => (card || index === 0 ? index : []));
const segments = starts.map((from, index) => {
  const length = (starts[index + 1] ?? slides.length) - from;
  const element = part('progress').appendChild(document.createElement('i'));
  element.style.flex = String(length);
  return { from, length, element };
});

/** One past the last slide is the closing card. */
let at = 0;
const current = (): Slide => slides[Math.min(at, slides.length - 1)]!;
const sizeOf = ({ clientWidth: width, clientHeight: height }: HTMLElement): Box =>
  boxOf({ width, height });

function put({ style }: HTMLElement, { x, y, width, height }: Box): void {
  Object.assign(style, {
    left: `${x}px`,
    top: `${y}px`,
    width: `${width}px`,
    height: `${height}px`,
  });
}

function placeHotspot(box: Box): void {
  const [x, y] = [Math.max(0, TOUCH - box.width) / 2, Math.max(0, TOUCH - box.height) / 2];
  put(hotspot, {
    x: box.x - x,
    y: box.y - y,
    width: box.width + 2 * x,
    height: box.height + 2 * y,
  });
  hotspot.style.setProperty('--inset', `${y}px ${x}px`);
}

function layOut(): void {
  const slide = current();
  const isDocked = isCramped(sizeOf(player), viewport);
  player.classList.toggle('docked', isDocked);
  const room = sizeOf(stage);
  const page = pageOnStage(room, viewport, slide.hotspot ?? slide.anchor);
  const scale = page.width / viewport.width;
  const onStage = ({ x, y, width, height }: Box): Box => {
    const box = {
      x: page.x + x * scale,
      y: page.y + y * scale,
      width: width * scale,
      height: height * scale,
    };
    return intersection(grow(box, RING_GAP), grow(room, -1)) ?? box;
  };
  put(part('screen'), page);
  if (slide.ring) put(ring, onStage(slide.ring));
  if (slide.hotspot) placeHotspot(onStage(slide.hotspot));

  // Measured at the left edge, where nothing squeezes it.
  callout.style.left = '0';
  const size = { width: callout.offsetWidth, height: callout.offsetHeight };
  const bottom = {
    x: (room.width - size.width) / 2,
    y: Math.min(room.height, page.y + page.height) - size.height - 24,
  };
  const { box, side, tip } = slide.anchor
    ? calloutPlace(room, size, onStage(slide.anchor), slide.sides)
    : { box: bottom, side: undefined, tip: undefined };
  Object.assign(callout.style, { left: `${Math.round(box.x)}px`, top: `${Math.round(box.y)}px` });
  callout.toggleAttribute('data-side', side !== undefined);
  callout.style.setProperty('--tip-x', `${tip?.x}px`);
  callout.style.setProperty('--tip-y', `${tip?.y}px`);
}

function nodeOf(phrase: Phrase): Node | string {
  if (typeof phrase === 'string') return phrase;
  const { is, text } = phrase;
  const letters = [...text.trim()];
  const brief =
    letters.length > LONGEST_VALUE
      ? `${letters.slice(0, LONGEST_VALUE).join('')}…`
      : letters.join('');
  const element = document.createElement({ name: 'b', key: 'kbd', value: 'q' }[is]);
  return Object.assign(element, { textContent: brief, dir: 'auto' });
}

function showWords({ card, note, subtitle, instruction = [], anchor }: Slide): void {
  const texts = { note, subtitle, 'card-title': card?.title, 'card-text': card?.text };
  for (const [id, text] of Object.entries(texts)) part(id).textContent = text ?? '';
  part('instruction').replaceChildren(...instruction.map(nodeOf));
  callout.classList.toggle('free', !anchor);
  callout.classList.toggle('bare', !anchor && !note && !subtitle && instruction.length === 0);
}

function showHotspot(slide: Slide): void {
  const isOnApp = slide.hotspot !== undefined;
  const last = at === slides.length - 1;
  hotspot.removeAttribute('style');
  hotspot.className = isOnApp ? 'spot' : 'button';
  hotspot.textContent = isOnApp ? '' : slide.card ? slide.label : last ? 'Finish' : 'Next';
  hotspot.ariaLabel = isOnApp ? slide.label : null;
  hotspot.setAttribute(
    'aria-describedby',
    slide.card ? 'card-title card-text' : isOnApp ? 'note subtitle' : 'words',
  );
  (slide.card ? part('card') : isOnApp ? stage : callout).append(hotspot);
}

function showProgress(): void {
  const [step, steps] = [Math.min(at + 1, slides.length), slides.length];
  const start = starts.findLast((from) => from <= at)!;
  const type = at === steps ? 'finished' : 'progress';
  for (const { from, length, element } of segments)
    element.style.setProperty(
      '--done',
      `${Math.max(0, Math.min(100, (100 * (at - from)) / length))}%`,
    );
  part('progress').ariaValueNow = String(at);
  part('progress').ariaValueText = at === steps ? 'Finished' : `Step ${step} of ${steps}`;
  part('count').textContent = `${step} / ${steps}`;
  // Not `disabled`, which would drop the focus.
  part('back').ariaDisabled = part('restart').ariaDisabled = String(at === 0);
  if (chapters) chapters.value = String(start);
  document.documentElement.dataset.showrunner = at === steps ? 'finished' : 'playing';
  const chapter = slides[start]!.card?.title ?? null;
  const message: Progress = { source: 'showrunner', type, demo: deck.name, step, steps, chapter };
  // It holds nothing that the page itself does not show to anyone.
  if (parent !== window) parent.postMessage(message, '*');
}

function go(to: number, takesFocus = player.contains(document.activeElement)): void {
  const before = current();
  at = Math.max(0, Math.min(slides.length, to));
  const [slide, isOver] = [current(), at === slides.length];
  const isCard = isOver || slide.card !== undefined;
  player.className = `waiting${isCard ? ' carded' : ''}`;
  part('closing').hidden = !isOver;
  part('card').hidden = isOver || !slide.card;
  callout.hidden = isCard;
  ring.hidden = isCard || !slide.ring;
  ring.className = slide.hotspot ? '' : 'alone';
  part('screen').ariaLabel = slide.alt;
  stage.inert = isCard;
  showWords(slide);
  if (isOver) hotspot.remove();
  else showHotspot(slide);
  // On a small stage the picture pans from one place to the next, unless it is another page.
  const isSamePage = before !== slide && before.picture[0] === slide.picture[0];
  player.classList.toggle('moves', isSamePage && isCramped(sizeOf(player), viewport));
  layOut();
  showProgress();
  if (takesFocus) (isOver ? part('again') : hotspot).focus({ preventScroll: true });
  void screen.show(slide.picture).then((isShown) => {
    if (!isShown) return;
    player.classList.remove('waiting');
    void screen.load(slide.typing?.picture ?? slides[at + 1]?.picture ?? []);
  });
}

/** A second click while the text is typed skips the rest of it. */
async function advance(): Promise<void> {
  const { typing } = current();
  const isCalm = matchMedia('(prefers-reduced-motion: reduce)').matches;
  if (typing && !isCalm && at < slides.length && !player.classList.contains('typing')) {
    player.classList.add('typing');
    void screen.load(slides[at + 1]?.picture ?? []);
    if (!(await screen.type(current(), typing))) return;
  }
  if (at < slides.length)
    go(at + 1, document.hasFocus() && !part('bar').contains(document.activeElement));
}

hotspot.onclick = advance;
part('back').onclick = () => go(at - 1);
part('restart').onclick = part('again').onclick = () => go(0, true);
chapters?.addEventListener('change', () => go(Number(chapters.value)));
stage.onclick = ({ target }) => {
  if (target === hotspot) return;
  player.classList.add('missed');
  setTimeout(() => player.classList.remove('missed'), 900);
};
addEventListener('keydown', (event) => {
  const { key, target, altKey, ctrlKey, metaKey } = event;
  if (altKey || ctrlKey || metaKey || target === chapters) return;
  if (key === 'ArrowRight' || (target === document.body && (key === 'Enter' || key === ' ')))
    void advance();
  // Someone who is told to type may well do it.
  else if (/^\S$/u.test(key) && current().typing && !player.matches('.typing')) void advance();
  else if (key === 'ArrowLeft') go(at - 1);
  else if (key === 'Home') go(0);
  else return;
  event.preventDefault();
});
new ResizeObserver(layOut).observe(player);
// It leaves the focus alone, which would otherwise jump to a frame that has just loaded.
go(0, false);
