import { pageApi } from '../page-api.js';
import { publish } from '../publish.js';
import { sleep } from '../../dom/clock.js';
import { Overlay } from './overlay.js';
import { REMOTE, type Greeting, type Remote, type RemoteSettings } from './remote.js';

const globals = window as unknown as Record<string, unknown>;

/** A font made from bytes is not fetched, so a Content-Security-Policy has no say in it. */
async function addFonts(fonts: Greeting['fonts']): Promise<void> {
  const faces = fonts.map(({ family, weight, base64 }) => {
    const bytes = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
    return new FontFace(family, bytes, { weight: String(weight) }).load();
  });
  for (const face of await Promise.all(faces)) document.fonts.add(face);
}

function start({ theme, speed, paced }: RemoteSettings): void {
  const overlay = new Overlay(theme);
  overlay.clock.rate = speed;
  let queue: Promise<unknown> = Promise.resolve();
  const inTurn =
    <Args extends unknown[]>(act: (...args: Args) => Promise<void> | void) =>
    (...args: Args): Promise<void> => {
      const done = queue
        .then(() => act(...args))
        .then(() => (paced ? undefined : overlay.settle()));
      queue = done.catch(() => undefined);
      return done;
    };

  const remote: Remote = {
    cue: inTurn((cue) => overlay.cue(cue)),
    follow: inTurn((mark, marked) => overlay.follow(mark, marked)),
    approach: inTurn(async (box) => {
      overlay.cue({ kind: 'aim', box });
      while (paced && overlay.zooming) await sleep(16);
    }),
    greet: inTurn(async ({ keepsake, fonts }) => {
      await addFonts(fonts);
      overlay.relayOut();
      overlay.unpack(keepsake);
    }),
  };
  Object.defineProperty(window, REMOTE.overlay, { value: remote });
  publish(pageApi(() => overlay));
  void (globals[REMOTE.greet] as () => Promise<Greeting>)().then(remote.greet, () => undefined);
}

if (window === top && !(REMOTE.overlay in window))
  start(globals[REMOTE.settings] as RemoteSettings);
