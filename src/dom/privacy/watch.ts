import { observeCalls } from '../intercept.js';
import { elementsIn } from '../tree.js';

const EVERYTHING = { subtree: true, childList: true, attributes: true, characterData: true };
/** Changes that no observer reports. */
const EVENTS = ['input', 'load', 'DOMContentLoaded', 'resize'];

/** Calls back, before the next paint, whenever a document or a shadow root in it changes. */
export function watchChanges(root: Document, onChange: () => void): void {
  const view = root.defaultView ?? window;
  const observer = new MutationObserver(changed);

  function observe(): void {
    observer.observe(root, EVERYTHING);
    for (const { shadowRoot } of elementsIn(root)) {
      if (shadowRoot) observer.observe(shadowRoot, EVERYTHING);
    }
  }
  function changed(): void {
    observe();
    onChange();
    // What the callback itself changed is no news.
    observer.takeRecords();
  }

  // An element that is already in the page gets its shadow root unannounced.
  observeCalls(view.Element.prototype, ['attachShadow'], (_host, shadow) =>
    observer.observe(shadow as ShadowRoot, EVERYTHING),
  );
  for (const type of EVENTS) {
    (type === 'resize' ? view : root).addEventListener(type, changed, true);
  }
  observe();
}
