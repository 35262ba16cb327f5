import type { BrowserContext, CDPSession, Dialog, FileChooser, Page } from 'playwright';
import type { Viewport } from '../demo/demo.js';
import type { NativeDialog } from '../overlay/cues.js';
import { ShowrunnerError } from '../support/errors.js';
import { DialogOpen } from '../steps/engine/errors.js';

/** Far above any page's honest work: past this, its script is in an endless loop. */
const UNRESPONSIVE_MS = 60_000;

/** The tabs of a stage, which of them is on it, and whatever keeps that one from answering. */
export class Tabs {
  /** The alert, confirm or prompt that waits for its answer. */
  dialog?: { native: Dialog; shown: NativeDialog };
  /** The file picker that the page asked for last. It is never shown. */
  chooser?: FileChooser;
  /** Why the stage can no longer be used. */
  ending?: ShowrunnerError;
  /** The open tabs, the one on stage last. */
  private recent: Page[] = [];
  private last!: Page;
  private readonly sessions = new WeakMap<Page, Promise<CDPSession>>();
  private readonly interrupts = new Set<(error: Error) => void>();

  constructor(
    private readonly context: BrowserContext,
    private readonly viewport: Viewport,
  ) {
    context.on('page', (page) => this.adopt(page));
    context.on('dialog', (dialog) => this.hold(dialog));
    // In a window, a person may answer it.
    context.on('dialogclosed', (dialog) => {
      if (this.dialog?.native === dialog) this.dialog = undefined;
    });
    context.on('close', () => this.end(closed('The browser was closed.')));
  }

  get page(): Page {
    return this.last;
  }

  /** In the order in which they were opened. */
  get all(): Page[] {
    return this.context.pages().filter((page) => this.recent.includes(page));
  }

  show(page: Page): void {
    this.recent = [...this.recent.filter((other) => other !== page), page];
    this.last = page;
  }

  sessionOf(page: Page): Promise<CDPSession> {
    const session = this.sessions.get(page) ?? this.context.newCDPSession(page);
    this.sessions.set(page, session);
    return session;
  }

  end(reason: ShowrunnerError): void {
    this.ending ??= reason;
    this.interrupt(this.ending);
  }

  /** Does something with the page, unless or until a dialog opens or the stage ends. */
  async guard<T>(work: () => Promise<T>): Promise<T> {
    if (this.ending) throw this.ending;
    if (this.dialog) throw new DialogOpen();
    const stuck =
      'The page has not responded for a minute. Its server may hang, or its script be in an endless loop.';
    const timer = setTimeout(() => this.end(closed(stuck)), UNRESPONSIVE_MS);
    let interrupt!: (error: Error) => void;
    try {
      return await new Promise<T>((resolve, reject) => {
        this.interrupts.add((interrupt = reject));
        work().then(resolve, reject);
      });
    } finally {
      clearTimeout(timer);
      this.interrupts.delete(interrupt);
    }
  }

  private interrupt(error: Error): void {
    for (const interrupt of this.interrupts) interrupt(error);
  }

  private hold(dialog: Dialog): void {
    // Whether a page asks before it is left depends on timing, so no demo could rely on it.
    if (dialog.type() === 'beforeunload') return void dialog.accept().catch(() => {});
    const shown = {
      type: dialog.type() as NativeDialog['type'],
      host: new URL(this.page.url()).host,
      message: dialog.message(),
      defaultValue: dialog.defaultValue(),
    };
    this.dialog = { native: dialog, shown };
    this.interrupt(new DialogOpen());
  }

  private adopt(page: Page): void {
    // It was opened for a download, and will never have a document.
    if (page.url() === '' && this.recent.length > 0) return void page.close().catch(() => {});
    this.show(page);
    const size = page.viewportSize();
    if (size?.width !== this.viewport.width || size.height !== this.viewport.height) {
      page.setViewportSize(this.viewport).catch(() => {});
    }
    page.on('filechooser', (chooser) => (this.chooser = chooser));
    page.on('crash', () => {
      if (page === this.last) this.end(closed('The browser tab crashed.'));
    });
    page.on('download', () => {
      if (page.url() !== 'about:blank' || this.recent[0] === page || this.recent.length < 2) return;
      this.forget(page);
      page.close().catch(() => {});
    });
    page.on('close', () => this.forget(page));
  }

  private forget(page: Page): void {
    if (this.dialog?.native.page() === page) this.dialog = undefined;
    this.recent = this.recent.filter((other) => other !== page);
    this.last = this.recent.at(-1) ?? page;
    if (this.recent.length === 0) this.end(closed('The browser was closed.'));
  }
}

function closed(message: string): ShowrunnerError {
  return new ShowrunnerError('BROWSER_CLOSED', message);
}
