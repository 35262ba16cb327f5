import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, CDPSession, Frame, Page, Request, WebSocket } from 'playwright';
import { PATIENCE, Traffic } from '../steps/settle/traffic.js';
import type { Tabs } from './tabs.js';

const SOCKET_REPLIES_PER_ACTION = 3;

function frameOf(request: Request): Frame | undefined {
  try {
    return request.frame();
  } catch {
    // The first request of a popup has no frame yet.
    return undefined;
  }
}

/** The requests, navigations and sockets of a browser context, as Playwright tells of them. */
export class Requests extends Traffic<Frame> {
  private socketReplies = 0;

  constructor(
    context: BrowserContext,
    private readonly tabs: Tabs,
  ) {
    super();
    context.on('request', (request) => this.begin(request));
    context.on('response', (response) =>
      this.answered(response.request(), response.headers()['content-type'] ?? ''),
    );
    context.on('requestfinished', (request) => void this.finish(request));
    context.on('requestfailed', (request) => this.fail(request));
    context.on('page', (page) => this.adopt(page));
  }

  async loaded(atMost: number = PATIENCE.page): Promise<void> {
    const until = performance.now() + atMost;
    const { tabs } = this;
    while (this.loading && !tabs.dialog && !tabs.ending && performance.now() < until)
      await sleep(4);
  }

  override during<T>(input: () => Promise<T>): Promise<T> {
    this.socketReplies = 0;
    return super.during(input);
  }

  protected override isOnStage(frame: Frame): boolean {
    return !frame.isDetached() && frame.page() === this.tabs.page;
  }

  private begin(request: Request): void {
    const frame = frameOf(request);
    if (request.isNavigationRequest()) {
      this.waits.delete('navigation');
      const embedded = frame?.parentFrame();
      const patience = !embedded ? PATIENCE.page : this.asked ? PATIENCE.read : PATIENCE.unasked;
      return this.wait(request, patience, frame);
    }
    if (!frame) return;
    const [type, method, url] = [request.resourceType(), request.method(), request.url()];
    this.started(request, { type, method, url, body: request.postData() }, frame);
  }

  private async finish(request: Request): Promise<void> {
    const frame = frameOf(request);
    const redirected = request.existingResponse()?.headers().location !== undefined;
    if (request.isNavigationRequest() && frame && !redirected) {
      await frame.waitForLoadState('domcontentloaded', { timeout: PATIENCE.page }).catch(() => {});
    }
    this.ended(request, request.method());
  }

  private fail(request: Request): void {
    this.ended(request, request.method());
    if (!request.isNavigationRequest()) return;
    if (!frameOf(request)) this.waits.delete('popup');
    // A download is announced just after its navigation has been given up.
    if (request.existingResponse()?.status() === 200)
      this.wait('download', PATIENCE.navigationStart);
  }

  private adopt(page: Page): void {
    this.waits.delete('popup');
    page.on('websocket', (socket) => this.watchSocket(socket, page.mainFrame()));
    page.on('download', () => {
      this.waits.delete('popup');
      this.waits.delete('download');
    });
    // A tab that closes at once has nothing left to wait for.
    this.tabs
      .sessionOf(page)
      .then((session) => this.watchNavigations(session, page))
      .catch(() => {});
  }

  /** A navigation's request starts a moment after the click, too late to be seen before settling. */
  private async watchNavigations(session: CDPSession, page: Page): Promise<void> {
    session.on('Page.frameRequestedNavigation', ({ url, disposition }) => {
      if (!url.startsWith('http')) return;
      if (disposition === 'currentTab') this.wait('navigation', PATIENCE.navigationStart);
      else this.wait('popup', PATIENCE.read);
    });
    session.on('Page.navigatedWithinDocument', () => this.waits.delete('navigation'));
    session.on('Page.windowOpen', ({ url }) => {
      if (/^(http|about:|blob:|$)/.test(url)) this.wait('popup', PATIENCE.read);
    });
    page.on('response', (response) => {
      const request = response.request();
      if (!request.isNavigationRequest() || frameOf(request) !== page.mainFrame()) return;
      // The old document's requests may never be heard of again.
      for (const [what, { frame }] of this.waits) {
        if (what !== request && frame?.page() === page) this.waits.delete(what);
      }
      this.navigated();
    });
    await session.send('Page.enable');
  }

  /** LiveView and its kin answer a click over a socket. One that once gave no answer is left alone. */
  private watchSocket(socket: WebSocket, frame: Frame): void {
    let unansweredSince: number | undefined;
    let mute = false;
    this.wait(socket, PATIENCE.socketOpen, frame);
    socket.on('framesent', () => {
      const now = performance.now();
      unansweredSince ??= now;
      mute ||= now - unansweredSince > PATIENCE.socketReply;
      if (mute || this.socketReplies++ >= SOCKET_REPLIES_PER_ACTION) return;
      this.wait(socket, PATIENCE.socketReply - (now - unansweredSince), frame);
    });
    socket.on('framereceived', () => {
      unansweredSince = undefined;
      this.waits.delete(socket);
    });
    socket.on('close', () => this.waits.delete(socket));
  }
}
