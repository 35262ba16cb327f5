import { elementsIn } from '../../dom/tree.js';

/** Important rules from inside a shadow root outrank the app's, even its important ones. */
const STYLE = `
:host { all: initial !important; display: contents !important; }
:host::before, :host::after { content: none !important; }
.surface {
  position: fixed; inset: 0; z-index: 2147483647; width: 100%; height: 100%;
  margin: 0; border: 0; padding: 0; overflow: hidden; background: none;
  direction: ltr; pointer-events: none; user-select: none;
}
.surface::backdrop { display: none; }
canvas { position: absolute; top: 0; left: 0; }
.spoken { position: fixed; top: 0; left: 0; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
@media print { .surface { display: none; } }
`;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * The overlay's place in a page: a box-less element beside `<body>`, whose closed shadow root keeps
 * it out of snapshots, targets and the app's CSS. It uses no markup and no style element or
 * attribute, so neither a Content-Security-Policy nor Trusted Types has anything to block.
 */
export class Host {
  /** Covers the viewport, in the top layer. */
  readonly surface = element('div', { class: 'surface', popover: 'manual' });
  private readonly anchor = document.createElement('showrunner-overlay');
  private readonly root: ShadowRoot;
  private readonly spoken = element('div', {
    class: 'spoken',
    role: 'status',
    'aria-live': 'polite',
  });

  /** The app's dialogs and popovers that the overlay is known to be above. */
  private below: Element[] = [];

  /** Only a host with controls is `open`, so that they can be reached like any others. */
  constructor(mode: ShadowRootMode = 'closed') {
    this.root = this.anchor.attachShadow({ mode });
    this.addStyle(STYLE);
    this.root.append(this.surface, this.spoken);
  }

  addStyle(css: string): void {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    this.root.adoptedStyleSheets = [...this.root.adoptedStyleSheets, sheet];
  }

  /** Puts the overlay into the page, or back in, and above whatever has opened since. */
  raise(again = false): void {
    const page = document.documentElement;
    // The parser goes first, or <head> and <body> would come after the overlay.
    if (!document.body) return;
    if (this.anchor.parentNode !== page) page.append(this.anchor);
    this.surface.style.zoom = String(1 / (page.currentCSSZoom || 1));
    if (!('showPopover' in this.surface)) return;
    const open = elementsIn(document).filter((it) => it.matches(':modal, :popover-open'));
    const covered = again || open.some((it) => !this.below.includes(it));
    this.below = open;
    // The top layer has no z-index: the last to enter it is on top.
    if (covered && this.surface.matches(':popover-open')) this.surface.hidePopover();
    if (!this.surface.matches(':popover-open')) this.surface.showPopover();
  }

  /** Whether the page means the overlay by this, as it does for anything inside it. */
  holds(target: EventTarget | null): boolean {
    return target === this.anchor;
  }

  /** Tells screen readers, which cannot read a canvas. */
  announce(text: string): void {
    this.spoken.textContent = text;
    // An open modal dialog silences every live region outside it.
    const notifier = document as { ariaNotify?: (text: string) => void };
    if (text && notifier.ariaNotify && document.querySelector(':modal')) notifier.ariaNotify(text);
  }

  remove(): void {
    this.anchor.remove();
  }
}
