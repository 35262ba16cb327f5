import { Controls, setState, type Links } from './controls.js';
import { loadEngine } from './load-engine.js';
import type { PageApi } from './page-api.js';
import { publish } from './publish.js';
import type { PlayerScript } from './script.js';
import {
  handOver,
  newSession,
  onShow,
  startUrl,
  type PlayOptions,
  type Session,
} from './session.js';
import { PageWatch } from './watch.js';

const PARAMETER = 'showrunner';
const TOUR = 'mode=tour';
const ownScript = document.currentScript ?? document.querySelector('script[src*="player.js"]');
/** Everything that the player asks of its server is beside its own URL. */
const source = new URL((ownScript as HTMLScriptElement | null)?.src || location.href);

let running: { stop(): void; pause?(paused: boolean): void } | undefined;

function serverUrl(path: string): string {
  const url = new URL(path, source);
  const token = source.searchParams.get('token');
  if (token) url.searchParams.set('token', token);
  return url.href;
}

const engine = (): ReturnType<typeof loadEngine> => loadEngine(serverUrl('player-engine.js'));

function linksFor(name: string, tour = false): Links {
  return {
    library: serverUrl('demos'),
    steps: serverUrl(`demos/${encodeURIComponent(name)}/steps`),
    replay: serverUrl(`demos/${encodeURIComponent(name)}/play${tour ? `?${TOUR}` : ''}`),
  };
}

async function fetchScript(name: string): Promise<PlayerScript> {
  const response = await fetch(serverUrl(`demos/${encodeURIComponent(name)}/script.json`)).catch(
    () => {
      const causes = "Is it running, and does it know this app's origin as its base URL?";
      throw new Error(`Showrunner does not answer at ${source.origin}. ${causes}`);
    },
  );
  const body = (await response.json().catch(() => ({}))) as Partial<PlayerScript> & {
    error?: string;
  };
  if (response.ok && body.version === 1) return body as PlayerScript;
  throw new Error(
    body.error ?? `Showrunner answered ${response.status}, without a demo. Reload the page.`,
  );
}

function fail(name: string, heading: string, error: unknown): void {
  const stop = (): void => {
    controls.close();
    setState(undefined);
  };
  const controls = new Controls(stop);
  running = { stop };
  controls.showFailure(heading, error, linksFor(name));
}

/** Holds the demo's place on this page until the engine has come to play it. */
async function resume(session: Session): Promise<void> {
  running?.stop();
  const { name } = session.script;
  const watch = new PageWatch(session);
  const passOn = (): void => {
    handOver.leave(session);
    waiting.stop();
  };
  const waiting = (running = {
    pause: (paused: boolean): void => void (session.paused = paused),
    stop: (): void => {
      running = undefined;
      removeEventListener('pagehide', passOn);
      watch.close();
      setState(undefined);
    },
  });
  addEventListener('pagehide', passOn);
  setState(session.paused ? 'paused' : 'playing');
  try {
    const { Playback } = await engine();
    if (running !== waiting) return;
    removeEventListener('pagehide', passOn);
    running = new Playback(session, linksFor(name, session.tour), watch);
  } catch (error) {
    // A page that is being left cancels the fetch, and the next page tries again.
    if (running !== waiting || watch.traffic.leaving) return;
    waiting.stop();
    fail(name, 'The demo could not go on', error);
  }
}

/** With `here`, the page is taken to be the demo's first, wherever the app has redirected it. */
async function start(name: string, options: PlayOptions, here: boolean): Promise<void> {
  running?.stop();
  const starting = (running = { stop: () => (running = undefined) });
  try {
    const session = newSession(await fetchScript(name), options);
    if (running !== starting) return;
    const first = startUrl(session.script.startAt);
    if (here || first.pathname + first.search === location.pathname + location.search)
      return resume(session);
    addEventListener('pagehide', () => handOver.leave(session), { once: true });
    location.assign(first);
  } catch (error) {
    if (running === starting) fail(name, 'The demo could not start', error);
  }
}

/** Takes the demo's name out of the address, so that a reload or Back does not start it again. */
function takeRequest(): ({ name: string } & PlayOptions) | undefined {
  const url = new URL(location.href);
  // The fragment is for a first page that redirects, which keeps a fragment but drops a query.
  const inFragment = new URLSearchParams(url.hash.slice(1)).get(PARAMETER);
  const name = url.searchParams.get(PARAMETER) || inFragment;
  if (!name) return undefined;
  const pairs = url.search.slice(1).split('&');
  const isTour = pairs.includes(TOUR) || (inFragment && url.hash.endsWith(`&${TOUR}`));
  url.search = pairs.filter((pair) => !pair.startsWith(`${PARAMETER}=`) && pair !== TOUR).join('&');
  if (inFragment) url.hash = '';
  history.replaceState(history.state, '', url);
  return { name, mode: isTour ? 'tour' : undefined };
}

function boot(): void {
  const [request, session] = [takeRequest(), handOver.take()];
  // An app may copy the query into its own links and forms, which is no request to start over.
  const cameFrom = document.referrer && new URL(document.referrer).pathname;
  const echoed = request?.name === session?.script.name && cameFrom === session?.left?.path;
  if (request && !echoed) void start(request.name, request, true);
  else if (session) void resume(session);
}

/** The page API, which fetches the engine at its first call. */
function lazyPageApi(): PageApi {
  let loading: Promise<PageApi> | undefined;
  const load = (): Promise<PageApi> => (loading ??= engine().then((it) => it.pageApi()));
  const later =
    <Name extends keyof PageApi>(name: Name) =>
    async (...given: Parameters<PageApi[Name]>): Promise<void> =>
      Reflect.apply((await load())[name], undefined, given) as Promise<void>;
  if (onShow.isWaiting) load().catch(console.error);
  return {
    subtitle: later('subtitle'),
    highlight: later('highlight'),
    fill: later('fill'),
    fillTyped: later('fillTyped'),
    click: later('click'),
  };
}

const published = (window as { showrunner?: object }).showrunner;
if (!published || !('play' in published)) {
  // Where Showrunner drives the browser, its injected overlay has these already.
  if (!published) publish(lazyPageApi());
  publish({
    play: (name: string, options: PlayOptions = {}) => start(String(name), options, false),
    pause: () => running?.pause?.(true),
    resume: () => running?.pause?.(false),
    stop: () => running?.stop(),
  });
  addEventListener('pageshow', (event) => event.persisted && boot());
  boot();
}
