import { focusedIn } from '../../dom/tree.js';

export interface Modifiers {
  altKey: boolean;
  ctrlKey: boolean;
  metaKey: boolean;
  shiftKey: boolean;
}

export const COMMAND_KEY = /Mac|iPhone|iPad/.test(navigator.platform) ? 'Meta' : 'Control';

/** The keys that are held, as the flags of an event. */
export function modifiersOf(held: readonly string[] = []): Modifiers {
  const has = (key: string): boolean => held.includes(key);
  return {
    altKey: has('Alt'),
    ctrlKey: has('Control'),
    metaKey: has('Meta'),
    shiftKey: has('Shift'),
  };
}

type EventClass = 'Event' | `${'Drag' | 'Input' | 'Keyboard' | 'Mouse' | 'Pointer'}Event`;

/** An element in a frame has that frame's classes, so `instanceof` needs them too. */
export function windowOf(element: Element): Window & typeof globalThis {
  return element.ownerDocument.defaultView ?? window;
}

/** Sends an event as the browser would. Answers whether its default action should follow. */
export function fire(element: Element, kind: EventClass, type: string, init: object = {}): boolean {
  const view = windowOf(element);
  const defaults = { bubbles: true, cancelable: true, composed: true, view };
  return element.dispatchEvent(new view[kind](type, { ...defaults, ...init }));
}

/** Where keys go: inside shadow roots and same-origin frames too. */
export function focusedElement(page: Document = document): HTMLElement {
  const focused = focusedIn(page) ?? page.body;
  const frame = (focused as HTMLIFrameElement).contentDocument;
  return frame ? focusedElement(frame) : (focused as HTMLElement);
}
