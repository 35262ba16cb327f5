import type { Point } from '../../overlay/cues.js';
import { toPage } from '../../overlay/geometry.js';
import { frameView } from '../../dom/on-screen.js';
import { elementAt } from '../../dom/hit.js';
import { lineOf } from '../../dom/tree.js';
import { watchCapture, type Capture } from './capture.js';
import { takesText } from './editing.js';
import { fire, focusedElement, modifiersOf, type Modifiers } from './events.js';
import { setHovered } from './hover.js';

/** An element under the pointer, and where the pointer is in that element's own frame. */
interface Spot extends Point {
  element: Element;
}

function spotAt(point: Point, page: Document = document): Spot | undefined {
  const element = elementAt(page, point);
  const frame = (element as HTMLIFrameElement | undefined)?.contentDocument;
  if (element && frame) return spotAt(toPage(point, frameView(element)), frame);
  // Slotted text counts as its host's, but a real event starts at what it is drawn in.
  const shadow = element?.shadowRoot;
  const inner = shadow?.elementsFromPoint(point.x, point.y).find((it) => shadow.contains(it));
  return element && { element: inner ?? element, x: point.x, y: point.y };
}

function lineageOf(element: Element | undefined): Element[] {
  return element ? lineOf(element) : [];
}

const DRAG_DISTANCE = 8;

const FOCUSABLE =
  'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]';

/** A click shows a focus ring on a field only, while a script's focus shows it on everything. */
function ringFor(element: Element): object {
  return { focusVisible: takesText(element) };
}

/** A mouse made of events, for a page that has no driver behind it. Points are on the screen. */
export class Mouse {
  modifiers: Modifiers = modifiersOf();
  private point: Point = { x: 0, y: 0 };
  /** Where the button went down, until the pointer has gone far enough for a drag. */
  private grip: Point | undefined;
  private spot: Spot | undefined;
  private hovered: Element[] = [];
  private buttons = 0;
  private pressed: Element | undefined;
  private capture: Capture | undefined;
  private dragged: { source: Element; dataTransfer: DataTransfer; droppable: boolean } | undefined;

  move(point: Point): void {
    const before = this.spot?.element;
    this.spot = spotAt((this.point = point)) ?? this.spot;
    if (this.dragged) return this.dragOver(before);
    this.hover(this.spot?.element);
    this.send('move', { button: -1 }, this.capture?.element);
    if (this.grip && Math.hypot(point.x - this.grip.x, point.y - this.grip.y) > DRAG_DISTANCE)
      this.startDrag();
  }

  down(button = 0, detail = 1): void {
    this.buttons = button === 2 ? 2 : 1;
    this.grip = this.point;
    this.pressed = this.spot?.element;
    this.capture = this.pressed && watchCapture(this.pressed);
    const lineage = lineageOf(this.pressed);
    if (this.send('down', { button, detail })) {
      const focusable = lineage.find((element) => element.matches(FOCUSABLE));
      if (focusable)
        (focusable as HTMLElement).focus({ preventScroll: true, ...ringFor(focusable) });
      else focusedElement().blur();
    }
    for (const open of document.querySelectorAll<HTMLElement>(
      ':is(:popover-open):not([popover=manual])',
    )) {
      const opens = (element: Element): boolean =>
        (element as HTMLButtonElement).popoverTargetElement === open;
      if (!lineage.includes(open) && !lineage.some(opens)) open.hidePopover();
    }
    if (button === 2) this.fire('PointerEvent', 'contextmenu', { button });
  }

  up(button = 0, detail = 1): void {
    this.buttons = 0;
    this.grip = undefined;
    if (this.dragged) return this.drop();
    this.spot = spotAt(this.point) ?? this.spot;
    this.send('up', { button, detail }, this.capture?.element);
    this.release();
    const pressed = lineageOf(this.pressed);
    const under = lineageOf(this.spot?.element);
    // Where the press replaced its element, the click goes to what has taken its place.
    const clicked = this.pressed?.isConnected
      ? under.find((one) => pressed.includes(one))
      : under[0];
    if (button !== 0 || !clicked) return;
    this.fire('PointerEvent', 'click', { detail }, clicked);
    if (detail === 2) this.fire('MouseEvent', 'dblclick', { detail }, clicked);
  }

