import { realNow } from '../dom/clock.js';
import { intercept, observeCalls } from '../dom/intercept.js';
import { PATIENCE, Traffic, type RequestFacts } from '../steps/settle/traffic.js';

/** Real milliseconds until a page that has begun to leave is taken to be staying. */
const LEAVING_MS = { navigation: 15_000, download: 2500 };
/** A page is never told that a navigation became a download, so it can only guess by the address. */
const DOWNLOAD = /^(?!https?:)|download|export|\b(csv|docx|ics|pdf|xlsx?|zip)\b/i;
/** How Turbo and LiveView tell of requests that do not pass through the page's own `fetch`. */
const BUSY = ':is(html, form)[aria-busy=true], .phx-click-loading, .phx-submit-loading';

/** The requests and navigations of this page, as far as the page itself can see them. */
export class PageRequests extends Traffic {
  private leftAt = -Infinity;
  private askedAt = realNow();
  private destination = location.origin;

  constructor(private readonly signal: AbortSignal) {
    super();
    addEventListener('beforeunload', () => this.leave(), { signal });
    const { navigation } = window as { navigation?: EventTarget };
    const note = (event: Event): void => {
      this.destination = (event as Event & { destination: { url: string } }).destination.url;
    };
    navigation?.addEventListener('navigate', note, { signal });
    navigation?.addEventListener('navigateerror', () => (this.leftAt = -Infinity), { signal });
    this.watchRequests();
  }

  /** A step on a page that is about to be replaced would be lost with it. */
  get leaving(): boolean {
    const kind = DOWNLOAD.test(this.destination) ? 'download' : 'navigation';
    return realNow() - this.leftAt < LEAVING_MS[kind];
  }

  override get loading(): boolean {
    const busy = realNow() - this.askedAt < PATIENCE.unasked && document.querySelector(BUSY);
    return super.loading || Boolean(busy) || document.readyState === 'loading';
  }

  override during<T>(input: () => Promise<T>): Promise<T> {
    this.askedAt = realNow();
    return super.during(input);
  }

  leave(): void {
    this.leftAt = realNow();
  }

  /** Answers with the function that ends the request. */
  private begin(method = 'GET', address: unknown, body: unknown): () => void {
    const url = URL.canParse(String(address), document.baseURI)
      ? new URL(String(address), document.baseURI).href
      : '';
    const text = typeof body === 'string' ? body : null;
    const request: RequestFacts = { type: 'fetch', method: method.toUpperCase(), url, body: text };
    if (!this.signal.aborted) this.started(request, request);
    return () => this.ended(request, request.method);
  }

  /** The wrappers stay, as the app may have wrapped them in turn, but do nothing once closed. */
  private watchRequests(): void {
    intercept(window, 'fetch', (_self, given, proceed) => {
      const [input, init] = given as [Partial<Request>, RequestInit?];
      const end = this.begin(init?.method ?? input?.method, input?.url ?? input, init?.body);
      return (proceed(...given) as Promise<Response>).finally(end);
    });
    const opened = new WeakMap<XMLHttpRequest, unknown[]>();
    observeCalls(XMLHttpRequest.prototype, ['open'], (call, _result, given) =>
      opened.set(call, given),
    );
    observeCalls(XMLHttpRequest.prototype, ['send'], (call, _result, [body]) => {
      const [method, url, isAsync = true] = opened.get(call) ?? [];
      if (isAsync)
        call.addEventListener('loadend', this.begin(String(method), url, body), { once: true });
    });
  }
}
