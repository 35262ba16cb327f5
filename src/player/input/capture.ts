import { windowOf } from './events.js';

export interface Capture {
  /** The element that has asked for all pointer events. */
  element?: Element;
  end(): void;
}

/** The browser grants pointer capture only while a real button is down, so this stands in for it. */
export function watchCapture(pressed: Element): Capture {
  const { prototype } = windowOf(pressed).Element;
  const { setPointerCapture, releasePointerCapture, hasPointerCapture } = prototype;
  const capture: Capture = {
    end: () =>
      void Object.assign(prototype, {
        setPointerCapture,
        releasePointerCapture,
        hasPointerCapture,
      }),
  };
  Object.assign(prototype, {
    setPointerCapture(this: Element) {
      capture.element = this;
    },
    releasePointerCapture() {
      capture.element = undefined;
    },
    hasPointerCapture(this: Element) {
      return capture.element === this;
    },
  });
  return capture;
}
