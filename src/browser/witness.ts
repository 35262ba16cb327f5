import type { BrowserContext, Frame, Page, Request, WebError } from 'playwright';
import { REPORT_MARK, type CauseReport } from '../dom/cause-report.js';
import { keyOf } from '../steps/settle/polls.js';

const NAMED_POLL = /\b(long-?poll\w*|poll(ing)?|heartbeat|comet|sockjs|message-bus|socket\.io)\b/i;
const CHANNEL =
  /\/(long-?poll\w*|comet|sockjs|message-bus|socket\.io|(poll(ing)?|bus|heartbeat)\/?$)/i;
/** A page that is left open must not fill the memory. */
const MOST_KEPT = 2000;
/** Requests that start this close together, with no answer between them, are one batch and no repeat. */
const BATCH_MS = 40;

/** A request, and what came of it so far. */
export interface Exchange {
  method: string;
  url: string;
  /** A tab's `page`, one that a `frame` goes on to, a script's `call`, or anything `else`. */
  kind: 'page' | 'frame' | 'call' | 'else';
  body: string | null;
  /** What the page said of a call. It says nothing of a worker's. */
  report?: CauseReport;
  status?: number;
  statusText?: string;
  /** Chromium's name for why no whole answer came, unless the page gave up on it. */
  failure?: string;
  /** The app redirected a write here, so this is that write's answer. */
  answersWrite?: boolean;
  /** Its tab has gone on to another page. */
  isLeft?: boolean;
  /** The same request was made before, again, or as the page loaded, with no step behind it. */
  recurs?: { before?: boolean; after?: boolean; atLoad?: boolean };
}

export interface Uncaught extends CauseReport {
  message: string;
  /** The addresses of the scripts on its stack, or else of its page. */
  sources: string[];
}

/** All that happens from one step's first input until another's. */
export interface Turn {
  number: number;
  from: string;
  exchanges: Exchange[];
  errors: Uncaught[];
  opened: Set<'tab' | 'dialog' | 'download'>;
  /** The addresses that its tabs have moved to. */
  visited: Set<string>;
}

function turnOf(number: number, from: string): Turn {
  return { number, from, exchanges: [], errors: [], opened: new Set(), visited: new Set() };
}

/** Whether its path names a long poll, which a step such as a sign-in may well start. */
export function isChannel({ kind, url }: Exchange): boolean {
  return kind === 'call' && CHANNEL.test(new URL(url).pathname);
}

/** Whether a step led to a request, as opposed to a poll or a ticker. */
export function isCaused({ kind, url, report, recurs }: Exchange): boolean {
  if (kind !== 'call') return true;
  if (report?.cause === 'step') return true;
  return report?.cause !== 'itself' && !recurs?.before && !NAMED_POLL.test(url);
}

function frameOf(request: Request): Frame | undefined {
  try {
    return request.frame();
  } catch {
    // The first request of a popup has no frame yet.
    return undefined;
  }
}

function kindOf(request: Request): Exchange['kind'] {
  if (!request.isNavigationRequest())
    return ['fetch', 'xhr'].includes(request.resourceType()) ? 'call' : 'else';
  const frame = frameOf(request);
  if (!frame?.parentFrame()) return 'page';
  return frame.url().startsWith('http') || request.method() !== 'GET' ? 'frame' : 'else';
}

function messageOf({ name, message }: Error): string {
  const [first = ''] = message.trim().split('\n');
  return (name && !first.startsWith(name) ? `${name}: ${first}` : first).replace(/^Uncaught /, '');
}

/** Takes down what the app does, in every tab of a stage. It judges nothing. */
export class Witness {
  turn = turnOf(0, '');
  /** While this is set, input begins a turn: what came while a step sought its target is not its doing. */
  onTurn?: (turn: Turn) => void;
  private readonly exchanges = new WeakMap<Request, Exchange>();
  private readonly pages = new WeakMap<Page, Exchange>();
  private readonly errorCauses = new WeakMap<Page, CauseReport>();
  /** A call and the page's report of it come by different ways, so either may be first. */
  private readonly unpaired = { calls: [] as Exchange[], reports: [] as CauseReport[] };
  private readonly latest = new Map<string, { exchange: Exchange; at: number }>();
  private readonly unclaimedPages: [Request, Exchange][] = [];

  constructor(context: BrowserContext) {
    context.on('request', (request) => this.begin(request));
    context.on('response', (response) => {
      const exchange = this.exchanges.get(response.request());
      if (!exchange) return;
      Object.assign(exchange, { status: response.status(), statusText: response.statusText() });
      if (exchange.kind === 'page') this.unclaimedPages.push([response.request(), exchange]);
    });
    context.on('requestfailed', (request) => {
      const [exchange, reason] = [this.exchanges.get(request), request.failure()?.errorText];
      if (exchange && reason !== 'net::ERR_ABORTED') exchange.failure = reason;
    });
    context.on('console', (message) => {
      if (message.type() === 'debug') this.hear(message.text(), message.page());
    });
    context.on('weberror', (error) => this.threw(error));
    context.on('dialog', () => this.turn.opened.add('dialog'));
    context.on('page', (page) => {
      this.turn.opened.add('tab');
      page.on('download', () => this.turn.opened.add('download'));
      page.on('filechooser', () => this.turn.opened.add('dialog'));
      page.on('framenavigated', (frame) => {
        if (frame.parentFrame()) return;
        this.turn.visited.add(frame.url().split('#')[0]!);
        this.arrive();
      });
      this.arrive();
    });
  }