  /** Starts the browser's own kind of drag, if what is held is draggable. */
  private startDrag(): void {
    this.grip = undefined;
    const source = lineageOf(this.pressed).find((element) => (element as HTMLElement).draggable);
    const dataTransfer = new DataTransfer();
    if (!source || !this.fire('DragEvent', 'dragstart', { dataTransfer }, source)) return;
    this.fire('PointerEvent', 'pointercancel', {}, source);
    this.release();
    this.dragged = { source, dataTransfer, droppable: false };
  }

  /** Lets go of everything. */
  leave(): void {
    if (this.dragged) this.dragged.droppable = false;
    if (this.dragged) this.drop();
    else if (this.buttons) this.fire('PointerEvent', 'pointercancel');
    this.release();
    this.hover(undefined);
  }

  private release(): void {
    const { capture } = this;
    this.capture = undefined;
    capture?.end();
    if (capture?.element) this.fire('PointerEvent', 'lostpointercapture', {}, capture.element);
  }

  private dragOver(before: Element | undefined): void {
    const dragged = this.dragged!;
    const { dataTransfer, source } = dragged;
    this.fire('DragEvent', 'drag', { dataTransfer }, source);
    if (before !== this.spot?.element) {
      this.fire('DragEvent', 'dragenter', { dataTransfer, relatedTarget: before });
      this.fire(
        'DragEvent',
        'dragleave',
        { dataTransfer, relatedTarget: this.spot?.element },
        before,
      );
    }
    dragged.droppable = !this.fire('DragEvent', 'dragover', { dataTransfer });
  }

  private drop(): void {
    const { dataTransfer, source, droppable } = this.dragged!;
    this.dragged = undefined;
    this.fire('DragEvent', droppable ? 'drop' : 'dragleave', { dataTransfer });
    this.fire('DragEvent', 'dragend', { dataTransfer }, source);
  }

  private hover(element: Element | undefined): void {
    const [before, now] = [this.hovered, lineageOf(element)];
    if (before[0] === element) return;
    this.hovered = now;
    const leaving = { relatedTarget: element };
    if (before[0]) this.send('out', leaving, before[0]);
    for (const left of before.filter((one) => !now.includes(one))) {
      setHovered(left, false);
      this.send('leave', { ...leaving, bubbles: false, composed: false }, left);
    }
    const entering = { relatedTarget: before[0] };
    if (element) this.send('over', entering);
    for (const entered of now.filter((one) => !before.includes(one)).reverse()) {
      setHovered(entered, true);
      this.send('enter', { ...entering, bubbles: false, composed: false }, entered);
    }
  }

  /** A pointer event and its mouse twin, which a cancelled `pointerdown` holds back. */
  private send(
    phase: string,
    init: { button?: number } & Record<string, unknown>,
    to?: Element,
  ): boolean {
    if (!this.fire('PointerEvent', `pointer${phase}`, init, to) && phase === 'down') return true;
    const button = Math.max(0, init.button ?? 0);
    return this.fire('MouseEvent', `mouse${phase}`, { ...init, button }, to);
  }

  private fire(
    kind: 'PointerEvent' | 'MouseEvent' | 'DragEvent',
    type: string,
    init: object = {},
    to: Element | undefined = this.spot?.element,
  ): boolean {
    if (!to || !this.spot) return false;
    const { x, y } = this.spot;
    const place = { clientX: x, clientY: y, screenX: x, screenY: y, buttons: this.buttons };
    const pointer = {
      pointerId: 1,
      pointerType: 'mouse',
      isPrimary: true,
      pressure: this.buttons && 0.5,
    };
    return fire(to, kind, type, { ...place, ...pointer, ...this.modifiers, ...init });
  }
}
