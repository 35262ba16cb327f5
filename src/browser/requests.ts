import { setTimeout as sleep } from 'node:timers/promises';
import type {
  BrowserContext,
  CDPSession,
  Frame,
  Page,
  Request,
  Response,
  WebSocket,
} from 'playwright';
import type { Tabs } from './tabs.js';
import { Polls, keyOf, type Sighting } from '../steps/settle/polls.js';

/** How long each thing is waited for, in real milliseconds. Running out is not an error. */
const PATIENCE = {
  page: 30_000,
  code: 15_000,
  write: 15_000,
  read: 5000,
  /** A request that no step asked for may be a long poll. */
  unasked: 2500,
  picture: 2000,
  /** A body that keeps coming after its headers may be a stream. */
  body: 2000,
  socketReply: 1000,
  navigationStart: 1000,
  namedPoll: 600,
  socketOpen: 300,
};
const NAMED_POLL = /\b(long-?poll\w*|poll(ing)?|comet|sockjs|message-bus)\b/i;
const STREAM = /event-stream|ndjson|x-mixed-replace/;
const SOCKET_REPLIES_PER_ACTION = 3;

interface Wait {
  until: number;
  frame?: Frame;
}

function frameOf(request: Request): Frame | undefined {
  try {
    return request.frame();
  } catch {
    // The first request of a popup has no frame yet.
    return undefined;
  }
}

/** What the page on stage is still waiting for from the network. */
export class Requests {
  /** What a step has set off, for its notes. */
  readonly downloads: string[] = [];
  private readonly waits = new Map<Request | WebSocket | 'navigation' | 'popup', Wait>();
  private readonly sightings = new WeakMap<Request, Sighting>();
  private readonly polls = new Polls();
  private reported: string[] = [];
  private inputs = 0;
  /** Whether the page is answering a step, as opposed to loading or resting. */
  private asked = false;
  private socketReplies = 0;

  constructor(
    context: BrowserContext,
    private readonly tabs: Tabs,
  ) {
    context.on('request', (request) => this.started(request));
    context.on('response', (response) => this.answered(response));
    context.on('requestfinished', (request) => void this.finished(request));
    context.on('requestfailed', (request) => this.ended(request));
    context.on('page', (page) => this.adopt(page));
  }

  get loading(): boolean {
    const now = performance.now();
    for (const [what, { until, frame }] of this.waits) {
      if (until <= now || frame?.isDetached()) this.waits.delete(what);
      else if (!frame || frame.page() === this.tabs.page) return true;
    }
    return false;
  }

  async loaded(atMost: number = PATIENCE.page): Promise<void> {
    const until = performance.now() + atMost;
    const { tabs } = this;
    while (this.loading && !tabs.dialog && !tabs.ending && performance.now() < until)
      await sleep(4);
  }

  /** Sends input to the page. Whatever starts meanwhile or soon after is the step's doing. */
  async during<T>(input: () => Promise<T>): Promise<T> {
    this.polls.acting(performance.now());
    this.inputs++;
    this.asked = true;
    this.socketReplies = 0;
    try {
      return await input();
    } finally {
      this.inputs--;
      this.polls.acted(performance.now());
    }
  }

  /** Stops waiting for these URLs, which the page has seen its own loops request. */
  ignore(reported: string[]): void {
    // The page's report can overtake the news of the request itself.
    const urls = [...this.reported, ...reported];
    this.reported = reported;
    for (const what of this.waits.keys()) {
      const sighting = this.sightings.get(what as Request);
      if (!sighting || !urls.includes((what as Request).url())) continue;
      sighting.polled = true;
      this.waits.delete(what);
    }
  }

  /** The step is over, and the next must not wait for what is left of it. */
  rest(): void {
    this.asked = false;
  }

  private wait(
    what: Request | WebSocket | 'navigation' | 'popup',
    ms: number,
    frame?: Frame,
  ): void {
    this.waits.set(what, { until: performance.now() + ms, frame });
  }

  private patienceFor(request: Request): number {
    const type = request.resourceType();
    if (type === 'script' || type === 'stylesheet') return PATIENCE.code;
    if (type === 'image' || type === 'font') return PATIENCE.picture;
    if (type !== 'fetch' && type !== 'xhr') return 0;
    if (NAMED_POLL.test(request.url())) return PATIENCE.namedPoll;
    if (!this.asked) return PATIENCE.unasked;
    return request.method() === 'GET' ? PATIENCE.read : PATIENCE.write;
  }

  private started(request: Request): void {
    const frame = frameOf(request);
    if (request.isNavigationRequest()) {
      this.waits.delete('navigation');
      const embedded = frame?.parentFrame();
      return this.wait(
        request,
        !embedded ? PATIENCE.page : this.asked ? PATIENCE.read : PATIENCE.unasked,
        frame,
      );
    }
    const patience = this.patienceFor(request);
    if (!frame || patience === 0) return;
    const now = performance.now();
    if (this.inputs > 0) this.polls.acted(now);
    const { sighting, awaited } = this.polls.see(
      keyOf(request.method(), request.url(), request.postData()),
      now,
    );
    this.sightings.set(request, sighting);
    if (awaited) this.wait(request, patience, frame);
  }

  private answered(response: Response): void {
    const request = response.request();
    // The page may ask again as soon as it has the headers.
    const sighting = this.sightings.get(request);
    if (sighting) sighting.ended = performance.now();
    const wait = this.waits.get(request);
    if (!wait || !['fetch', 'xhr'].includes(request.resourceType())) return;
    if (STREAM.test(response.headers()['content-type'] ?? '')) this.waits.delete(request);
    else this.wait(request, PATIENCE.body, wait.frame);
  }

  private async finished(request: Request): Promise<void> {
    const frame = frameOf(request);
    const redirected = request.existingResponse()?.headers().location !== undefined;
    if (request.isNavigationRequest() && frame && !redirected) {
      await frame.waitForLoadState('domcontentloaded', { timeout: PATIENCE.page }).catch(() => {});
    }
    this.ended(request);
  }

  private ended(request: Request): void {
    const now = performance.now();
    const sighting = this.sightings.get(request);
    if (sighting) sighting.ended = now;
    if (
      this.waits.delete(request) &&
      this.asked &&
      request.method() !== 'GET' &&
      !sighting?.repeats
    ) {
      this.polls.wrote(now);
    }
    if (request.isNavigationRequest() && request.failure() && !frameOf(request))
      this.waits.delete('popup');
  }

  private adopt(page: Page): void {
    this.waits.delete('popup');
    page.on('websocket', (socket) => this.watchSocket(socket, page.mainFrame()));
    page.on('download', (download) => {
      this.waits.delete('popup');
      this.downloads.push(download.suggestedFilename());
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
      this.asked = false;
      this.polls.navigated(performance.now());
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
