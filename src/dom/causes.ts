import { REPORT_MARK, type Cause, type CauseReport } from './cause-report.js';
import { intercept, observeCalls } from './intercept.js';
import { STREAM } from './protocol.js';

// Browsers do not say what led to a callback, so the cause is handed on through timers, requests
// and message ports. Where the trail is lost, the cause is unknown.

interface Trail {
  cause: Cause;
  turn: number;
  /** The sum of the timers on the way here. */
  waited: number;
  /** How many timers or frames in a row have led here. */
  ticks?: number;
  /** Its code runs in an input event. A timer that is set there is a debounce, however long. */
  direct?: boolean;
  /** Until its callback returns, an interval may yet clear itself and prove to be a delay. */
  undecided?: boolean;
}

const INPUT =
  /^((aux|dbl)?click|contextmenu|submit|change|(before)?input|key\w+|drop|(mouse|pointer)(up|down)|touch(start|end))$/;
const STARTS_TURN = ['pointerdown', 'keydown', 'input', 'change'];
/** Work that is put off for longer than this is the page's own affair. */
const LONGEST_DELAY_MS = { load: 300, other: 1000 };
/** A shorter timer batches work, and may take along some that came after it was set. */
const BATCH_MS = 50;
/** After this many ticks in a row, what no step began is a ticker or an animation. */
const LOOP_TICKS = 3;
const PROMISE_HOPS = 40;

const log = console.debug.bind(console);
const { stringify } = JSON;
const { reportError, WebSocket, EventSource, MessagePort } = globalThis;

/** Counts the steps that have sent input to this document. */
let turn = 0;
let isTurnOver = true;
let hasSent = false;
let running: Trail | undefined;
let stepRuns = 0;
let recent: Cause[] = [];
let lastPost: (() => Trail) | undefined;
let beforeSwitch: () => void;
const calls = new WeakMap<object, { call: string; resume?: () => Trail }>();

function trailNow(): Trail {
  if (running) return running;
  const { event } = window;
  const trail = (cause: Cause): Trail => ({ cause, turn, waited: 0 });
  const source = event instanceof Event ? event.target : null;
  if (source && INPUT.test(event!.type)) return { ...trail('step'), direct: true };
  if (source instanceof WebSocket || source instanceof EventSource)
    return trail(hasSent ? 'unknown' : 'itself');
  const resume = source instanceof MessagePort ? lastPost : source && calls.get(source)?.resume;
  return resume?.() ?? trail(turn === 0 ? 'load' : 'unknown');
}

export function causeNow(): Cause {
  return trailNow().cause;
}

/** The next input belongs to another step. */
export function endTurn(): void {
  isTurnOver = true;
}

function note(cause: Cause): void {
  if (cause === 'step') stepRuns++;
  recent = [...recent.slice(-1), cause];
}

/** Holds for the callback that is about to run, and for the promises that it settles. */
function enter(trail: Trail): void {
  beforeSwitch();
  note((running = trail).cause);
  void (async () => {
    for (let hop = 0; hop < PROMISE_HOPS; hop++) await undefined;
    if (running === trail) running = undefined;
  })();
}

/** Answers with the trail of work that is put off now, once its time has come. */
function handOn(by: 'request' | 'task' | 'tick', delay = 0): () => Trail {
  const from = trailNow();
  const [waited, runsThen] = [from.waited + delay, stepRuns];
  const longest = LONGEST_DELAY_MS[from.cause === 'load' ? 'load' : 'other'];
  const isLapsed = delay > 0 && waited > longest && !from.direct;
  const ticks = by === 'tick' ? (from.ticks ?? 0) + 1 : 0;
  const isLoop = ticks >= LOOP_TICKS && (from.cause === 'load' || from.cause === 'itself');
  return () => {
    const cause = isLoop || isLapsed || from.turn !== turn ? 'itself' : from.cause;
    const isBatch = by !== 'request' && !isLoop && delay < BATCH_MS;
    const mayBeShared = cause === 'itself' && isBatch && stepRuns !== runsThen;
    return { cause: mayBeShared ? 'unknown' : cause, turn, waited, ticks };
  };
}

const isLate = ({ waited }: Trail): boolean => waited > LONGEST_DELAY_MS.other;

function report(what: CauseReport): void {
  log(REPORT_MARK + stringify(what));
}

function reportCall(call: string, beacon?: boolean): void {
  const trail = trailNow();
  hasSent ||= trail.cause === 'step';
  const send = (): void => report({ cause: trail.cause, call, late: isLate(trail), beacon });
  if (trail.undecided) void Promise.resolve().then(send);
  else send();
}

