import type { Point } from '../overlay/cues.js';
import { around, intersection } from '../overlay/geometry.js';
import { sleep } from '../dom/clock.js';
import { messageOf, systemCode } from '../support/errors.js';
import { element, Host } from './live/host.js';
import { CONTROLS_STYLE } from './controls-style.js';

export interface Links {
  library: string;
  replay: string;
  /** Below which the library runs `seed` steps. */
  steps: string;
}

interface Bar {
  title: string;
  done: number;
  total: number;
  paused: boolean;
  speed: number;
  onPause(): void;
  onSpeed(): void;
}

interface Panel {
  heading: string;
  text: string;
  actions: { label: string; href?: string; run?: () => void }[];
  failed?: boolean;
}

const POINTER_EVENTS = ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click', 'dblclick'];

export function setState(state: 'playing' | 'paused' | 'finished' | 'failed' | undefined): void {
  const { dataset } = document.documentElement;
  if (state === undefined) delete dataset.showrunner;
  else if (dataset.showrunner !== state) dataset.showrunner = state;
}

function holds(control: Element, point: Point, margin = 0.5): boolean {
  return intersection(control.getBoundingClientRect(), around(point, margin)) !== null;
}

/** The player's bar and panels. Using them takes no focus from the app and closes none of its menus. */
export class Controls {
  readonly host = new Host('open');
  /** Whether an Escape is meant for the app, and so does not stop the demo. */
  leavesEscape: ((event: Event) => boolean) | undefined;
  private readonly listening = new AbortController();
  private readonly actions = new WeakMap<Element, () => void>();
  private readonly pause = element('button');
  private readonly speed = element('button', { class: 'speed' });
  private readonly count = element('span', { class: 'count', 'aria-hidden': 'true' });
  private readonly filled = element('i');
  private readonly progress = element(
    'div',
    { class: 'progress', role: 'progressbar', 'aria-label': 'Steps played' },
    this.filled,
  );
  private readonly bar = element('div', { class: 'bar', role: 'group' });
  private panel: HTMLElement | undefined;
  private avoided: Point | undefined;
  private cameFrom: HTMLElement | null = null;

  constructor(private readonly onStop: () => void) {
    this.host.addStyle(CONTROLS_STYLE);
    this.bar.append(this.pause, this.speed, this.progress, this.count, this.closer('Stop demo'));
    const options = { signal: this.listening.signal, capture: true };
    for (const type of POINTER_EVENTS) {
      addEventListener(type, (event) => this.intercept(event as MouseEvent), options);
    }
    const onKey = (event: KeyboardEvent): void => {
      if (!event.isTrusted || event.key !== 'Escape' || this.leavesEscape?.(event)) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      onStop();
    };
    addEventListener('keydown', onKey, options);
    const onLeave = ({ target }: Event): void => {
      if (!this.host.holds(target)) this.cameFrom = target as HTMLElement;
    };
    addEventListener('focusout', onLeave, options);
    void this.stayOnTop();
  }

  showBar({ title, done, total, paused, speed, onPause, onSpeed }: Bar): void {
    if (!this.bar.parentNode) this.host.surface.append(this.bar);
    this.bar.ariaLabel = `Demo: ${title}`;
    this.pause.className = paused ? 'play' : 'pause';
    this.pause.ariaLabel = this.pause.title = paused ? 'Resume' : 'Pause';
    this.speed.textContent = `${speed}×`;
    this.speed.ariaLabel = this.speed.title = `Speed: ${speed}×`;
    this.count.textContent = `${done}/${total}`;
    Object.assign(this.progress, { ariaValueNow: done, ariaValueMax: total });
    this.filled.style.width = `${(100 * done) / (total || 1)}%`;
    this.actions.set(this.pause, onPause).set(this.speed, onSpeed);
  }

  showPanel(content: Panel | undefined): void {
    if (!content) return this.setPanel(undefined);
    const { heading, text, failed } = content;
    const actions = content.actions.map(({ label, href, run }) => {
      if (!href) return this.button(label, run!);
      const link = element('a', { href }, label);
      this.actions.set(link, () => location.assign(href));
      return link;
    });
    const panel = element(
      'div',
      {
        class: failed ? 'panel failed' : 'panel',
        role: failed ? 'alert' : 'dialog',
        'aria-label': heading,
      },
      element('h2', {}, heading),
      element('p', { dir: 'auto' }, text),
      element('div', { class: 'actions' }, ...actions),
    );
    this.setPanel(panel);
  }

  setPanel(panel: HTMLElement | undefined): void {
    this.panel?.remove();
    this.panel = panel;
    if (panel) this.host.surface.append(panel);
  }

  button(label: string, run: () => void): HTMLElement {
    const button = element('button', {}, label);
    this.actions.set(button, run);
    return button;
  }

  /** Replaces the bar with a panel that can be closed. */
  showEnd(content: Panel): void {
    this.bar.remove();
    this.showPanel(content);
    this.panel?.append(this.closer('Close'));
    this.host.raise();
    this.panel?.querySelector('a')?.focus({ preventScroll: true });
  }

  showFailure(heading: string, error: unknown, links: Links): void {
    console.error(`Showrunner ${systemCode(error) ?? 'error'}: ${heading}. ${messageOf(error)}`);
    setState('failed');
    const actions = [{ label: 'All demos', href: links.library }];
    this.showEnd({ heading, text: messageOf(error), actions, failed: true });
  }

  /** Changes corner when the demo's cursor heads for the bar. */
  avoid(cursor: Point): void {
    if (cursor === this.avoided) return;
    this.avoided = cursor;
    if (holds(this.bar, cursor, 12) && !this.bar.matches(':hover'))
      this.bar.classList.toggle('aside');
  }

  /** A viewer who came to the bar by keyboard must not get the keys that the demo presses. */
  returnFocus(): void {
    if (!this.host.holds(document.activeElement)) return;
    for (const control of this.host.surface.querySelectorAll('button')) control.blur();
    this.cameFrom?.focus({ preventScroll: true });
  }

  close(): void {
    this.listening.abort();
    this.host.remove();
  }

  private closer(label: string): HTMLElement {
    const button = element('button', {
      class: 'close',
      'aria-label': label,
      title: `${label} (Esc)`,
    });
    this.actions.set(button, this.onStop);
    return button;
  }

  /** Goes by position, because a modal dialog makes the controls inert and takes their clicks. */
  private intercept(event: MouseEvent): void {
    const byKey = event.type === 'click' && this.host.holds(event.target) && event.detail === 0;
    if (!event.isTrusted && !byKey) return;
    const point = { x: event.clientX, y: event.clientY };
    const hit = (control: Element): boolean =>
      byKey ? event.composedPath().includes(control) : holds(control, point);
    const group = [this.bar, this.panel].find((it) => it && hit(it));
    if (!group) return;
    event.stopImmediatePropagation();
    const control = [...group.querySelectorAll('button, a')].find(hit);
    // Text can be selected, and a link keeps its own ways of being opened.
    if (group === this.panel && this.host.holds(event.target) && control?.localName !== 'button')
      return;
    event.preventDefault();
    if (event.type === 'click' && control) this.actions.get(control)?.();
  }

  private async stayOnTop(): Promise<void> {
    for (; !this.listening.signal.aborted; await sleep(document.body ? 250 : 16)) this.host.raise();
  }
}