  /** Input is about to go to the page at `from`. */
  input(from: string): void {
    const { onTurn } = this;
    if (!onTurn) return;
    this.onTurn = undefined;
    onTurn((this.turn = turnOf(this.turn.number + 1, from)));
  }

  /** Leaves what happens meanwhile out of every turn. */
  async aside(work: () => Promise<void>): Promise<void> {
    const { turn, onTurn } = this;
    const scratch = (this.turn = turnOf(turn.number, turn.from));
    this.onTurn = undefined;
    await work().finally(() => this.turn === scratch && Object.assign(this, { turn, onTurn }));
  }

  /** The status of a tab's page, and those of the requests that the last step caused. */
  statuses(page: Page): number[] {
    const caused = this.turn.exchanges.filter((it) => it.kind !== 'else' && isCaused(it));
    return [...new Set([this.pages.get(page), ...caused].flatMap((it) => it?.status ?? []))];
  }

  /** A popup's first answer comes before its tab does, so answers are matched to tabs on arrival. */
  private arrive(): void {
    for (const claim of this.unclaimedPages.splice(0)) {
      const [request, exchange] = claim;
      const page = frameOf(request)?.page();
      if (!page) this.unclaimedPages.push(claim);
      else if (page.url().split('#')[0] === exchange.url) {
        const earlier = this.pages.get(page);
        if (earlier) earlier.isLeft = true;
        this.pages.set(page, exchange);
      }
    }
  }

  private begin(request: Request): void {
    const [method, [url = '']] = [request.method(), request.url().split('#')];
    if (request.serviceWorker() || !url.startsWith('http')) return;
    const exchange: Exchange = { method, url, kind: kindOf(request), body: request.postData() };
    this.exchanges.set(request, exchange);
    if (this.turn.exchanges.length < MOST_KEPT) this.turn.exchanges.push(exchange);
    if (exchange.kind !== 'call') return;
    const first = request.redirectedFrom();
    if (first) {
      const {
        report,
        recurs,
        answersWrite = first.method() !== 'GET',
      } = this.exchanges.get(first) ?? {};
      return void Object.assign(exchange, { report, recurs, answersWrite });
    }
    this.noteRepeat(exchange);
    this.unpaired.calls.push(exchange);
    this.pair(`${method} ${url}`);
  }

  private noteRepeat(exchange: Exchange): void {
    const [key, at] = [keyOf(exchange.method, exchange.url, exchange.body), performance.now()];
    const last = this.latest.get(key);
    if (last && (at - last.at > BATCH_MS || last.exchange.status !== undefined)) {
      const { report, recurs } = last.exchange;
      exchange.recurs = {
        before: recurs?.before || report?.cause === 'itself',
        atLoad: recurs?.atLoad || report?.cause === 'load',
      };
      last.exchange.recurs = { ...recurs, after: this.turn.exchanges.includes(last.exchange) };
    }
    if (this.latest.size >= MOST_KEPT) this.latest.clear();
    this.latest.set(key, { exchange, at });
  }

  private hear(text: string, page: Page | null): void {
    if (!text.startsWith(REPORT_MARK)) return;
    let report: CauseReport;
    try {
      report = JSON.parse(text.slice(REPORT_MARK.length)) as CauseReport;
    } catch {
      // The page's own scripts can write to the console too.
      return;
    }
    if (!report?.call) return void (page && this.errorCauses.set(page, report));
    this.unpaired.reports.push(report);
    this.pair(report.call);
  }

  private pair(call: string): void {
    const { calls, reports } = this.unpaired;
    const made = calls.findIndex(({ method, url }) => `${method} ${url}` === call);
    const told = reports.findIndex((report) => report.call === call);
    if (made >= 0 && told >= 0) calls.splice(made, 1)[0]!.report = reports.splice(told, 1)[0];
    for (const list of [calls, reports]) if (list.length > MOST_KEPT) list.shift();
  }

  private threw(webError: WebError): void {
    const [page, error] = [webError.page(), webError.error()];
    const report = (page && this.errorCauses.get(page)) ?? { cause: 'unknown' };
    if (page) this.errorCauses.delete(page);
    const stack = (error.stack ?? '').split('\n').filter((line) => /^\s+at /.test(line));
    const sources = stack.flatMap((line) => /https?:\/\/[^\s)]+/.exec(line) ?? []);
    if (this.turn.errors.length >= MOST_KEPT) return;
    this.turn.errors.push({
      ...report,
      message: messageOf(error),
      sources: sources.length > 0 ? sources : [page?.url() ?? ''],
    });
  }
}
