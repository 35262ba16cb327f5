import { observeCalls } from '../../dom/intercept.js';

export type Root = Document | ShadowRoot;

/** The document and its shadow trees, closed ones too: most of the DOM stops at their edges. */
export class Roots {
  private readonly shadows = new WeakMap<Element, ShadowRoot>();
  private readonly known = new WeakSet<Root>();
  private readonly live = new Set<WeakRef<Root>>();
  private readonly listeners: ((root: Root) => void)[] = [];

  constructor() {
    observeCalls(Element.prototype, ['attachShadow'], (host, root) => {
      this.shadows.set(host, root as ShadowRoot);
      this.add(root as ShadowRoot);
    });
  }

  /** Calls `listener` once for each root that is found from now on. */
  onRoot(listener: (root: Root) => void): void {
    this.listeners.push(listener);
  }

  /** A root that came from markup is found here, the first time its host is looked at. */
  shadowOf(host: Element): ShadowRoot | undefined {
    const root = host.shadowRoot ?? this.shadows.get(host);
    if (root) this.add(root);
    return root;
  }

  all(): Root[] {
    // A frame's first real document can take over the window of its blank one.
    this.add(document);
    const roots: Root[] = [];
    for (const reference of this.live) {
      const root = reference.deref();
      if (!root) this.live.delete(reference);
      else if (root.isConnected) roots.push(root);
    }
    return roots;
  }

  query<E extends Element>(selector: string): E[] {
    return this.all().flatMap((root) => [...root.querySelectorAll<E>(selector)]);
  }

  private add(root: Root): void {
    if (this.known.has(root)) return;
    this.known.add(root);
    this.live.add(new WeakRef(root));
    for (const listener of this.listeners) listener(root);
  }
}

/** The parent as the page is laid out: through slots and out of shadow trees. */
export function parentOf(node: Element | Text): Element | null {
  const parent = node.assignedSlot ?? node.parentNode;
  return parent instanceof ShadowRoot ? parent.host : parent instanceof Element ? parent : null;
}

/** An element and its ancestors, from the inside out. */
export function lineOf(element: Element | null): Element[] {
  return element ? [element, ...lineOf(parentOf(element))] : [];
}