function callOf(method: unknown, url: unknown): string {
  const address = URL.canParse(String(url), document.baseURI)
    ? new URL(String(url), document.baseURI).href
    : '';
  return `${String(method ?? 'GET').toUpperCase()} ${address.split('#')[0]}`;
}

function followTimers(): void {
  let cleared: unknown;
  observeCalls(window, ['clearInterval', 'clearTimeout'], (_self, _result, [id]) => (cleared = id));
  for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame']) {
    intercept(window, name, (_self, [callback, ...rest], proceed) => {
      if (typeof callback !== 'function') return proceed(callback, ...rest);
      const delay = Number(rest[0]) || 0;
      const resume = handOn(delay > 0 || name === 'requestAnimationFrame' ? 'tick' : 'task', delay);
      let hasRepeated = false;
      const run = (...values: unknown[]): void => {
        const trail = { ...resume(), undecided: name === 'setInterval' };
        if (hasRepeated) trail.cause = 'itself';
        enter(trail);
        const thrown: unknown[] = [];
        try {
          callback.apply(window, values);
        } catch (error) {
          thrown.push(error);
        }
        hasRepeated = trail.undecided && cleared !== id;
        if (hasRepeated) trail.cause = 'itself';
        trail.undecided = false;
        // Only now is its cause known. Thrown on, it would be swallowed by a demo's clock.
        for (const error of thrown) reportError.call(window, error);
      };
      const id = proceed(run, ...rest);
      return id;
    });
  }
}

/** A promise that settles as `promise` does, on the trail that it was made on. */
function followed(promise: unknown): unknown {
  const resume = handOn('request');
  return (promise as Promise<unknown>).finally(() => enter(resume()));
}

/**
 * Chromium lets a body that nobody reads lie for 50 ms, and the request stays open for as long. A
 * clone has it read at once. This precedes the page's first sight of the response.
 */
function drain(response: Response): Promise<void> | undefined {
  const isStream = STREAM.test(response.headers.get('content-type') ?? '');
  return isStream ? undefined : response.clone().body?.cancel();
}

function followRequests(): void {
  intercept(window, 'fetch', (_self, given, proceed) => {
    const [input, init] = given as [Partial<Request>, RequestInit?];
    const call = callOf(init?.method ?? input?.method, input?.url ?? input);
    reportCall(call, init?.keepalive ?? input?.keepalive);
    const answer = proceed(...given) as Promise<Response>;
    if (!call.startsWith('GET ')) answer.then(drain).catch(() => {});
    return followed(answer);
  });
  for (const name of ['json', 'text'])
    intercept(Response.prototype, name, (_self, given, proceed) => followed(proceed(...given)));
  observeCalls(XMLHttpRequest.prototype, ['open'], (request, _result, [method, url]) =>
    calls.set(request, { call: callOf(method, url) }),
  );
  intercept(XMLHttpRequest.prototype, 'send', (request, given, proceed) => {
    const [call = '', resume] = [calls.get(request)?.call, handOn('request')];
    calls.set(request, { call, resume });
    request.addEventListener('readystatechange', () => note(resume().cause));
    reportCall(call);
    return proceed(...given);
  });
  observeCalls(WebSocket.prototype, ['send'], () => (hasSent ||= causeNow() !== 'itself'));
  observeCalls(MessagePort.prototype, ['postMessage'], () => (lastPost = handOn('task')));
}

/** A rejection is reported a task after its code ran, by when other code may have run too. */
function reportUncaught(): void {
  const [before, last = 'load'] = [recent.at(-2), recent.at(-1)];
  const guess = last === 'itself' && before === 'step' ? 'unknown' : last;
  report({ cause: running?.cause ?? guess, late: running && isLate(running) });
}

/**
 * Starts to follow causes. It must precede `watchTimers`, which knows a callback by its source.
 * `onSwitch` is called while the old cause still holds.
 */
export function watchCauses(listener: { onTurn(event: Event): void; onSwitch(): void }): void {
  beforeSwitch = listener.onSwitch;
  followTimers();
  followRequests();
  const onInput = (event: Event): void => {
    if (running) return;
    if (isTurnOver && STARTS_TURN.includes(event.type)) {
      listener.onTurn(event);
      [turn, isTurnOver, hasSent] = [turn + 1, false, false];
    }
    note('step');
  };
  for (const type of [...STARTS_TURN, 'click', 'submit']) addEventListener(type, onInput, true);
  addEventListener('pointermove', () => note('unknown'), true);
  addEventListener('error', (event) => event.target === window && reportUncaught(), true);
  addEventListener('unhandledrejection', reportUncaught, true);
}
