import { STREAM } from '../../dom/protocol.js';
import { Polls, keyOf, type Sighting } from './polls.js';

/** How long each thing is waited for, in real milliseconds. Running out is not an error. */
export const PATIENCE = {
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

export interface RequestFacts {
  /** As the browser's tools name it: `fetch`, `xhr`, `script`, `image`. */
  type: string;
  method: string;
  url: string;
  body: string | null;
}

const isCall = ({ type }: RequestFacts): boolean => type === 'fetch' || type === 'xhr';

/**
 * What the page on stage is still waiting for from the network. The rules are here; a driver
 * tells of the requests that it sees, each by an object of its choice.
 */
export abstract class Traffic<Frame = unknown> {
  protected readonly waits = new Map<unknown, { until: number; frame?: Frame }>();
  /** Whether the page is answering a step, as opposed to loading or resting. */
  protected asked = false;
  private readonly seen = new WeakMap<object, { facts: RequestFacts; sighting: Sighting }>();
  private readonly polls = new Polls();
  private reported: string[] = [];
  private inputs = 0;

  /** Whether a navigation or a request that the page depends on is under way. */
  get loading(): boolean {
    const now = performance.now();
    for (const [what, { until, frame }] of this.waits) {
      if (until <= now) this.waits.delete(what);
      else if (!frame || this.isOnStage(frame)) return true;
    }
    return false;
  }

  /** Sends input to the page. Whatever starts meanwhile or soon after is the step's doing. */
  async during<T>(input: () => Promise<T>): Promise<T> {
    this.polls.acting(performance.now());
    this.inputs++;
    this.asked = true;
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
      const seen = this.seen.get(what as object);
      if (!seen || !urls.includes(seen.facts.url)) continue;
      seen.sighting.polled = true;
      this.waits.delete(what);
    }
  }

  /** The step is over, and the next must not wait for what is left of it. */
  rest(): void {
    this.asked = false;
  }

  protected isOnStage(_frame: Frame): boolean {
    return true;
  }

  protected wait(what: unknown, ms: number, frame?: Frame): void {
    this.waits.set(what, { until: performance.now() + ms, frame });
  }

  protected started(request: object, facts: RequestFacts, frame?: Frame): void {
    const patience = this.patienceFor(facts);
    if (patience === 0) return;
    const now = performance.now();
    if (this.inputs > 0) this.polls.acted(now);
    const { sighting, awaited } = this.polls.see(keyOf(facts.method, facts.url, facts.body), now);
    this.seen.set(request, { facts, sighting });
    if (awaited) this.wait(request, patience, frame);
  }

  /** Its headers have come. */
  protected answered(request: object, contentType: string): void {
    const seen = this.seen.get(request);
    if (!seen) return;
    // The page may ask again as soon as it has the headers.
    seen.sighting.ended = performance.now();
    const wait = this.waits.get(request);
    if (!wait || !isCall(seen.facts)) return;
    if (STREAM.test(contentType)) this.waits.delete(request);
    else this.wait(request, PATIENCE.body, wait.frame);
  }

  protected ended(request: object, method: string): void {
    const now = performance.now();
    const sighting = this.seen.get(request)?.sighting;
    if (sighting) sighting.ended = now;
    if (this.waits.delete(request) && this.asked && method !== 'GET' && !sighting?.repeats) {
      this.polls.wrote(now);
    }
  }

  /** A new document has taken the stage. */
  protected navigated(): void {
    this.asked = false;
    this.polls.navigated(performance.now());
  }

  private patienceFor(request: RequestFacts): number {
    const { type, url, method } = request;
    if (type === 'script' || type === 'stylesheet') return PATIENCE.code;
    if (type === 'image' || type === 'font') return PATIENCE.picture;
    if (!isCall(request)) return 0;
    if (NAMED_POLL.test(url)) return PATIENCE.namedPoll;
    if (!this.asked) return PATIENCE.unasked;
    return method === 'GET' ? PATIENCE.read : PATIENCE.write;
  }
}
