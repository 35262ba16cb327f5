import { realNow, sleep } from '../dom/clock.js';

/** Real milliseconds. A request that takes longer is a long poll; a page that never rests is busy. */
const PATIENCE = {
  read: 2500,
  write: 10_000,
  changes: 600,
  quiet: 80,
  navigation: 15_000,
  download: 2500,
};
/** A page is never told that a navigation became a download, so it can only guess by the address. */
const DOWNLOAD = /^(?!https?:)|download|export|\b(csv|docx|ics|pdf|xlsx?|zip)\b/i;
/** How Turbo and LiveView tell of requests that do not pass through the page's own `fetch`. */
const BUSY = ':is(html, form)[aria-busy=true], .phx-click-loading, .phx-submit-loading';

/** What the page is doing about the last step: requests, changes to its DOM, or leaving. */
export class Activity {
  private readonly requests = new Set<{ until: number }>();
  private readonly listening = new AbortController();
  private readonly observer = new MutationObserver(() => (this.changedAt = realNow()));
  private changedAt = 0;
  private leftAt = -Infinity;
  private destination = location.origin;
  /** Only what starts between a step's last event and the page's coming to rest is its doing. */
  private caused = true;

  constructor() {
    const { signal } = this.listening;
    this.observer.observe(document, { subtree: true, childList: true, characterData: true });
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
    const download = DOWNLOAD.test(this.destination);
    return realNow() - this.leftAt < (download ? PATIENCE.download : PATIENCE.navigation);
  }

  leave(): void {
    this.leftAt = realNow();
  }

  /** A step is about to act. */
  expect(): void {
    this.caused = true;
  }

  async settled(): Promise<void> {
    const start = realNow();
    this.changedAt = start;
    for (let restless = start + PATIENCE.changes; realNow() - start < PATIENCE.write;) {
      await sleep(20);
      const now = realNow();
      const waiting = [...this.requests].some(({ until }) => now < until);
      const busy = now - start < PATIENCE.read && document.querySelector(BUSY);
      if (waiting || busy || document.readyState === 'loading') {
        [this.changedAt, restless] = [now, now + PATIENCE.changes];
      } else if (now - this.changedAt > PATIENCE.quiet || now > restless) {
        break;
      }
      // Requests that overlap without end are a poll.
      if (now - start > PATIENCE.read) this.caused = false;
    }
    this.caused = false;
  }

  close(): void {
    this.caused = false;
    this.listening.abort();
    this.observer.disconnect();
  }

  /** Answers with the function that ends the request. */
  private begin(method = 'GET'): () => void {
    const request = { until: realNow() + (/^get$/i.test(method) ? PATIENCE.read : PATIENCE.write) };
    if (this.caused) this.requests.add(request);
    return () => this.requests.delete(request);
  }

  /** The wrappers stay, as the app may have wrapped them in turn, but do nothing once closed. */
  private watchRequests(): void {
    const begin = this.begin.bind(this);
    const { fetch } = window;
    window.fetch = (input, init) => {
      const end = begin(init?.method ?? (input as Partial<Request>).method);
      return fetch(input, init).finally(end);
    };
    const { prototype } = XMLHttpRequest;
    const { send } = prototype;
    prototype.send = function (this: XMLHttpRequest, body) {
      this.addEventListener('loadend', begin(body == null ? 'GET' : 'POST'), { once: true });
      send.call(this, body);
    };
  }
}
