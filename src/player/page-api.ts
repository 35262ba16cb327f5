import type { Target } from '../demo/target.js';
import type { Keepsake } from '../overlay/memory.js';
import { Actor } from './perform/actor.js';
import { fill, type } from './perform/fields.js';
import { point } from './perform/pointer.js';
import { mark } from './perform/show.js';
import { HandOver } from './hand-over.js';
import type { Overlay } from './live/overlay.js';

/** `window.showrunner`. Calls run in order, awaited or not, and reject when a target is missing. */
export interface PageApi {
  subtitle(text?: string | null): Promise<void>;
  highlight(target?: Target | null): Promise<void>;
  fill(target: Target, text: string): Promise<void>;
  fillTyped(target: Target, text: string, perCharMs?: number): Promise<void>;
  click(target: Target): Promise<void>;
}

/** A caller at a console should hear of a wrong target soon. */
const timeout = 3000;

/** Adds members to `window.showrunner`, which the injected overlay and the player share. */
export function publish(members: object): void {
  const page = window as { showrunner?: object; DemoDirector?: object };
  page.showrunner = Object.assign(page.showrunner ?? {}, members);
  page.DemoDirector ??= page.showrunner;
}

/** `overlay` is not asked for before there is something to show. */
export function pageApi(overlay: () => Overlay): PageApi {
  const handOver = new HandOver<Keepsake>('overlay');
  let actor: Actor | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  const enter = (): Actor => {
    addEventListener('pagehide', () => handOver.leave(overlay().pack()));
    return new Actor(overlay());
  };
  const inTurn = (act: (actor: Actor) => Promise<void> | void): Promise<void> => {
    const done = queue.then(() => act((actor ??= enter())));
    queue = done.catch(() => undefined);
    return done.then();
  };

  const kept = handOver.take();
  if (kept) (actor = enter()).overlay.unpack(kept);

  return {
    subtitle: (text) =>
      inTurn((it) => it.overlay.cue({ kind: 'subtitle', text: String(text ?? '').trim() || null })),
    highlight: (target) =>
      inTurn((it) => mark(it, 'highlight', { target: target || null, timeout })),
    fill: (target, text) => inTurn((it) => fill(it, { target, text: String(text), timeout })),
    fillTyped: (target, text, perCharMs) =>
      inTurn((it) =>
        type(it, {
          target,
          text: String(text),
          per_char_ms: Number(perCharMs) || undefined,
          timeout,
        }),
      ),
    click: (target) => inTurn((it) => point(it, { kind: 'click', target, timeout })),
  };
}
